import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { RESOURCES } from '../../src/main/resources'

test('the build holds the General MIDI bank and its notice, and no other bank', () => {
  const folder = dirname(RESOURCES.generalMidi)
  expect(readdirSync(folder).sort()).toEqual(['general-midi-licence.md', 'general-midi.sf3'])
  expect(readFileSync(RESOURCES.generalMidi).toString('latin1', 8, 12)).toBe('sfbk')
  expect(readFileSync(join(folder, 'general-midi-licence.md'), 'utf8')).toMatch(
    /Frank Wen[^]*Permission is hereby/,
  )
})
