import { expect, test } from 'vitest'
import { namedControl } from '../../src/core/model/hardware/named-control'
import { joinLanes, lanesOfControl, shownLanes } from '../../src/core/model/named-lanes'
import { laneKey } from '../../src/core/model/pattern/pattern'
import { DEFAULT_MIDI_SETTINGS, withOutput } from '../../src/core/model/set/midi-settings'
import { simulate } from '../support/engine'
import { DEVICE } from './list'

const cc = (number: number) => ({ kind: 'cc', midiChannel: 1, number }) as const

/** A second's loop on the device, of the LFO's depth: its bytes are CC 109 and CC 118, which only the list can tell. */
async function recorded() {
  const outputs = withOutput(DEFAULT_MIDI_SETTINGS, 'Synth', { device: DEVICE })
  const run = await simulate({ midi: { ...DEFAULT_MIDI_SETTINGS, outputs } })
  run.at(0, {
    type: 'slot.update',
    settings: { destination: { kind: 'port', port: 'Synth', midiChannel: null } },
  })
  run.at(0, 'slot.record')
  for (const [time, high, low] of [
    [1, '10', '01'],
    [1.5, '40', '7F'],
  ] as const) {
    run.midi(time, `B0 6D ${high}`)
    run.midi(time + 0.001, `B0 76 ${low}`)
  }
  run.at(2, 'slot.record')
  const valuesOf = (target: Parameters<typeof namedControl>[1]) => {
    const control = namedControl(DEVICE, target)!
    return [...joinLanes(control, lanesOfControl(run.pattern()!, control)).values]
  }
  return { ...run, valuesOf, keys: () => run.pattern()?.lanes.map(laneKey) ?? [] }
}

test('the two bytes of a control are shown as one lane, with a point for each value', async () => {
  const run = await recorded()
  expect(run.keys()).toEqual(['cc:1:109', 'cc:1:118'])
  expect(shownLanes(run.pattern()!, (target) => namedControl(DEVICE, target)).map(laneKey)).toEqual([
    'cc:1:109',
  ])
  expect(shownLanes(run.pattern()!, () => undefined)).toHaveLength(2)
  expect(run.valuesOf(cc(109))).toEqual([0x10 * 128 + 1, 0x40 * 128 + 127])
})

test('a value that is drawn is sent as both bytes, the high one first, and undone as one', async () => {
  const run = await recorded()
  run.at(2.01, { type: 'lane.draw', lane: 'cc:1:109', points: [{ time: 0.25, value: 5000 }] })
  expect(run.heard(3.2, 3.3).map(([, message]) => message)).toEqual(['B0 6D 27', 'B0 76 08'])
  run.at(3.3, 'undo')
  expect(run.valuesOf(cc(109))).toHaveLength(2)
})

test('muting, erasing and clearing take both bytes', async () => {
  const run = await recorded()
  run.at(2.1, { type: 'lane.update', lane: 'cc:1:109', settings: { muted: true, name: 'Wobble' } })
  expect(run.heard(2.2, 4)).toEqual([])
  expect(run.pattern()!.lanes[0]!.settings.name).toBe('Wobble')
  run.at(4, { type: 'lane.erase', lane: 'cc:1:109', start: 0.4, end: 0.6 })
  expect(run.valuesOf(cc(109))).toEqual([0x10 * 128 + 1])
  run.at(4, { type: 'lane.clear', lane: 'cc:1:109' })
  expect(run.keys()).toEqual([])
})

test('a lane that is sent elsewhere keeps its movement within the other control’s range', async () => {
  const run = await recorded()
  const nrpn = { kind: 'nrpn', midiChannel: 1, number: 499 } as const
  run.at(2.1, { type: 'lane.retarget', lane: 'cc:1:109', target: nrpn })
  expect(run.keys()).toEqual(['nrpn:1:499', 'nrpnFine:1:499'])
  expect(run.valuesOf(nrpn)).toEqual([0x10 * 128 + 1, 0x40 * 128 + 127])
  run.at(2.2, { type: 'lane.retarget', lane: 'nrpn:1:499', target: cc(107) })
  expect(run.keys()).toEqual(['cc:1:107'])
  expect(run.valuesOf(cc(107))).toEqual([3, 12])
})

test('a lane that is sent elsewhere takes along the place where its control goes when it stops', async () => {
  const run = await recorded()
  const homes = () => run.pattern()!.lanes.map(({ settings }) => settings.home)
  run.at(2.1, { type: 'lane.retarget', lane: 'cc:1:109', target: cc(70) })
  run.at(2.1, { type: 'lane.update', lane: 'cc:1:70', settings: { home: 32 } })
  run.at(2.2, { type: 'lane.retarget', lane: 'cc:1:70', target: cc(19) })
  expect(homes()).toEqual([32, 32])
  run.at(2.3, { type: 'lane.retarget', lane: 'cc:1:19', target: cc(107) })
  expect(homes()).toEqual([6])
})
