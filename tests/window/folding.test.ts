import { expect, test } from 'vitest'
import { EMPTY_SLOT } from '../../src/core/model/set/slot'
import { isSetUp, unfoldedSlots } from '../../src/renderer/slots/folding'

const using = (...used: number[]) => Array.from({ length: 16 }, (_, index) => used.includes(index + 1))

test('empty slots fold away, but for those that lead down to the selected one', () => {
  expect(unfoldedSlots(using(), 1)).toEqual([1])
  expect(unfoldedSlots(using(), 3)).toEqual([1, 2, 3])
  expect(unfoldedSlots(using(1, 2, 16), 16)).toEqual([1, 2, 16])
  expect(unfoldedSlots(using(1, 4, 16), 6)).toEqual([1, 4, 5, 6, 16])
})

test('a slot that was set up keeps its row while it is empty', () => {
  expect(isSetUp(EMPTY_SLOT)).toBe(false)
  expect(isSetUp({ ...EMPTY_SLOT, name: 'Lead' })).toBe(true)
  expect(isSetUp({ ...EMPTY_SLOT, destination: { kind: 'instrument', instrument: 'choir' } })).toBe(true)
  expect(isSetUp({ ...EMPTY_SLOT, destination: { kind: 'port', port: 'Synth', midiChannel: 1 } })).toBe(true)
})
