import { describe, expect, test } from 'vitest'
import { planBounce } from '../../src/core/engine/bounce/plan'
import { hardwareParts } from '../../src/core/engine/export/hardware-parts'
import { writeMidiFile } from '../../src/core/engine/export/midi-file'
import { readProfile, writeProfile } from '../../src/core/formats/native/profile-file'
import { describeTarget } from '../../src/core/midi/mapping/labels'
import { mappingsToSave } from '../../src/core/midi/mapping/profiles'
import { performanceEvents } from '../../src/core/model/events/performance-events'
import { laneKey } from '../../src/core/model/pattern/pattern'
import { splitTargetKey, targetKey } from '../../src/core/model/pattern/target'
import { withOutput } from '../../src/core/model/set/midi-settings'
import { namedOutputs } from '../../src/core/model/set/named-outputs'
import { BUILT_IN_ONLY } from '../../src/core/model/sound/instruments'
import { FLOAT_MIX } from '../export/sets'
import { DEVICE } from '../hardware/list'
import { turn } from '../midi/controllers'
import { ccs, mapping, recordLoop, simulateRig, type Rig } from '../midi/rig'
import { hex } from '../support/engine'

const CUTOFF = { kind: 'cc', port: 'Synth', midiChannel: 2, number: 43 } as const
const DRUMS = { kind: 'port', port: 'Drums', midiChannel: 10 } as const
const KEYS = { kind: 'instrument', instrument: 'keys' } as const
const toSynth = (midiChannel: number | null) => ({ kind: 'port', port: 'Synth', midiChannel }) as const
const midi = (control) => ({ kind: 'midi', control }) as const

/** CC 16 of the Box is mapped to the synthesiser's cutoff, and the selected slot plays elsewhere. */
async function stage(destination: object = DRUMS, fields = {}) {
  const rig = await simulateRig({ mappings: [mapping(midi(CUTOFF))], midi: { mainOutput: null }, ...fields })
  rig.plug(['Box'], ['Synth', 'Drums'])
  rig.command({ type: 'slot.update', settings: { destination } })
  return rig
}

const traffic = ({ sent }: Rig) => sent.splice(0).map(({ port, hex }) => `${port} ${hex}`)
const controls = (rig: Rig) => [...new Set(traffic(rig).map((message) => message.slice(0, -3)))]
const lanes = ({ engine }: Rig, slot = 1) => engine.slot(slot).pattern.lanes.map(laneKey)
const drag = (rig: Rig, target, values: number[]) =>
  values.forEach((value, index) => {
    rig.command({ type: 'hand.control', target, value, held: index < values.length - 1 })
    rig.wait(0.1)
  })

/** A kick, and a sweep of the cutoff. */
function recordBoth(rig: Rig) {
  recordLoop(rig, () => {
    rig.play('90 24 64, 80 24 00', 0.1)
    rig.play(ccs(16, [10, 20, 30]), 0.2)
  })
}

