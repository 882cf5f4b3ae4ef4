import { describe, expect, test } from 'vitest'
import { GLOBAL_ACTIONS, SLOT_ACTIONS, type MappingTarget } from '../../src/core/model/set/mapping'
import { BUILT_IN_ONLY } from '../../src/core/model/sound/instruments'
import { allParameters } from '../../src/core/model/sound/parameters'
import { AMOUNT, ccs, count, mapping, recordLoop, simulateRig } from './rig'

const PARAMETERS = allParameters(BUILT_IN_ONLY)

const STEPS = { range: { min: 0, max: 127 } }
const FINE_STEPS = { range: { min: 0, max: 16383 } }
const rounded = (values: number[]) => values.map(Math.round)

describe('values', () => {
  test('a knob reaches both ends of every parameter, and sends no MIDI', async () => {
    const rig = await simulateRig({
      mappings: PARAMETERS.map(({ name }) => mapping({ kind: 'channel', name })),
    })
    for (const end of ['min', 'max'] as const) {
      rig.play(ccs(16, [end === 'min' ? 0 : 127]), 0.1)
      for (const parameter of PARAMETERS)
        expect(rig.engine.channelValue(parameter.name)).toBeCloseTo(parameter[end], 6)
    }
    expect(rig.take()).toEqual([])
  })

  test.each([
    ['lowByteFirst', 'B0 27 01, B0 07 01, B0 27 00, B0 07 00', [129, 0]],
    ['highByteFirst', 'B0 07 01, B0 27 01, B0 07 00, B0 27 00', [129, 0]],
    ['lowByteFirst', 'B0 27 7F, B0 07 10, B0 27 00, B0 07 11, B0 27 01', [2175, 2176, 2177]],
    ['highByteFirst', 'B0 07 11, B0 27 00, B0 07 10, B0 27 7F, B0 27 7E, B0 07 20', [2176, 2175, 2174, 4096]],
  ] as const)('a 14-bit fader, %s, never jumps: %s', async (encoding, messages, values) => {
    const rig = await simulateRig({ mappings: [mapping(AMOUNT, { number: 7, encoding }, FINE_STEPS)] })
    rig.play(messages, 0.001)
    rig.wait(1)
    expect(rounded(rig.values())).toEqual(values)
    expect(rig.take()).toEqual([])
  })

  test.each([
    ['offset', 'B0 10 43', 3],
    ['twosComplement', 'B0 10 7D', -3],
    ['signBit', 'B0 10 43', -3],
  ] as const)(
    'in %s, %s is %i steps, and a loop of them does not creep',
    async (encoding, message, steps) => {
      const rig = await simulateRig({
        mappings: [mapping(AMOUNT, { encoding }, STEPS)],
        channels: { amount: 60 },
      })
      recordLoop(rig, () => rig.play(`${message}, ${message}`, 0.5))
      rig.wait(20.9)
      const turns = [60 + steps, 60 + 2 * steps]
      expect(rounded(rig.values().slice(0, 2))).toEqual(turns)
      expect(rounded(rig.values().slice(-4))).toEqual([...turns, ...turns])
    },
  )

  test('range, invert and curve', async () => {
    const range = { min: 100, max: 400 }
    const names = ['bass.cutoff', 'inverted', 'backwards', 'curved']
    const options = [
      { range },
      { range, invert: true },
      { range: { min: 400, max: 100 } },
      { range, curve: 4 },
    ]
    const rig = await simulateRig({
      mappings: names.map((name, index) =>
        mapping({ kind: 'channel', name }, { kind: 'bend' }, options[index]),
      ),
    })
    rig.play('E0 00 00, E0 00 40, E0 7F 7F', 0.1)
    expect(names.map((name) => rounded(rig.values(name)))).toEqual([
      [100, 200, 400],
      [400, 250, 100],
      [400, 250, 100],
      [100, 136, 400],
    ])
  })

  test('pick-up waits for the knob to pass the value, and again once something else has moved it', async () => {
    const rig = await simulateRig({
      mappings: [mapping(AMOUNT, {}, { ...STEPS, takeover: 'pickUp' })],
      channels: { amount: 60 },
    })
    rig.play(ccs(16, [10, 40, 70, 50]), 0.01)
    rig.command({ type: 'channels.set', values: { amount: 100 } })
    rig.play(ccs(16, [51, 90, 99, 120]), 0.01)
    expect(rounded(rig.values())).toEqual([70, 50, 100, 99, 120])
  })

  test('scale moves from where the value is, and meets the knob at the end', async () => {
    const rig = await simulateRig({
      mappings: [mapping(AMOUNT, {}, { ...STEPS, takeover: 'scale' })],
      channels: { amount: 100 },
    })
    rig.play(ccs(16, count(20, 127)), 0.01)
    const values = [100, ...rig.values()]
    expect(values.at(-1)).toBe(127)
    for (const [index, value] of values.slice(1).entries()) {
      expect(value).toBeGreaterThan(values[index]!)
      expect(value - values[index]!).toBeLessThan(2.5)
    }
  })

  test('a pad can toggle a value, and its pressure is not played', async () => {
    const rig = await simulateRig({
      mappings: [mapping(AMOUNT, { kind: 'note', number: 36 }, { toggle: true })],
    })
    rig.play('90 24 10, A0 24 30, 80 24 00, 90 24 7F, 90 24 00', 0.1)
    expect(rig.values()).toEqual([1, 0])
    expect(rig.take()).toEqual([])
  })

  test('a parameter answers to steps, and an encoder can turn a MIDI control', async () => {
    const cutoff = { kind: 'midi', control: { kind: 'cc', midiChannel: 2, number: 74 } } as const
    const rig = await simulateRig({
      mappings: [
        mapping(AMOUNT, { kind: 'nrpn', number: 1 }, STEPS),
        mapping(cutoff, { encoding: 'offset' }),
      ],
    })
    rig.play('B0 63 00, B0 62 01, B0 60 00, B0 60 00, B0 61 00, B1 4A 20, B0 10 41, B0 10 42', 0.1)
    expect(rounded(rig.values())).toEqual([1, 2, 1])
    expect(rig.take()).toEqual(['B1 4A 20', 'B1 4A 21', 'B1 4A 23'])
  })

  test('tempo goes by whole numbers, and speed finds 1×', async () => {
    const rig = await simulateRig({
      mappings: [
        mapping({ kind: 'global', action: 'tempo' }, { encoding: 'offset' }),
        mapping({ kind: 'slot', action: 'speed', slot: 2 }, { number: 17 }),
      ],
    })
    rig.play('B0 10 43, B0 11 7F')
    expect([rig.engine.clock.tempo, rig.engine.slot(2).settings.speed]).toEqual([123, 8])
    rig.play('B0 11 40')
    expect(rig.engine.slot(2).settings.speed).toBe(1)
  })

  test('a key that is mapped while it is down is still released', async () => {
    const rig = await simulateRig()
    rig.play('90 24 64')
    rig.command({ type: 'midi.setMapping', index: 0, mapping: mapping(AMOUNT, { kind: 'note', number: 36 }) })
    rig.play('80 24 00')
    expect(rig.take()).toEqual(['90 24 64', '80 24 00'])
    expect(() => rig.command({ type: 'midi.removeMapping', index: 1 })).toThrow('no longer there')
  })
})

