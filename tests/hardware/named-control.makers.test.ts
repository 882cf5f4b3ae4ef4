import fc from 'fast-check'
import { parseMidi } from 'midi-file'
import { describe, expect, test } from 'vitest'
import { writeMidiFile } from '../../src/core/engine/export/midi-file'
import { writeSet } from '../../src/core/formats/native/set-file'
import {
  chooseRow,
  formatNamed,
  joinValue,
  namedControl,
  parseNamed,
  splitValue,
} from '../../src/core/model/hardware/named-control'
import { controlNames, joinLanes, lanesOfControl } from '../../src/core/model/named-lanes'
import { laneKey } from '../../src/core/model/pattern/pattern'
import { DEFAULT_MIDI_SETTINGS, withOutput } from '../../src/core/model/set/midi-settings'
import { emptySet } from '../../src/core/model/set/set'
import { MessageNamer } from '../../src/renderer/hardware/message-namer'
import { openSet, textOf } from '../formats/support'
import { hex, messagesOf, simulate } from '../support/engine'
import { read } from './list'

const HEADINGS = 'parameter_name,cc_msb,cc_lsb,cc_max_value,cc_default_value,orientation,nrpn_msb,nrpn_lsb'
const listOf = (...rows: string[]) => read([HEADINGS, ...rows].join('\n'))
const deviceOf = (...rows: string[]) => listOf(...rows).device
const cc = (number: number, midiChannel = 1) => ({ kind: 'cc', midiChannel, number }) as const
const midiWith = (device) => ({
  ...DEFAULT_MIDI_SETTINGS,
  mainOutput: 'Synth',
  outputs: withOutput(DEFAULT_MIDI_SETTINGS, 'Synth', { device }),
})
const saved = (device) =>
  openSet(textOf(writeSet({ ...emptySet(), midi: midiWith(device) }))).midi.outputs[0].device

/** Slot 1 plays to the device. */
async function playing(device) {
  const run = await simulate({ midi: midiWith(device) })
  const destination = { kind: 'port', port: '', midiChannel: null }
  run.at(0, { type: 'slot.update', settings: { destination } })
  return {
    ...run,
    /** What left the port. */
    left(start: number, end: number) {
      run.until(end)
      return run.sent.filter(({ time }) => time >= start && time < end).map(({ bytes }) => hex(bytes))
    },
    /** The CCs in the slot's MIDI file. */
    async exported() {
      const { chunks } = await writeMidiFile(run.engine.set, { kind: 'slot', slot: 1 })
      const events = parseMidi(Buffer.concat(chunks)).tracks.flat()
      return events.flatMap((event) =>
        event.type === 'controller' ? [[event.controllerType, event.value]] : [],
      )
    },
    /** Loops from 1 s to 2 s, with a message every 0.1 s. */
    record(...messages: string[]) {
      run.at(0, 'slot.record')
      messages.forEach((each, index) => each.split(', ').forEach((one) => run.midi(1 + index / 10, one)))
      run.at(2, 'slot.record')
    },
  }
}

