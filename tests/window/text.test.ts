import { expect, test } from 'vitest'
import type { SlotStatus } from '../../src/core/model/contract/state'
import { EMPTY_SLOT } from '../../src/core/model/set/slot'
import { chordOf } from '../../src/renderer/keys/chord'
import { describeSlot } from '../../src/renderer/slots/slot-text'
import { EngineTime } from '../../src/renderer/state/engine-time'
import { formatValue, parseValue } from '../../src/renderer/ui/control-text'
import { formatLength, formatPosition } from '../../src/renderer/ui/time-text'

const COMMON_TIME = { beats: 4, unit: 4 } as const

test('a MIDI knob reads back what it shows, and refuses words', () => {
  const bend = { kind: 'bend', midiChannel: 1 } as const
  expect(formatValue(bend, 8000)).toBe('-192')
  expect(['-192', '−192', 'loud', ''].map((text) => parseValue(bend, text))).toEqual([
    8000,
    8000,
    undefined,
    undefined,
  ])
})

test('lengths and positions follow the signature', () => {
  const sixEight = { beats: 6, unit: 8 } as const
  expect([
    formatLength(16, 'beats', COMMON_TIME),
    formatLength(3, 'beats', COMMON_TIME),
    formatLength(3, 'beats', sixEight),
  ]).toEqual(['4 bars', '3 beats', '1 bar'])
  expect([formatPosition(6.25, 'beats', COMMON_TIME), formatPosition(5.5, 'beats', sixEight)]).toEqual([
    '2.3 +0.25',
    '2.6',
  ])
})

test('a slot’s state is told in words', () => {
  const slot = {
    ...EMPTY_SLOT,
    pattern: { unit: 'seconds', length: 3.712, window: null, lanes: [] },
  } as const
  const status: SlotStatus = {
    phase: 'playing',
    motion: null,
    changeAtBeat: null,
    audible: true,
    touches: [],
  }
  const words = (change: Partial<SlotStatus>, muted = false) =>
    describeSlot({ ...slot, muted }, { ...status, ...change }, COMMON_TIME, () => 6.5)
  expect(words({})).toBe('Playing · 3.71 s free')
  expect(words({ phase: 'starting', changeAtBeat: 8 })).toBe('Starts in 2 beats')
  expect(words({ audible: false }, true)).toBe('Muted · 3.71 s free')
  expect(words({ audible: false })).toBe('Not in solo · 3.71 s free')
})

test('plain keys go by their place, and keys with Ctrl by their letter', () => {
  const azertyZ = { code: 'KeyW', key: 'z', ctrlKey: false, metaKey: false, altKey: false, shiftKey: false }
  expect([chordOf(azertyZ), chordOf({ ...azertyZ, metaKey: true })]).toEqual(['W', 'Ctrl+Z'])
})

test('late messages do not pull the engine’s time back, but a lasting change does', () => {
  const time = new EngineTime()
  time.observe(100, 0)
  time.observe(100.1, 0.9)
  expect(time.at(1)).toBe(101)
  time.observe(101, 41)
  expect(time.at(42)).toBe(102)
})
