import { expect, test } from 'vitest'
import { BUILT_IN_ONLY } from '../../src/core/model/sound/instruments'
import { formatValue, parseValue } from '../../src/renderer/ui/control-text'

test('a MIDI knob reads back what it shows, and refuses words', () => {
  const bend = { kind: 'bend', midiChannel: 1 } as const
  expect(formatValue(bend, 8000, BUILT_IN_ONLY)).toBe('-192')
  expect(['-192', '−192', 'loud', ''].map((text) => parseValue(bend, text, BUILT_IN_ONLY))).toEqual([
    8000,
    8000,
    undefined,
    undefined,
  ])
})