describe('actions', () => {
  const PRESS = 'B0 10 7F, B0 10 00'

  test('no action throws at the controller, in an empty set or in one that plays', async () => {
    const targets: MappingTarget[] = [
      ...SLOT_ACTIONS.map((action) => ({ kind: 'slot', action, slot: null }) as const),
      ...GLOBAL_ACTIONS.map((action) => ({ kind: 'global', action }) as const),
      { kind: 'scene', scene: 9 },
    ]
    const rig = await simulateRig({
      mappings: targets.map((target, number) => mapping(target, { kind: 'note', number })),
    })
    for (const number of targets.keys()) {
      expect(() =>
        rig.play(
          [
            [0x90, number, 1],
            [0x80, number, 0],
          ],
          0.1,
        ),
      ).not.toThrow()
      recordLoop(rig, () => rig.play('91 3C 64, 81 3C 00', 0.25))
      expect(() =>
        rig.play(
          [
            [0x90, number, 1],
            [0x80, number, 0],
          ],
          0.1,
        ),
      ).not.toThrow()
    }
    expect(rig.notices().join()).toMatch(/scene/i)
  })

  test.each([
    ['a momentary switch', {}, {}, `${PRESS}, ${PRESS}, ${PRESS}`],
    ['a latching switch', { encoding: 'latching' }, {}, 'B0 10 7F, B0 10 00, B0 10 7F'],
    ['a switch that sends no release', {}, {}, 'B0 10 7F, B0 10 7F, B0 10 7F'],
    ['a pedal wired the other way', {}, { invert: true }, 'B0 10 00, B0 10 7F, B0 10 00, B0 10 7F, B0 10 00'],
    [
      'a continuous pedal',
      {},
      {},
      'B0 10 30, B0 10 50, B0 10 7F, B0 10 50, B0 10 10, B0 10 60, B0 10 00, B0 10 41',
    ],
    ['a program', { kind: 'program', number: 3 }, {}, 'C0 03, C0 04, C0 03, C0 03'],
    [
      'a button on a mode message’s number',
      { number: 123 },
      {},
      'B0 7B 7F, B0 7B 00, B0 7B 7F, B0 7B 00, B0 7B 7F',
    ],
  ] as const)('%s counts each press once', async (_name, source, options, messages) => {
    const rig = await simulateRig({
      mappings: [mapping({ kind: 'global', action: 'nextSlot' }, source, options)],
    })
    rig.play(messages, 0.1)
    expect(rig.engine.set.selectedSlot).toBe(4)
  })

  test('one button steps through the scenes', async () => {
    const scenes = ['A', 'B'].map((name, index) => ({ name, slots: [index + 1] }))
    const rig = await simulateRig({ scenes, mappings: [mapping({ kind: 'global', action: 'nextScene' })] })
    for (const slot of [1, 2]) {
      rig.command({ type: 'slot.select', slot })
      recordLoop(rig, () => rig.play('90 3C 64, 80 3C 00', 0.5))
    }
    const visited = count(1, 3).map(() => (rig.play(PRESS, 2), rig.engine.sceneStatus.current))
    // With the first loop alone, the set was in scene A.
    expect(visited).toEqual([2, 1, 2])
  })

  test('script keys and encoders', async () => {
    const rig = await simulateRig({
      script:
        'function key(n, z) { print("key " + n + " " + z) }\nfunction enc(n, d) { print("enc " + n + " " + d) }',
      mappings: [
        mapping({ kind: 'scriptKey', number: 2 }),
        mapping({ kind: 'scriptEncoder', number: 3 }, { number: 17, encoding: 'signBit' }),
      ],
    })
    rig.command({ type: 'script.run' })
    rig.play('B0 11 42, B0 10 7F', 0.1)
    rig.plug([])
    rig.wait(0.1)
    expect(rig.events.flatMap((event) => (event.type === 'print' ? event.text : []))).toEqual([
      'enc 3 -2',
      'key 2 1',
      'key 2 0',
    ])
  })

  test('overdub while held', async () => {
    const rig = await simulateRig({ mappings: [mapping({ kind: 'slot', action: 'holdOverdub', slot: 1 })] })
    recordLoop(rig, () => rig.play('90 3C 64, 80 3C 00', 0.5))
    expect(['B0 10 7F', 'B0 10 00'].map((message) => (rig.play(message, 0.1), rig.phase()))).toEqual([
      'overdubbing',
      'playing',
    ])
  })
})