describe('a pair of CCs with fewer than 14 bits', () => {
  const device = deviceOf('Cutoff,16,48,255', 'Fine,26,58,201', 'Time,3,35,2500')
  const bytes = (device, number, value) =>
    splitValue(namedControl(device, cc(number)), value).map(([, byte]) => byte)

  test('has its top seven bits in the first', () => {
    expect(bytes(device, 16, 201)).toEqual([100, 64])
    expect(bytes(device, 16, 255)).toEqual([127, 64])
    expect(bytes(device, 26, 201)).toEqual([100, 64])
  })

  test('or counts from the second, by a choice that is saved', () => {
    expect(bytes(saved({ ...device, shortPairs: 'right' }), 3, 2000)).toEqual([15, 80])
  })

  test('gives back every value that it is sent', () => {
    const cases = fc.tuple(fc.integer({ min: 128, max: 16383 }), fc.nat(), fc.constantFrom('left', 'right'))
    fc.assert(
      fc.property(cases, ([max, some, shortPairs]) => {
        const one = { ...deviceOf(`Cutoff,16,48,${max}`), shortPairs }
        const [high, low] = bytes(one, 16, some % (max + 1))
        expect(Math.max(high, low)).toBeLessThan(128)
        expect(joinValue(namedControl(one, cc(16)), high, low)).toBe(some % (max + 1))
      }),
      { seed: 1 },
    )
  })

  test('is shown in its own values by a lane and the monitor, and is drawn and filled in them', async () => {
    const namer = new MessageNamer()
    const names = messagesOf('B0 10 64, B0 30 40').map((message) => namer.name(device, message))
    expect(names).toEqual(['Cutoff: 200', 'Cutoff: 201'])

    const run = await playing(device)
    run.record('B0 10 64, B0 30 40', 'B0 10 05, B0 30 00')
    const control = namedControl(device, cc(16))
    const shown = () => [...joinLanes(control, lanesOfControl(run.pattern(), control)).values]
    expect(shown()).toEqual([201, 10])
    expect((await run.exported()).join(' ')).toBe('16,100 48,64 16,5 48,0')
    run.at(2.01, { type: 'lane.draw', lane: 'cc:1:16', points: [{ time: 0.5, value: 33 }] })
    expect(run.left(3.45, 3.55)).toEqual(['B0 10 10', 'B0 30 40'])
    const selection = { start: 0, end: 1, lanes: [{ lane: 'cc:1:16' }] }
    run.at(3.6, { type: 'selection.edit', selection, edit: { kind: 'fill', shape: 'square', beats: 2 } })
    expect(shown()).toEqual([255, 0])
    expect(run.left(4.95, 5.05)).toEqual(['B0 10 7F', 'B0 30 40'])
  })

  test('keeps only its first CC if several controls share the second', () => {
    const shared = deviceOf('Cutoff,43,63,1023', 'Resonance,44,63,1023', 'Trigger,73,0,127')
    expect(shared.controls.map(({ fineCc, max }) => [fineCc, max])).toEqual(Array(3).fill([undefined, 127]))
  })
})

test('steps that a list gives for the high byte of an NRPN are sent in that byte', () => {
  const { device } = read(
    'parameter_name,nrpn_lsb,nrpn_max_value,usage\nWave,72,256,0: Sine; 1: Saw; 2: Pulse',
  )
  const control = namedControl(device, { kind: 'nrpn', midiChannel: 1, number: 72 })
  expect([0, 128, 256].map((value) => formatNamed(control, value))).toEqual(['Sine', 'Saw', 'Pulse'])
  expect(splitValue(control, parseNamed(control, 'saw'))[0][1]).toBe(1)
})

describe('a CC that MIDI reserves', () => {
  const device = deviceOf('Drive,122', 'Reverb,123', 'Decay,100', 'All sound off,120')

  test.each(['7A', '7B', '64'])('is passed on and looped where the list names it: %s', async (number) => {
    const run = await playing(device)
    const played = ['90 3C 64', `B0 ${number} 20`, `B0 ${number} 00`, '80 3C 00']
    run.record(...played)
    expect(run.left(1, 1.9)).toEqual(played)
    expect(run.left(3, 3.9)).toEqual(played)
    expect(await run.exported()).toEqual([32, 0].map((value) => [parseInt(number, 16), value]))
  })

  test('ends no note of a script', async () => {
    const run = await playing(device)
    run.at(1, { type: 'script.edit', source: 'midi.send([0x90, 60, 100]); midi.cc(123, 32)' })
    await run.engine.prepareScripts()
    run.at(1, 'script.run')
    expect(run.left(1, 2)).toEqual(['90 3C 64', 'B0 7B 20'])
  })

  test('is swept with no warning', async () => {
    const run = await playing(device)
    for (let value = 20; value < 40; value++) run.midi(value / 50, `B0 7A ${hex([value])}`)
    expect(run.left(0, 1)).toHaveLength(20)
    expect(run.engine.takeUpdate()?.notices ?? []).toEqual([])
  })

  test.each([
    ['has no list', undefined],
    ['calls it what MIDI does', deviceOf('Allnotesoff,123', 'RPN LSB,100')],
  ])('stays a command for an output that %s', async (_, device) => {
    const run = await playing(device)
    run.record('90 3C 64', 'B0 7A 20', 'B0 64 00', 'B0 7B 00')
    expect(run.left(1, 1.9)).toEqual(['90 3C 64', '80 3C 40'])
    expect(run.pattern().lanes.map(laneKey)).toEqual(['notes:1'])
    run.at(2.5, 'panic')
    expect(run.left(2.5, 2.6)).toEqual(expect.arrayContaining(['B0 7B 00', 'B0 78 00']))
  })

  test.each(['transport.stop', 'panic'])('%s ends notes and the pedal, and leaves it alone', async (stop) => {
    const run = await playing(device)
    run.record('B0 40 7F', '90 3C 64', 'B0 7B 20', 'B0 7B 30', '80 3C 00', 'B0 40 00')
    run.at(3.35, stop)
    const left = run.left(3.35, 4)
    expect(left).toEqual(expect.arrayContaining([expect.stringMatching(/^80 3C/), 'B0 40 00']))
    expect(left.filter((message) => / 7B /.test(message))).toEqual([])
    expect(left.includes('B0 78 00')).toBe(stop === 'panic')
  })

  test('a performance begins with its value, and ends the note that was held across it', async () => {
    const run = await playing(device)
    run.midi(0.5, 'B0 7A 11')
    run.at(1, 'performance.record')
    run.midi(1.1, '90 3C 64')
    run.midi(1.2, 'B0 7B 20')
    run.at(2, 'performance.record')
    run.midi(2.1, '80 3C 00')
    run.at(3, { type: 'performance.play', id: run.engine.set.performances[0].id })
    expect(run.left(3, 5)).toEqual(['B0 7A 11', '90 3C 64', 'B0 7B 20', '80 3C 00'])
  })
})

