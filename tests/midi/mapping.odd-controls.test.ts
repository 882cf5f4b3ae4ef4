import { describe, expect, test } from 'vitest'
import type { MappingTarget } from '../../src/core/model/set/mapping'
import { AMOUNT, ccs, count, mapping, simulateRig } from './rig'

const METRONOME = { kind: 'global', action: 'metronome' } as const
const RECORD = { kind: 'slot', action: 'cycle', slot: 1 } as const

describe('the middle of a knob', () => {
  test.each([
    ['keys.pan', 100],
    ['drums.tune', 12],
  ])('is the centre of %s, and its ends are the ends', async (name, end) => {
    const rig = await simulateRig({ mappings: [mapping({ kind: 'channel', name })] })
    rig.play(ccs(16, [0, 64, 127]))
    expect(rig.values(name)).toEqual([-end, 0, end])
  })

  test('is no bend, and a wheel mapped to bend keeps every value', async () => {
    const bend: MappingTarget = { kind: 'midi', control: { kind: 'bend', midiChannel: 1 } }
    const rig = await simulateRig({ mappings: [mapping(bend), mapping(bend, { kind: 'bend' })] })
    rig.play(ccs(16, [0, 64, 127]))
    expect(rig.take()).toEqual(['E0 00 00', 'E0 00 40', 'E0 7F 7F'])
    rig.play('E0 01 00, E0 7F 3F, E0 00 40, E0 01 40, E0 7E 7F')
    expect(rig.take()).toEqual(['E0 01 00', 'E0 7F 3F', 'E0 00 40', 'E0 01 40', 'E0 7E 7F'])
  })
})

describe('a switch', () => {
  async function presses(values: number[], gap: number) {
    const rig = await simulateRig({ mappings: [mapping(METRONOME)] })
    return values.filter((value) => {
      const before = rig.engine.set.metronome
      rig.play(ccs(16, [value]), gap)
      return rig.engine.set.metronome !== before
    })
  }

  test('may be a pad that sends how hard it was hit', async () => {
    expect(await presses([42, 0, 55, 0, 3, 0], 0.1)).toEqual([42, 55, 3])
    expect(await presses([42, 0, 55, 0], 0.01)).toHaveLength(2)
  })

  test('may be a fader or a half pedal, which presses once, at the middle', async () => {
    expect(await presses([...count(0, 127), ...count(126, 0), ...count(0, 70)], 0.1)).toEqual([64, 64])
    expect(await presses([20, 45, 90, 127, 70, 30, 0, 25, 50, 0, 30, 100], 0.015)).toEqual([90, 100])
  })

  test('that is a soft pad is learned as one press for each hit', async () => {
    const rig = await simulateRig()
    rig.command({ type: 'midi.learn', targets: [METRONOME] })
    rig.play(ccs(16, [42, 0, 55, 0]), 0.1)
    expect(rig.engine.set).toMatchObject({
      metronome: true,
      mappings: [{ source: { encoding: 'absolute' } }],
    })
  })

  test('that is a pad does not begin the take with its own pressure, while a key’s pressure is played', async () => {
    const rig = await simulateRig({
      mappings: [mapping(RECORD, { kind: 'note', number: 36, midiChannel: 10 })],
    })
    rig.play('99 24 3C, D9 1E, D9 00, 89 24 00', 0.02)
    expect([rig.phase(), rig.take()]).toEqual(['armed', []])
    rig.play('99 26 3C, D9 1E', 0.02)
    expect(rig.take()).toEqual(['99 26 3C', 'D9 1E'])
  })
})

test('a mapped CC 6 works again a moment after its device has set a parameter', async () => {
  const rig = await simulateRig({ mappings: [mapping(AMOUNT, { number: 6 })] })
  rig.play('B0 65 00, B0 64 00, B0 06 0C')
  rig.wait(5)
  rig.play(ccs(6, [0, 127]), 0.01)
  expect(rig.take()).toEqual(['B0 65 00', 'B0 64 00', 'B0 06 0C'])
  expect(rig.values()).toEqual([0, 1])
})

test.each([100, 101, 124])('a knob on the reserved CC %i gets one hint to map it', async (number) => {
  const rig = await simulateRig()
  rig.play(ccs(number, count(1, 40)), 0.01)
  expect(rig.notices()).toEqual([expect.stringMatching(`reserves CC ${number} .* map it`)])
})

test('selectors with their values, and All Notes Off, get no such hint', async () => {
  const rig = await simulateRig()
  for (const number of count(1, 9))
    rig.play([
      [0xb0, 99, 0],
      [0xb0, 98, number],
      [0xb0, 6, 5],
      [0xb0, 123, 0],
    ])
  expect(rig.notices()).toEqual([])
})

test.each([17, 15])('an encoder around 16 is learned from a turn that sends %i', async (value) => {
  const rig = await simulateRig()
  rig.command({ type: 'midi.learn', targets: [AMOUNT] })
  rig.play(ccs(16, [value, value, value]), 0.05)
  rig.wait(1)
  rig.play(ccs(16, [17, 18, 15]))
  expect(rig.values().map((amount) => Math.round(amount * 127))).toEqual([1, 3, 2])
})

test.each(['F0 7F 7F 06 01 F7', 'FA', 'FC'])(
  'the transport button %s is learned for any action',
  async (message) => {
    const rig = await simulateRig()
    rig.command({ type: 'midi.learn', targets: [{ kind: 'global', action: 'togglePlay' }] })
    rig.play(message)
    const running = [1, 2].map(() => (rig.play(message, 0.5), rig.engine.clock.running))
    expect(running).toEqual([true, false])
    rig.play('F0 7F 7F 06 02 F7, FB')
    expect(rig.engine.clock.running).toBe(false)
  },
)
