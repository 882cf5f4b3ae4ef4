import { describe, expect, test } from 'vitest'
import { AMOUNT, ccs, count, mapping, recordLoop, simulateRig } from './rig'

const TO_BOX = { feedbackPort: 'Box' }

describe('feedback to a controller', () => {
  test.each([
    [{}, ['B0 10 7F']],
    [{ encoding: 'offset' }, ['B0 10 7F']],
    [{ encoding: 'highByteFirst' }, ['B0 10 7F', 'B0 30 7F']],
    [{ encoding: 'lowByteFirst' }, ['B0 30 7F', 'B0 10 7F']],
    [
      { kind: 'nrpn', number: 160, encoding: 'highByteFirst' },
      ['B0 63 01', 'B0 62 20', 'B0 06 7F', 'B0 26 7F'],
    ],
    [{ kind: 'bend', midiChannel: 3 }, ['E2 7F 7F']],
  ] as const)('waits for Play, then speaks as the control does: %j', async (source, messages) => {
    const rig = await simulateRig({ mappings: [mapping(AMOUNT, source, TO_BOX)], channels: { amount: 1 } })
    rig.wait(5)
    expect(rig.sent).toEqual([])
    rig.command({ type: 'transport.play' })
    rig.wait(5)
    expect(rig.take('Box')).toEqual(messages)
  })

  test('is sent again to a controller that returns, and stops when another set is opened', async () => {
    const rig = await simulateRig({ mappings: [mapping(AMOUNT, {}, TO_BOX)] })
    rig.command({ type: 'transport.play' })
    rig.wait(1)
    rig.plug([], [])
    rig.plug(['Box'])
    rig.wait(1)
    expect(rig.take('Box')).toEqual(['B0 10 00', 'B0 10 00'])
    rig.engine.open({ ...rig.engine.set, channels: { amount: 1 } })
    rig.wait(1)
    expect(rig.sent).toEqual([])
  })

  test('follows a loop, but not while the hand has the fader', async () => {
    const rig = await simulateRig({ mappings: [mapping(AMOUNT, {}, TO_BOX)] })
    recordLoop(rig, () => rig.play(ccs(16, count(0, 99)), 0.02))
    rig.wait(3)
    expect(rig.take('Box').length).toBeGreaterThan(50)
    rig.play(ccs(16, count(127, 110)), 0.1)
    expect(rig.take('Box')).toEqual([])
    rig.wait(2)
    expect(rig.take('Box').length).toBeGreaterThan(20)
  })

  test('a controller that echoes it is not taken for a hand or a press', async () => {
    const mute = mapping({ kind: 'slot', action: 'mute', slot: 2 }, { kind: 'note', number: 1 }, TO_BOX)
    const rig = await simulateRig({ mappings: [mapping(AMOUNT, {}, TO_BOX), mute] })
    rig.cables.push({ output: 'Box', input: 'Box', latency: () => 0.003 })
    rig.command({ type: 'transport.play' })
    rig.command({ type: 'channels.set', values: { amount: 0.5 } })
    rig.wait(1)
    rig.play('90 01 7F, 90 01 00', 0.1)
    rig.wait(5)
    expect(rig.take('Box')).toEqual(['B0 10 40', '90 01 00', '90 01 7F'])
    expect([rig.values(), rig.engine.slot(2).settings.muted]).toEqual([[0.5], true])
  })
})