describe('a target that names its port', () => {
  test.each([DRUMS, KEYS, toSynth(5)])('goes there on its own channel, through a slot to %o', async (to) => {
    const rig = await stage(to)
    rig.play(ccs(16, [1]))
    rig.command({ type: 'hand.control', target: CUTOFF, value: 2 })
    expect(traffic(rig)).toEqual(['Synth B1 2B 01', 'Synth B1 2B 02'])
  })

  test('goes there from a pinned knob, with thru off, and when no slot listens to the controller', async () => {
    const rig = await stage(DRUMS, { mappings: [mapping({ kind: 'knob', number: 1 })] })
    rig.command({ type: 'set.update', fields: { knobs: rig.engine.set.knobs.with(0, CUTOFF) } })
    rig.command({ type: 'midi.settings', settings: { thru: false } })
    rig.command({ type: 'slot.update', settings: { input: { port: 'Pads', midiChannel: null } } })
    rig.play(ccs(16, [1]))
    expect(traffic(rig)).toEqual(['Synth B1 2B 01'])
  })

  test('without a port goes wherever the slot plays', async () => {
    const rig = await stage(DRUMS, { mappings: [mapping(midi({ kind: 'cc', midiChannel: 2, number: 43 }))] })
    rig.play(ccs(16, [1]))
    expect(traffic(rig)).toEqual(['Drums B9 2B 01'])
  })

  test('stays there in a take, whatever the slot plays to later', async () => {
    const rig = await stage()
    recordBoth(rig)
    expect(lanes(rig)).toEqual(['notes:1', 'port:Synth:cc:2:43'])
    traffic(rig)
    rig.wait(1)
    expect(controls(rig).sort()).toEqual(['Drums 89 24', 'Drums 99 24', 'Synth B1 2B'])
    rig.command({ type: 'slot.update', settings: { destination: KEYS } })
    traffic(rig)
    rig.wait(1)
    expect(controls(rig)).toEqual(['Synth B1 2B'])
  })

  test('keeps turning there, and goes home there', async () => {
    const rig = await stage(DRUMS, { keepTurning: true })
    turn(rig, 16, [20, 90, 20], 1)
    rig.wait(1)
    traffic(rig)
    rig.wait(1)
    expect(controls(rig)).toEqual(['Synth B1 2B'])
    rig.command({ type: 'undo' })
    rig.wait(1)
    expect(traffic(rig).at(-1)).toBe('Synth B1 2B 14')
  })

  test('is captured', async () => {
    const rig = await stage()
    rig.play(ccs(16, [10, 20, 30]), 0.2)
    rig.command({ type: 'slot.capture' })
    traffic(rig)
    rig.wait(2)
    expect(controls(rig)).toEqual(['Synth B1 2B'])
  })

  test('is released there, by Stop and by unplugging', async () => {
    const rig = await stage(DRUMS, { mappings: [mapping(midi({ ...CUTOFF, number: 64 }))] })
    recordLoop(rig, () => rig.play(ccs(16, [127, 0]), 0.5))
    rig.wait(0.2)
    traffic(rig)
    rig.command({ type: 'transport.stop' })
    rig.play(ccs(16, [127]))
    rig.plug([], ['Synth', 'Drums'])
    expect(traffic(rig)).toEqual(['Synth B1 40 00', 'Synth B1 40 7F', 'Synth B1 40 00'])
  })

  test('does not move along with the main output', async () => {
    const rig = await stage({ kind: 'port', port: '', midiChannel: null }, { midi: { mainOutput: 'Synth' } })
    rig.play('B1 2B 01')
    rig.command({ type: 'midi.settings', settings: { mainOutput: 'Drums' } })
    rig.play('B0 10 02, B1 2B 03')
    expect(traffic(rig)).toEqual(['Synth B1 2B 01', 'Synth B1 2B 02', 'Drums B1 2B 03'])
  })

  test('moves on from its own value, not from that of the same CC on another port', async () => {
    const encoder = mapping(midi(CUTOFF), { encoding: 'offset' })
    const rig = await stage({ ...DRUMS, midiChannel: 2 }, { mappings: [encoder] })
    rig.command({ type: 'hand.control', target: CUTOFF, value: 10 })
    rig.play('B1 2B 70, B0 10 41')
    expect(traffic(rig).at(-1)).toBe('Synth B1 2B 0B')
  })

  test('goes by the list of that port’s device', async () => {
    const rig = await stage(DRUMS, { mappings: [mapping({ kind: 'knob', number: 1 })] })
    const outputs = withOutput(rig.engine.set.midi, 'Synth', { device: { ...DEVICE, shortNrpns: 'fine' } })
    const octave = { ...CUTOFF, kind: 'nrpn', number: 3 * 128 + 95 } as const
    rig.command({ type: 'midi.settings', settings: { outputs } })
    rig.command({ type: 'set.update', fields: { knobs: rig.engine.set.knobs.with(0, octave) } })
    rig.play(ccs(16, [2]))
    expect(traffic(rig).at(-1)).toBe('Synth B1 26 02')

    rig.command({ type: 'lane.add', target: { ...CUTOFF, number: 109 } })
    rig.command({ type: 'lane.draw', lane: 'port:Synth:cc:2:109', points: [{ time: 1, value: 5000 }] })
    expect(lanes(rig)).toEqual(['port:Synth:cc:2:109', 'port:Synth:cc:2:118'])
  })

  test('makes that an output that the set uses, and that Panic reaches', async () => {
    const rig = await stage(KEYS)
    recordBoth(rig)
    rig.command({ type: 'midi.removeMapping', index: 0 })
    expect(namedOutputs(rig.engine.set)).toEqual(['Synth'])
    rig.command({ type: 'panic' })
    expect(traffic(rig)).toContain('Synth B1 7B 00')
  })

  test('is replayed there by a performance', async () => {
    const rig = await stage()
    rig.command({ type: 'performance.record' })
    rig.play('90 24 64, B0 10 05, 80 24 00', 0.1)
    rig.command({ type: 'performance.record' })
    const played = traffic(rig)
    rig.command({ type: 'performance.play', id: 1 })
    rig.wait(1)
    expect(traffic(rig)).toEqual(played)
    expect(played).toContain('Synth B1 2B 05')
  })

  test('is bounced there, even from a slot that plays an instrument', async () => {
    const rig = await stage(KEYS)
    recordBoth(rig)
    const { set } = rig.engine
    expect(hardwareParts(set, { kind: 'set' })).toEqual([{ label: 'Slot 1', port: 'Synth', certain: true }])
    const plan = await planBounce({ set, options: { ...FLOAT_MIX, source: { kind: 'set' } } })
    const toPorts = [...performanceEvents(plan.performance)].filter(({ to }) => to?.kind === 'port')
    expect(plan.ports).toEqual(['Synth'])
    expect(toPorts.map(({ to, bytes }) => `${to.port} ${hex(bytes)}`)).toContain('Synth B1 2B 14')
  })

  test('has a track of its own in a MIDI file, which names the port', async () => {
    const rig = await stage()
    recordBoth(rig)
    const { chunks } = await writeMidiFile(rig.engine.set, { kind: 'set' })
    const [, , drums, synth, more] = Buffer.concat(chunks).toString('latin1').split('MTrk')
    expect(drums).toContain('\xff\x03\x06Slot 1\0\xff\x09\x05Drums')
    expect(drums).not.toContain('\xb1\x2b')
    expect(synth).toContain('\xff\x03\x0eSlot 1 (Synth)\0\xff\x09\x05Synth')
    expect(synth).toContain('\xb1\x2b\x0a')
    expect(more).toBeUndefined()
  })

  test.each(['Synth', 'a:cc:1:2', 'port:x', 'Ü\n'])(
    'has a key from which the port %j can be read',
    (port) => {
      const key = targetKey({ ...CUTOFF, port })
      expect(splitTargetKey(key)).toEqual([port, 'cc:2:43'])
      expect(describeTarget({ kind: 'lane', action: 'mute', slot: 1, lane: key }, BUILT_IN_ONLY)).toContain(
        `CC 43, ch 2 to ${port}`,
      )
    },
  )

  test('loses it in a profile, and a profile that names one is refused', () => {
    const mute = { kind: 'lane', action: 'mute', slot: 1, lane: targetKey(CUTOFF) } as const
    const mappings = [mapping(midi(CUTOFF)), mapping(mute, { number: 17 })]
    const write = (mappings) => writeProfile({ name: 'Box', ports: ['Box'], mappings })
    const saved = write(mappingsToSave('Box', mappings))
    expect(saved).not.toContain('Synth')
    expect(readProfile(Buffer.from(saved)).mappings).toHaveLength(2)
    expect(() => readProfile(Buffer.from(write(mappings)))).toThrow(
      'mappings[0].target.control.port is wrong: a profile cannot name an output, so remove it.',
    )
  })
})

