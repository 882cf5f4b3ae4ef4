import { expect, test } from 'vitest'
import { AMOUNT, ccs, count, mapping, simulateRig } from './rig'

const OTHER = { kind: 'channel', name: 'other' } as const
const SHIFT = mapping({ kind: 'shift', number: 1 }, { kind: 'note', number: 1 })
const [DOWN, UP] = ['90 01 7F', '80 01 00']
const mute = (slot, source, options) => mapping({ kind: 'slot', action: 'mute', slot }, source, options)

test('a fader has a second job while shift is held, and neither jumps for the other’s moves', async () => {
  const options = { takeover: 'pickUp' } as const
  const rig = await simulateRig({
    mappings: [SHIFT, mapping(AMOUNT, {}, options), mapping(OTHER, {}, { ...options, shift: 1 })],
  })
  const values = () => [AMOUNT, OTHER].map(({ name }) => Math.round(127 * rig.engine.channelValue(name)))
  rig.play(ccs(16, count(0, 40)), 0.01)
  rig.play(DOWN)
  rig.play(ccs(16, count(41, 0)), 0.01)
  rig.play(ccs(16, count(1, 100)), 0.01)
  rig.play(UP)
  rig.play(ccs(16, count(99, 90)), 0.01)
  expect(values()).toEqual([40, 100])
})

test('a key that has a job only with shift plays without it, and is never left down', async () => {
  const pedal = mapping({ kind: 'shift', number: 1 }, { port: 'Pedal', number: 64 })
  const rig = await simulateRig({ mappings: [pedal, mute(2, { kind: 'note', number: 60 }, { shift: 1 })] })
  rig.play('90 3C 64')
  rig.play('B0 40 7F', 0, 'Pedal')
  rig.play('80 3C 00, 90 3C 64, 80 3C 00')
  expect([rig.take(), rig.engine.set.slots[1].muted]).toEqual([['90 3C 64', '80 3C 00'], true])
})

test('one controller’s shift leaves alone another that has its own', async () => {
  const theirs = { port: 'Desk' }
  const rig = await simulateRig({
    mappings: [
      SHIFT,
      { ...SHIFT, source: { ...SHIFT.source, ...theirs } },
      mapping(AMOUNT, theirs),
      mapping(OTHER, theirs, { shift: 1 }),
    ],
  })
  rig.play(DOWN)
  rig.play('B0 10 7F', 0, 'Desk')
  expect([rig.values(), rig.values('other')]).toEqual([[1], []])
})

test('a switch that cannot be held latches its shift, which ends with its mapping', async () => {
  const latch = mapping(SHIFT.target, { kind: 'program', number: 5 })
  const rig = await simulateRig({ mappings: [latch, mapping(AMOUNT), mapping(OTHER, {}, { shift: 1 })] })
  rig.play('C0 05, B0 10 7F, C0 05, B0 10 7F, C0 05')
  rig.command({ type: 'midi.removeMapping', index: 0 })
  rig.play('B0 10 00')
  expect([rig.values(), rig.values('other')]).toEqual([[1, 0], [1]])
})

test('what is learned while shift is held goes into its layer, and keeps the button’s light', async () => {
  const lit = { feedbackPort: 'Box', light: { on: 5, off: 1 } }
  const pad = { kind: 'note', number: 2 } as const
  const rig = await simulateRig({ mappings: [SHIFT, mute(1, pad, {}), mute(2, pad, { ...lit, shift: 1 })] })
  const target = { kind: 'clip', slot: 1, clip: 3 } as const
  rig.command({ type: 'midi.learn', targets: [target] })
  rig.play(`${DOWN}, 90 02 7F, 80 02 00, ${UP}`)
  expect(rig.engine.set.mappings).toEqual([
    SHIFT,
    mute(1, pad, {}),
    mapping(target, pad, { ...lit, shift: 1 }),
  ])
})

test('two mappings that share a light do not keep sending it', async () => {
  const pad = { kind: 'note', number: 2 } as const
  const rig = await simulateRig({ mappings: [1, 2].map((slot) => mute(slot, pad, { feedbackPort: 'Box' })) })
  rig.command({ type: 'slot.update', slot: 2, settings: { muted: true } })
  rig.command({ type: 'transport.play' })
  rig.wait(2)
  expect(rig.take('Box')).toEqual(['90 02 00'])
})

test('a release just after its light went out is not taken for an echo', async () => {
  const lit = { feedbackPort: 'Box' }
  const hold = mapping({ kind: 'global', action: 'holdKeepTurning' }, { kind: 'note', number: 2 }, lit)
  const rig = await simulateRig({ mappings: [hold] })
  rig.command({ type: 'transport.play' })
  rig.play('90 02 7F', 0.5)
  rig.command({ type: 'turning.hold', on: false })
  rig.wait(0.04)
  rig.command({ type: 'turning.hold', on: true })
  rig.play('90 02 00')
  expect([rig.take('Box').at(-1), rig.engine.turningStatus.held]).toEqual(['90 02 00', false])
})
