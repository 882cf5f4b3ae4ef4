import { expect, test } from 'vitest'
import { diffSets } from '../../src/core/model/set/patch'
import type { KnobSet } from '../../src/core/model/set/set'
import type { SlotData } from '../../src/core/model/set/slot'
import { isWork } from '../../src/main/app/unsaved-work'
import { longTake, setWith } from './sets'

const before = setWith([longTake(10)])
const inSlot = (change: Partial<SlotData>) => ({
  slots: before.slots.with(0, { ...before.slots[0]!, ...change }),
})
const counts = (change: Partial<KnobSet>, hasFile = true) =>
  isWork(diffSets(before, { ...before, ...change })!, before, { hasFile, scriptRuns: false })

test('choosing and launching slots is not work, nor is a value set to what it was', () => {
  expect(counts({ selectedSlot: 3, ...inSlot({ playing: true }) })).toBe(false)
  expect(counts({ signature: { beats: 4, unit: 4 } })).toBe(false)
})

test.each([
  { tempo: 90 },
  { script: 'print(1)' },
  { channels: { 'bass.cutoff': 300 } },
  { performances: [] },
  inSlot({ speed: 2 }),
  inSlot({ pattern: null }),
  inSlot(longTake(20)),
])('change %# is work', (change) => {
  expect(counts(change)).toBe(true)
})

test('picking a port is work only in a set with a file', () => {
  const change = { midi: { ...before.midi, mainOutput: 'Synth' } }
  expect([counts(change, true), counts(change, false)]).toEqual([true, false])
})