describe('one control, moved by a box on channel 3 and on screen, in a slot that plays to channel 1', () => {
  const BRIGHTNESS = { kind: 'cc', midiChannel: 1, number: 74 } as const
  const sweep = (rig: Rig) => turn(rig, 74, [20, 90, 20], 1, { status: 0xb2 })

  test('has one value, and is still listed as it was played', async () => {
    const rig = await stage(toSynth(1))
    rig.play('B2 4A 10')
    expect(rig.engine.takeUpdate().values).toEqual({ 'port:Synth:cc:1:74': 16, 'cc:1:74': 16, 'cc:3:74': 16 })
    rig.command({ type: 'slot.update', settings: { destination: { ...DRUMS, midiChannel: 1 } } })
    rig.play('B0 4A 20')
    expect(rig.engine.takeUpdate().values).toEqual({ 'port:Drums:cc:1:74': 32, 'cc:1:74': 32 })
  })

  describe.each([BRIGHTNESS, { ...BRIGHTNESS, port: 'Synth' }])('has one lane with the knob %o', (knob) => {
    const both = (rig: Rig) => {
      sweep(rig)
      drag(rig, knob, [100, 110, 120])
    }

    test('in a take', async () => {
      const rig = await stage(toSynth(1))
      recordLoop(rig, () => both(rig))
      expect(lanes(rig)).toEqual(['cc:3:74'])
      expect([...rig.engine.slot(1).pattern.lanes[0].values]).toEqual(expect.arrayContaining([90, 120]))
    })

    test('in an overdub', async () => {
      const rig = await stage(toSynth(1))
      recordLoop(rig, () => sweep(rig))
      rig.command({ type: 'slot.overdub' })
      drag(rig, knob, [100, 110, 120])
      rig.command({ type: 'slot.overdub' })
      expect(lanes(rig)).toEqual(['cc:3:74'])
      expect([...rig.engine.slot(1).pattern.lanes[0].values]).toContain(120)
    })

    test('in a capture', async () => {
      const rig = await stage(toSynth(1))
      both(rig)
      rig.command({ type: 'slot.capture' })
      expect(lanes(rig)).toEqual(['cc:3:74'])
    })

    test('with Keep turning', async () => {
      const rig = await stage(toSynth(1), { keepTurning: true })
      sweep(rig)
      rig.wait(1)
      drag(rig, knob, [100, 110, 120, 110, 100, 100])
      traffic(rig)
      rig.wait(2)
      expect(lanes(rig)).toEqual(['cc:3:74'])
      expect(traffic(rig)).toContain('Synth B0 4A 78')
    })

    test('and cannot be given a second by hand', async () => {
      const rig = await stage(toSynth(1))
      recordLoop(rig, () => sweep(rig))
      expect(() => rig.command({ type: 'lane.add', target: knob })).toThrow('already has a lane')
      rig.command({ type: 'lane.retarget', lane: 'cc:3:74', target: knob })
      expect(lanes(rig)).toEqual([targetKey(knob)])
    })
  })

  test('keeps a lane for each channel of one controller, as MPE needs', async () => {
    const rig = await stage(toSynth(1))
    recordLoop(rig, () =>
      rig.play('B1 4A 10, 91 3C 64, B2 4A 20, 92 40 64, B2 4A 21, 81 3C 00, 82 40 00', 0.1),
    )
    expect(lanes(rig)).toEqual(['notes:2', 'notes:3', 'cc:2:74', 'cc:3:74'])
  })
})

