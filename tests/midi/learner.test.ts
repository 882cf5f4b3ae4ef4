import { describe, expect, test } from 'vitest'
import { mappingSchema } from '../../src/core/model/set/mapping'
import { AMOUNT, ccs, count, mapping, simulateRig } from './rig'

const UNDO = { kind: 'global', action: 'undo' } as const

describe('learn', () => {
  test.each([
    ['B2 4A 10, B2 4A 11, B2 4A 12', { kind: 'cc', number: 74, midiChannel: 3, encoding: 'absolute' }],
    ['B0 10 3F, B0 10 40, B0 10 41, B0 10 42', { encoding: 'absolute' }],
    ['B0 10 01, B0 10 02, B0 10 04', { encoding: 'absolute' }],
    ['B0 07 01, B0 27 01, B0 07 00, B0 27 00', { number: 7, encoding: 'highByteFirst' }],
    ['B0 27 01, B0 07 01, B0 27 00, B0 07 00', { number: 7, encoding: 'lowByteFirst' }],
    ['B0 10 41, B0 10 41, B0 10 43', { encoding: 'offset' }],
    ['B0 10 3F, B0 10 3F', { encoding: 'offset' }],
    ['B0 10 01, B0 10 7D', { encoding: 'twosComplement' }],
    ['B0 10 01, B0 10 01, B0 10 43', { encoding: 'signBit' }],
    ['B0 63 01, B0 62 20, B0 06 40, B0 06 41', { kind: 'nrpn', number: 160, encoding: 'absolute' }],
    ['B0 65 00, B0 64 01, B0 06 40, B0 26 01', { kind: 'rpn', number: 1, encoding: 'highByteFirst' }],
    ['E0 00 41, E0 00 42', { kind: 'bend' }],
    ['90 3C 64, D0 10, D0 20, 80 3C 00', { kind: 'pressure' }],
    ['90 3C 64, A0 3C 10, A0 3C 20', { kind: 'polyPressure', number: 60 }],
    ['B0 00 00, B0 20 00, C0 05', { kind: 'program' }],
    ['90 3C 64, 80 3C 00', { kind: 'note', number: 60 }],
  ])('a value from %s', async (messages, source) => {
    const rig = await simulateRig()
    rig.command({ type: 'midi.learn', targets: [AMOUNT] })
    rig.play(messages, 0.001)
    rig.wait(2)
    expect(rig.engine.set.mappings).toMatchObject([{ target: AMOUNT, source: { port: 'Box', ...source } }])
    mappingSchema.parse(rig.engine.set.mappings[0])
    expect(rig.take()).toEqual([])
  })

  test.each([
    ['B0 40 7F, B0 40 00', { source: { number: 64, encoding: 'absolute' }, invert: false }],
    ['B0 40 00, B0 40 7F', { source: { encoding: 'absolute' }, invert: true }],
    ['B0 50 7F', { source: { encoding: 'latching' } }],
    ['99 24 64, 89 24 00', { source: { kind: 'note', number: 36, midiChannel: 10 } }],
    ['B0 00 00, B0 20 00, C0 05', { source: { kind: 'program', number: 5 } }],
  ])('an action from %s, without doing it', async (messages, learned) => {
    const rig = await simulateRig()
    rig.command({ type: 'midi.learn', targets: [{ kind: 'global', action: 'nextSlot' }] })
    rig.play(messages, 0.1)
    rig.wait(2)
    expect(rig.engine.set).toMatchObject({ mappings: [learned], selectedSlot: 1 })
  })

  test('a fader that begins with low bytes alone is still high byte first', async () => {
    const rig = await simulateRig()
    rig.command({ type: 'midi.learn', targets: [AMOUNT] })
    rig.play('B0 27 7E, B0 27 7F', 0.005)
    rig.play('B0 07 11, B0 27 00', 0.001)
    rig.wait(1)
    expect(rig.engine.set.mappings[0]?.source).toMatchObject({ number: 7, encoding: 'highByteFirst' })
  })

  test('an encoder that was only turned one way is put right when it first turns back', async () => {
    const rig = await simulateRig()
    rig.command({ type: 'midi.learn', targets: [AMOUNT] })
    rig.play('B0 10 01, B0 10 01', 0.5)
    rig.play('B0 10 03, B0 10 41', 0.1)
    expect(rig.engine.set.mappings[0]?.source.encoding).toBe('signBit')
    expect(rig.values().map((value) => Math.round(value * 127))).toEqual([3, 2])
  })

  test('quick assign takes eight knobs in order, however long or briefly each is turned', async () => {
    const rig = await simulateRig()
    const targets = count(0, 7).map((knob) => ({ kind: 'channel', name: `knob ${knob}` }) as const)
    rig.command({ type: 'midi.learn', targets })
    for (const knob of count(0, 7)) {
      rig.play(
        [[0x90, 104 + knob, 127], ...ccs(16 + knob, count(20, knob % 2 ? 23 : 90)), ...ccs(16, [knob])],
        0.02,
      )
      rig.wait(knob % 3)
    }
    rig.wait(1)
    expect(rig.engine.set.mappings.map(({ source, target }) => [source.number, target])).toEqual(
      targets.map((target, knob) => [16 + knob, target]),
    )
    expect(rig.engine.takeUpdate()?.live?.midi?.learning).toEqual([])
  })

  test('it replaces what the control did and what worked the target, and keeps the options', async () => {
    const elsewhere = mapping(AMOUNT, { port: 'Pedals' })
    const rig = await simulateRig({
      mappings: [mapping(AMOUNT, {}, { curve: 2 }), mapping(UNDO, { number: 17 }), elsewhere],
    })
    rig.command({ type: 'midi.learn', targets: [AMOUNT] })
    rig.play(ccs(17, count(20, 50)), 0.01)
    expect(rig.engine.set.mappings).toEqual([mapping(AMOUNT, { number: 17 }, { curve: 2 }), elsewhere])
  })

  test('cancelling learns nothing', async () => {
    const rig = await simulateRig()
    rig.command({ type: 'midi.learn', targets: [AMOUNT] })
    rig.play('B0 10 20')
    rig.command({ type: 'midi.learn', targets: [] })
    rig.wait(2)
    expect(rig.engine.set.mappings).toEqual([])
  })
})