test('a scene brings back a short pair and a reserved CC as they were', async () => {
  const run = await playing(deviceOf('Cutoff,16,48,255', 'Reverb,123'))
  const sound = ['B0 10 64', 'B0 30 40', 'B0 7B 20']
  for (const message of sound) run.midi(0.5, message)
  run.at(1, { type: 'scene.add', changes: true })
  for (const message of ['B0 10 01', 'B0 30 00', 'B0 7B 00']) run.midi(1.5, message)
  run.at(2, { type: 'scene.launch', scene: 1 })
  expect(run.left(2, 5)).toEqual(sound)
})

describe('a number that several rows have', () => {
  const device = deviceOf('Chorus type,96', 'Phaser type,96', 'Rate,3,35,16383', 'Divider,35')

  test('is named by the row that was chosen on its channel, also after saving', () => {
    const once = chooseRow(device, device.controls[1], 2)
    const twice = saved(chooseRow(once, once.controls[0], 3))
    const names = (device) => [1, 2, 3].map((channel) => namedControl(device, cc(96, channel)).name)
    expect(names(device)).toEqual(['Chorus type', 'Chorus type', 'Chorus type'])
    expect(names(once)).toEqual(['Phaser type', 'Phaser type', 'Phaser type'])
    expect(names(twice)).toEqual(['Chorus type', 'Phaser type', 'Chorus type'])
    expect(names(chooseRow(twice, twice.controls[0], 2))).toEqual(names(device))
    const onChannel2 = { kind: 'port', port: '', midiChannel: 2 }
    expect(controlNames(midiWith(twice), onChannel2)(cc(96, 1))).toMatchObject({
      name: 'Phaser type',
      coarse: cc(96, 1),
    })
  })

  test('a pair that is chosen has its low byte too, until the other row is', () => {
    const pair = chooseRow(device, device.controls[2], 1)
    const names = [device, pair, chooseRow(pair, pair.controls[3], 1)].map(
      (each) => namedControl(each, cc(35)).name,
    )
    expect(names).toEqual(['Divider', 'Rate', 'Divider'])
  })

  test('0 in most rows is no number, and the user is told', () => {
    expect(() => listOf('Cutoff,0', 'Resonance,0')).toThrow(/no usable numbers: 2 rows have CC 0/)
    const { device, notes } = listOf('Cutoff,0,,,,,1,5', 'Resonance,0,,,,,1,6')
    expect(device.controls.map(({ kind, number }) => `${kind} ${number}`)).toEqual(['nrpn 133', 'nrpn 134'])
    expect(notes).toEqual([expect.stringMatching(/2 rows have CC 0/)])
    expect(listOf('Bank,0').device.controls).toHaveLength(1)
  })
})

test.each([
  ['127,63', 63],
  ['255,127', 127],
  ['127,64', 64],
  ['127,', 64],
  ['127,0', 64],
  ['127,100', 64],
])('a centred control whose top and default are %s reads 0 at %i', (cells, centre) => {
  for (const low of ['', '51']) {
    if (!low && centre > 64) continue
    const control = namedControl(deviceOf(`Detune,19,${low},${cells},centered`), cc(19))
    const value = control.max === 16383 ? 128 * centre : centre
    expect([value - 1, value, value + 1].map((each) => formatNamed(control, each))).toEqual(['−1', '0', '+1'])
    expect(parseNamed(control, '0')).toBe(value)
  }
})