describe('a control that was sent before a performance', () => {
  const source = { kind: 'performance', id: 1 } as const
  const perform = (rig: Rig) => {
    rig.wait(1)
    rig.command({ type: 'performance.record' })
    rig.play('90 24 64, 80 24 00', 0.1)
    rig.command({ type: 'performance.record' })
  }

  test.each(['', 'Unplugged'])('to the port %j is not needed for its bounce', async (port) => {
    const rig = await stage({ kind: 'port', port, midiChannel: null })
    rig.play('B0 4A 10')
    rig.command({ type: 'slot.update', settings: { destination: DRUMS } })
    perform(rig)
    const { set } = rig.engine
    expect(hardwareParts(set, source).map((part) => part.port)).toEqual(['Drums'])
    expect((await planBounce({ set, options: { ...FLOAT_MIX, source } })).ports).toEqual(['Drums'])
  })

  test('is not replayed to a main output that never had it', async () => {
    const rig = await stage({ kind: 'port', port: '', midiChannel: null })
    rig.play('B0 4A 10')
    rig.command({ type: 'midi.settings', settings: { mainOutput: 'Drums' } })
    perform(rig)
    traffic(rig)
    rig.command({ type: 'performance.play', id: 1 })
    rig.wait(1)
    expect(traffic(rig)).toEqual(['Drums 90 24 64', 'Drums 80 24 00'])
  })
})
