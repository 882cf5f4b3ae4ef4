import { expect, test, vi } from 'vitest'
import { writeSet } from '../../src/core/formats/native/set-file'
import { describeTarget } from '../../src/core/midi/mapping/labels'
import { laneKey } from '../../src/core/model/pattern/pattern'
import { emptySet } from '../../src/core/model/set/set'
import { BUILT_IN_ONLY } from '../../src/core/model/sound/instruments'
import { openSet, textOf } from '../formats/support'
import { mapping, recordLoop, simulateRig } from './rig'

const onLane = (action: 'mute' | 'clear', lane = 'cc:1:74') =>
  ({ kind: 'lane', action, slot: 1, lane }) as const

test('pads mute and clear one lane, and the mute is lit', async () => {
  const rig = await simulateRig({
    mappings: [
      mapping(onLane('mute'), { number: 16 }, { feedbackPort: 'Box' }),
      mapping(onLane('clear'), { number: 17 }),
    ],
  })
  function heardAfter(messages: string) {
    rig.play(messages, 0.1)
    const light = rig.take('Box').at(-1)
    rig.wait(2)
    const sent = rig.take().join()
    return { notes: sent.includes('90 3C'), knob: sent.includes('B0 4A'), light }
  }
  recordLoop(rig, () => rig.play('90 3C 64, B0 4A 10, B0 4A 70, 80 3C 00', 0.25))
  expect(heardAfter('B0 10 7F, B0 10 00')).toEqual({ notes: true, knob: false, light: 'B0 10 7F' })
  expect(heardAfter('B0 10 7F, B0 10 00')).toMatchObject({ notes: true, knob: true })
  expect(heardAfter('B0 11 7F, B0 11 00')).toMatchObject({ notes: true, knob: false })
  expect(rig.engine.slot(1).pattern!.lanes.map(laneKey)).toEqual(['notes:1'])
  rig.play('B0 10 7F, B0 10 00')
  expect(rig.notices().at(-1)).toBe('Slot 1 has no such lane any more.')
})

test('a set keeps its lane mappings', () => {
  const mappings = [mapping(onLane('mute')), mapping({ ...onLane('clear', 'notes:1'), slot: null })]
  expect(openSet(textOf(writeSet({ ...emptySet(), mappings }))).mappings).toEqual(mappings)
})

test.each([
  ['cc:1:74', 'CC 74, ch 1'],
  ['bend:2', 'Bend, ch 2'],
  ['notes:10', 'Notes, ch 10'],
  ['notes:bass', 'Bass notes'],
  ['channel:bass.cutoff', 'Bass · Cutoff'],
  ['channel:my:own', 'my:own'],
  ['data', 'Events'],
  ['cc:x', 'cc:x'],
])('a mapping of the lane %s is named without the lane', (lane, name) => {
  expect(describeTarget(onLane('mute', lane), BUILT_IN_ONLY)).toBe(`Slot 1 · Mute lane ${name}`)
})

test('a held overdub is released in the slot where it was pressed, whatever that slot is doing', async () => {
  const rig = await simulateRig({ mappings: [mapping({ kind: 'slot', action: 'holdOverdub', slot: null })] })
  rig.play('B0 10 7F')
  rig.command({ type: 'slot.select', slot: 2 })
  const command = vi.spyOn(rig.engine, 'command')
  rig.play('B0 10 00')
  expect(command.mock.calls).toEqual([[{ type: 'slot.overdub', slot: 1, on: false }]])
})
