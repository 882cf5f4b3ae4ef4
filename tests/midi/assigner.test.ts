import { describe, expect, test } from 'vitest'
import { nightDrive } from '../../scripts/demo/night-drive'
import { Simulation } from '../../src/core/engine/export/simulate'
import { targetKey } from '../../src/core/model/pattern/target'
import { demoRig, newSetRig, sparsePairs, TO_SYNTH, turn } from './controllers'
import { ccs, count, mapping, recordLoop, simulateRig, type Rig } from './rig'

const knobNames = ({ engine }: Rig) => engine.set.knobs.map((knob) => targetKey(knob).replace('channel:', ''))
const turnedByHand = ({ events }: Rig) => [
  ...new Set(
    events.flatMap((event) => (event.type === 'value' && event.from === 'input' ? event.channel : [])),
  ),
]
const rawByHand = ({ events }: Rig) => events.filter(({ type, from }) => type === 'midi' && from === 'input')

describe('a knob that nothing listens to', () => {
  test.each([
    ['CC 70 to 77', count(70, 77), 0xb0],
    ['CC 21 to 28', count(21, 28), 0xb0],
    ['CC 29 to 36 on channel 9', count(29, 36), 0xb8],
    ['numbers that lie 32 apart', [16, 17, 48, 49, 50, 51, 18, 19], 0xb0],
    ['scattered numbers on channel 16', [74, 71, 76, 93, 6, 100, 101, 124], 0xbf],
  ])('takes the next on-screen knob: %s', async (_, numbers, status) => {
    const rig = await demoRig()
    for (const number of numbers) turn(rig, number, [40, 60], 0.3, { status })
    expect(turnedByHand(rig)).toEqual(knobNames(rig))
    expect(rig.notices()[0]).toBe(`CC ${numbers[0]} now turns knob 1, Bass · Cutoff. Undo frees it.`)
  })

  test('is heard by its third message, and none of them goes anywhere else', async () => {
    const rig = await newSetRig()
    rig.play(ccs(74, [10, 11, 12]), 0.02)
    expect(rig.values('keys.brightness').at(-1)).toBeCloseTo((12 / 127) * 100)
    rig.wait(1)
    expect(rawByHand(rig)).toEqual([])
  })

  test.each([
    ['offset', ccs(20, [65, 65, 65, 65, 63])],
    ['offset16', ccs(20, [17, 17, 17, 17, 15])],
    ['twosComplement', ccs(20, [1, 1, 1, 1, 127])],
    ['signBit', ccs(20, [1, 1, 1, 1, 65])],
  ])('may be an endless encoder: %s', async (encoding, messages) => {
    const rig = await newSetRig()
    rig.play(messages, 0.03)
    expect(rig.engine.set.mappings[0].source.encoding).toBe(encoding)
    expect(rig.engine.channelValue('keys.brightness')).toBeCloseTo(50 + (3 / 127) * 100)
  })

  test.each([
    ['twosComplement', [1, 2, 3, 3, 2, 2, 1, 127]],
    ['signBit', [1, 2, 3, 3, 2, 2, 1, 65]],
    ['offset', [65, 66, 67, 67, 66, 66, 65, 63]],
  ])('may be an encoder that speeds up from its first click: %s', async (encoding, values) => {
    const rig = await newSetRig()
    rig.play(ccs(20, values), 0.03)
    expect(rig.engine.set.mappings).toMatchObject([{ source: { encoding } }])
  })

  test.each([2, 30, 60, 90])('may send each value twice, from %i', async (from) => {
    const rig = await newSetRig()
    for (const value of count(from, 110)) rig.play(ccs(20, [value, value]), 0.01)
    expect(rig.engine.channelValue('keys.brightness')).toBeCloseTo((110 / 127) * 100)
  })

  test.each([
    [
      'a 14-bit CC',
      (high: number) => [
        [0xb0, 20, high],
        [0xb0, 52, 9],
      ],
    ],
    [
      'an NRPN',
      (high: number) => [
        [0xb0, 99, 1],
        [0xb0, 98, 5],
        [0xb0, 6, high],
        [0xb0, 38, 9],
      ],
    ],
  ])('may be %s', async (_, messages) => {
    const rig = await newSetRig()
    for (const high of count(30, 40)) {
      rig.play(messages(high))
      rig.wait(0.03)
    }
    expect(rig.engine.set.mappings).toHaveLength(1)
    expect(rig.engine.channelValue('keys.brightness')).toBeCloseTo(((40 * 128 + 9) / 16383) * 100)
  })

  test.each([
    [16, false],
    [-16, false],
    [5, true],
    [-24, true],
  ])(
    'may send its high byte only on a change, in steps of %i (low byte first: %s)',
    async (step, lowFirst) => {
      const rig = await newSetRig()
      const values = count(0, 200).map((index) => (step > 0 ? 8195 : 8190) + index * step)
      for (const messages of sparsePairs(values, lowFirst)) {
        rig.play(messages)
        rig.wait(0.015)
      }
      rig.wait(1)
      expect(rig.engine.set.mappings).toMatchObject([{ source: { number: 20 }, target: { number: 1 } }])
      expect(rig.engine.channelValue('keys.brightness')).toBeCloseTo((values.at(-1) / 16383) * 100)
      expect(rawByHand(rig)).toEqual([])
    },
  )

  test('on CC 52 stays itself when CC 20 is then turned with it', async () => {
    const rig = await newSetRig()
    turn(rig, 52, [10, 30], 0.3)
    for (const value of count(31, 120)) {
      rig.play([...ccs(20, [value]), ...ccs(52, [value])])
      rig.wait(0.015)
    }
    expect(rig.engine.set.mappings.map(({ source }) => source.number)).toEqual([52, 20])
  })

  test('is freed by undo, and then left alone', async () => {
    const rig = await newSetRig()
    turn(rig, 70, [0, 20], 0.3)
    rig.command({ type: 'undo' })
    turn(rig, 70, [20, 90], 0.3)
    expect(rig.engine.set.mappings).toEqual([])
    expect(rawByHand(rig)).toHaveLength(71)
  })

  test('takes the knobs of a controller that has been unplugged, and a ninth is told that it has none', async () => {
    const rig = await newSetRig()
    for (const number of count(20, 28)) turn(rig, number, [0, 9], 0.1)
    expect(rig.notices().at(-1)).toMatch(/All eight knobs are taken, so CC 28/)
    rig.plug(['Other'])
    turn(rig, 90, [0, 9], 0.1, { port: 'Other' })
    expect(rig.engine.set.mappings.at(-1).target).toEqual({ kind: 'knob', number: 1 })
  })

  test('is taken under --input too', async () => {
    const input = ccs(70, count(0, 127)).map((bytes, index) => ({ bytes, time: index / 100 }))
    const events = (await Simulation.create(nightDrive(), { kind: 'set' }, input)).until(2)
    expect(events.findLast(({ from }) => from === 'input')).toMatchObject({
      channel: 'bass.cutoff',
      value: 18000,
    })
  })
})

