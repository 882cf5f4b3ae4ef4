import { expect, test } from 'vitest'
import type { SlotStatus } from '../../src/core/model/contract/state'
import { EMPTY_SLOT } from '../../src/core/model/set/slot'
import { describeSlot } from '../../src/renderer/slots/slot-text'

const COMMON_TIME = { beats: 4, unit: 4 } as const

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
