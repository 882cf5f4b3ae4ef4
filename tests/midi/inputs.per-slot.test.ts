import { describe, expect, test } from 'vitest'
import { TO_SYNTH } from './controllers'
import { mapping, recordLoop, simulateRig, stuckNotes } from './rig'

describe('a slot that listens to one input', () => {
  const pitches = (rig, slot) => rig.engine.slot(slot).pattern.lanes.flatMap((lane) => [...lane.pitches])

  test('is not begun by a drum machine on another channel or port', async () => {
    const rig = await simulateRig()
    rig.command({ type: 'slot.update', settings: { input: { port: 'Box', midiChannel: 1 } } })
    recordLoop(rig, () => {
      rig.play('99 24 64, 89 24 00', 0.1)
      rig.play('90 24 64, 80 24 00', 0.1, 'Drums')
      expect(rig.phase()).toBe('armed')
      rig.play('90 3C 64, 99 24 64, 89 24 00, 80 3C 00', 0.1)
    })
    expect(pitches(rig, 1)).toEqual([60])
  })

  test('is begun only by the mapped knobs on its channel, though the others still turn the sound', async () => {
    const cutoff = { kind: 'channel', name: 'bass.cutoff' } as const
    const rig = await simulateRig({ mappings: [mapping(cutoff, { midiChannel: null })] })
    rig.command({ type: 'slot.update', settings: { input: { port: 'Box', midiChannel: 1 } } })
    rig.command({ type: 'slot.record' })
    rig.play('B9 10 10, B9 10 20', 0.1)
    expect([rig.phase(), rig.values('bass.cutoff').length]).toEqual(['armed', 2])
    rig.play('B0 10 30')
    expect(rig.phase()).toBe('recording')
  })

  test('hears a knob on its channel that is mapped to a control on another', async () => {
    const volume = { kind: 'midi', control: { kind: 'cc', midiChannel: 1, number: 7 } } as const
    const rig = await simulateRig({ mappings: [mapping(volume, { midiChannel: 5, encoding: 'offset' })] })
    const settings = { input: { port: 'Box', midiChannel: 5 }, destination: TO_SYNTH }
    rig.command({ type: 'slot.update', settings })
    rig.play('B4 10 41')
    // The encoder's one click is from General MIDI's volume of 100, not from silence.
    expect(rig.take()).toEqual(['B0 07 65'])
  })

  test('records while another person records into another, each heard through their own', async () => {
    const rig = await simulateRig()
    for (const [slot, port] of [
      [1, 'Box'],
      [2, 'Other'],
    ] as const) {
      const settings = { input: { port, midiChannel: null }, destination: { ...TO_SYNTH, midiChannel: slot } }
      rig.command({ type: 'slot.update', slot, settings })
      rig.command({ type: 'slot.record', slot })
    }
    rig.play('90 3C 64', 0.1)
    rig.play('90 3C 64, 80 3C 00, 90 40 64, 80 40 00', 0.1, 'Other')
    rig.play('80 3C 00', 0.1)
    expect(rig.sent.map(({ hex }) => hex.slice(0, 5))).toEqual([
      '90 3C',
      '91 3C',
      '81 3C',
      '91 40',
      '81 40',
      '80 3C',
    ])
    for (const slot of [1, 2]) rig.command({ type: 'slot.record', slot })
    expect([pitches(rig, 1), pitches(rig, 2)]).toEqual([[60], [60, 64]])
    expect(rig.engine.slot(1).pattern.lanes[0].durations[0]).toBeCloseTo(0.5)
  })

  test('leaves no note or pedal down when the selection changes under them', async () => {
    const rig = await simulateRig()
    rig.command({ type: 'slot.update', slot: 2, settings: { input: { port: 'Other', midiChannel: null } } })
    rig.play('90 3C 64, B0 40 7F')
    rig.command({ type: 'slot.select', slot: 2 })
    rig.play('80 3C 00, B0 40 00')
    expect(stuckNotes(rig.sent)).toEqual([])
    expect(rig.take().at(-1)).toBe('B0 40 00')
  })
})