describe('what is never taken', () => {
  const slide = count(2, 5).flatMap((channel) => {
    const [cc, note] = [0xb0 + channel - 1, 0x90 + channel - 1]
    return [[cc, 74, 64], [note, 60 + channel, 90], ...count(65, 80).map((value) => [cc, 74, value])]
  })
  test.each([
    ['the modulation wheel', ccs(1, count(0, 30))],
    [
      'the modulation wheel in 14 bits',
      count(0, 30).flatMap((value) => [
        [0xb0, 1, value],
        [0xb0, 33, value * 3],
      ]),
    ],
    ['the bend wheel', count(64, 90).map((value) => [0xe0, 0, value])],
    ['pressure', count(1, 30).map((value) => [0xd0, value])],
    ['half pedals', [4, 11, 64, 66, 67].flatMap((number) => ccs(number, count(1, 30)))],
    ['MPE slide', slide],
    [
      'banks',
      count(1, 9).flatMap((bank) => [
        [0xb0, 0, bank],
        [0xb0, 32, bank],
        [0xc0, 1],
      ]),
    ],
    ['a button', ccs(80, [127, 0, 127, 0, 127, 0])],
    ['a pad', ccs(80, [42, 0, 55, 0, 91, 0])],
    ['a knob that flickers', ccs(80, [40, 41, 40, 41, 40])],
  ])('%s, which is played whole', async (_, messages) => {
    const rig = await newSetRig()
    rig.play(messages, 0.004)
    rig.wait(1)
    expect(rig.engine.set.mappings).toEqual([])
    expect(rawByHand(rig).map((event) => event.bytes)).toEqual(messages)
  })

  test('a knob that is meant for a MIDI port, nor the synthesiser’s own even if it had been taken', async () => {
    const rig = await newSetRig()
    rig.plug(['Box', 'Synth'])
    turn(rig, 21, [0, 9], 0.1, { port: 'Synth' })
    expect(rig.engine.set.mappings).toHaveLength(1)
    rig.command({ type: 'slot.update', settings: { destination: TO_SYNTH } })
    rig.play(ccs(21, [1, 2, 3]), 0, 'Synth')
    rig.play(ccs(22, [1, 2, 3]))
    expect(rig.take()).toEqual(['B0 15 01', 'B0 15 02', 'B0 15 03', 'B0 16 01', 'B0 16 02', 'B0 16 03'])
    expect(nightDrive().mappings).toEqual([])
  })

  test('any knob in a set that does not ask for it', async () => {
    const rig = await newSetRig({ midi: (await simulateRig()).engine.set.midi })
    turn(rig, 70, [0, 9], 0.1)
    expect(rawByHand(rig)).toHaveLength(10)
  })

  test.each([
    ['midi.event = () => {}', 0],
    ['const m = midi; m.event = () => {}', 0],
    ['// no midi.event here', 1],
    ['midi.event = () => {}; midi.event = null', 1],
  ])('any knob while a script really hears MIDI: %s', async (script, taken) => {
    const rig = await newSetRig({ script })
    rig.command({ type: 'script.run' })
    turn(rig, 70, [0, 9], 0.1)
    expect(rig.engine.set.mappings).toHaveLength(taken)
    rig.command({ type: 'script.stop' })
    turn(rig, 71, [0, 9], 0.1)
    expect(rig.engine.set.mappings).toHaveLength(taken + 1)
  })
})

describe('the eight knobs', () => {
  test('turn what the selected slot plays, and a controller’s knobs go with them', async () => {
    const rig = await newSetRig()
    turn(rig, 70, [0, 9], 0.1)
    rig.command({
      type: 'slot.update',
      slot: 2,
      settings: { destination: { kind: 'instrument', instrument: 'pad' } },
    })
    rig.command({ type: 'slot.select', slot: 2 })
    turn(rig, 70, [9, 20], 0.1)
    expect(turnedByHand(rig)).toEqual(['keys.brightness', 'pad.cutoff'])
    rig.command({ type: 'slot.update', settings: { destination: { ...TO_SYNTH, midiChannel: 3 } } })
    expect(knobNames(rig)[0]).toBe('cc:3:74')
  })

  test('keep a controller’s knob when the slot plays to a port, with thru on or off', async () => {
    const rig = await newSetRig()
    turn(rig, 72, [0, 9], 0.1)
    rig.command({ type: 'slot.update', settings: { destination: TO_SYNTH } })
    rig.play(ccs(72, [10]))
    rig.command({ type: 'midi.settings', settings: { thru: false } })
    rig.play([...ccs(72, [11]), ...ccs(73, [11])])
    expect(rig.take()).toEqual(['B0 4A 0A', 'B0 4A 0B'])
  })

  test('stay where the user has pinned them', async () => {
    const rig = await demoRig()
    const knobs = rig.engine.set.knobs.with(1, { kind: 'channel', name: 'delay.time' })
    rig.command({ type: 'set.update', fields: { knobs } })
    rig.command({ type: 'slot.select', slot: 4 })
    expect(knobNames(rig).slice(0, 3)).toEqual(['drums.cutoff', 'delay.time', 'drums.delay'])
  })

  test('let go of what a pointer held when they change', async () => {
    const rig = await demoRig()
    rig.command({ type: 'hand.control', target: rig.engine.set.knobs[0], value: 9000, held: true })
    rig.command({ type: 'slot.select', slot: 4 })
    rig.wait(1)
    expect(rig.engine.channelValue('bass.cutoff')).toBeLessThan(3000)
  })
})

describe('a take beside loops that keep a beat', () => {
  const take = (rig: Rig) => recordLoop(rig, () => turn(rig, 70, [0, 99], 2.21))

  test('is whole bars, and one step to undo', async () => {
    const rig = await demoRig({ mappings: [mapping({ kind: 'knob', number: 1 }, { number: 70 })] })
    rig.command({ type: 'slot.select', slot: 8 })
    take(rig)
    expect(rig.engine.slot(8).pattern).toMatchObject({ unit: 'beats', length: 4 })
    rig.command({ type: 'undo' })
    expect(rig.engine.slot(8).settings).toMatchObject({ pattern: null, sync: 0 })
  })

  test('is free if the user chose that, or if a script began it', async () => {
    const rig = await demoRig()
    rig.command({ type: 'slot.select', slot: 8 })
    rig.command({ type: 'slot.update', settings: { sync: 0 } })
    take(rig)
    expect(rig.engine.slot(8).pattern.unit).toBe('seconds')
    rig.engine.slot(9).startRecording({ withScript: true })
    expect(rig.engine.slot(9).settings.sync).toBe(0)
  })
})
