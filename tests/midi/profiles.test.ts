import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { writeProfile } from '../../src/core/formats/native/profile-file'
import { mappingsToSave } from '../../src/core/midi/mapping/profiles'
import { freshSet } from '../../src/core/model/set/knobs'
import { emptySet } from '../../src/core/model/set/set'
import { BUILT_IN_ONLY } from '../../src/core/model/sound/instruments'
import { parameterNamed } from '../../src/core/model/sound/parameters'
import { onRig } from '../../src/main/app/rig'
import { demoRig, newSetRig, TO_SYNTH, turn } from './controllers'
import { BUILT_IN, read, texts } from './grid-controllers'
import { AMOUNT, mapping, simulateRig, type Rig } from './rig'

const APC = readFileSync('resources/profiles/akai-apc-mini-mk2.knobprofile', 'utf8')
const GRID = readFileSync('resources/profiles/novation-launchpad-x.knobprofile', 'utf8')
const NANO = 'nanoKONTROL2 SLIDER/KNOB'

function plugIn(rig: Rig, input: string, output = input, profiles = BUILT_IN) {
  rig.command({ type: 'midi.profiles', profiles })
  rig.plug([input], ['Synth', output])
}

describe('the built-in profiles', () => {
  test.each([
    [NANO, 'nanoKONTROL2 CTRL', 'B0 10 7F', 'B0 47 7F, B0 47 00', 'B0 47 7F'],
    ['MIDI Mix MIDI 1', undefined, 'B0 10 7F', '90 18 7F, 80 18 7F', '90 18 7F'],
    ['APC MINI', undefined, 'B0 30 7F', '90 3F 7F, 80 3F 7F', '90 3F 03'],
    ['APC mini mk2 Control', undefined, 'B0 30 7F', '90 3F 7F, 80 3F 00', '96 3F 05'],
    ['Launch Control XL', undefined, 'B8 0D 7F', '98 5C 7F, 88 5C 00', '98 5C 3C'],
    ['X-TOUCH MINI', undefined, 'BA 01 7F', '9A 0F 7F, 8A 0F 00', '90 07 01'],
  ])(
    'turn knob 1, arm slot 8 and light its button on %s',
    async (input, output = input, knob, button, light) => {
      const rig = await demoRig()
      rig.command({ type: 'midi.settings', settings: { clipGrid: false } })
      plugIn(rig, input, output)
      rig.play(knob, 0, input)
      expect(rig.engine.channelValue('bass.cutoff')).toBe(18000)
      rig.wait(0.5)
      expect(rig.take(output)).not.toContain(light)
      rig.play(button, 0.2, input)
      expect(rig.phase(8)).toBe('armed')
      expect(rig.take(output)).toContain(light)
    },
  )

  test.each([
    ['APC mini mk2 Notes', '90 38 64'],
    ['MIDIIN2 (APC mini mk2)', '90 38 64'],
    ['APC mini mk2 MIDI 2', '90 38 64'],
    ['Launch Control XL HUI', '98 49 64'],
    ['MIDIIN2 (Launch Control XL)', '98 49 64'],
    ['APC mini mk2 Control', '99 40 64'],
    ['Launch Control XL', '90 49 64'],
  ])('let %s play %s', async (input, note) => {
    const rig = await simulateRig({ midi: { autoAssign: true } })
    plugIn(rig, input)
    rig.play(note, 0.1, input)
    expect([rig.take(), rig.phase()]).toEqual([[note], 'empty'])
  })

  test('light the controller’s first port, not its second', async () => {
    const rig = await demoRig()
    rig.command({ type: 'midi.profiles', profiles: BUILT_IN })
    rig.plug(['APC mini mk2 In'], ['MIDIOUT2 (APC mini mk2)', 'APC mini mk2 Out'])
    rig.wait(1)
    expect([...new Set(rig.sent.map(({ port }) => port))]).toEqual(['APC mini mk2 Out'])
  })

  test.each([
    ['MIDI Mix', '90 1B 7F, 80 1B 7F'],
    ['APC MINI', '90 62 7F, 80 62 7F, 90 56 7F, 80 56 7F'],
    ['APC mini mk2 Control', '90 7A 7F, 80 7A 00'],
    ['X-TOUCH MINI', '90 54 7F, 90 54 00, 90 55 7F, 90 55 00, 9A 20 7F, 8A 20 00'],
  ])(
    'keep the spare buttons of %s silent, and out of a take, until they are learned',
    async (input, presses) => {
      const rig = await simulateRig({ midi: { autoAssign: true, clipGrid: false } })
      plugIn(rig, input)
      rig.command({ type: 'slot.record' })
      rig.play(presses, 0.1, input)
      expect([rig.take(), rig.phase()]).toEqual([[], 'armed'])
      rig.command({ type: 'midi.learn', targets: [{ kind: 'global', action: 'metronome' }] })
      const press = presses.split(', ').slice(0, 2).join(', ')
      for (let round = 0; round < 2; round++) rig.play(press, 1, input)
      expect(rig.engine.set.metronome).toBe(true)
    },
  )

  test('name real parameters, give no control two jobs, and are written as they are read', () => {
    for (const text of texts) {
      const { mappings } = read(text)
      const channels = mappings.flatMap(({ target }) => target.name ?? target.otherwise ?? [])
      expect(channels.filter((name) => !parameterNamed(name, BUILT_IN_ONLY))).toEqual([])
      expect(new Set(mappings.map(({ source, shift }) => JSON.stringify([source, shift]))).size).toBe(
        mappings.length,
      )
      expect(read(writeProfile(read(text)))).toEqual(read(text))
    }
  })

  test('leave an older set as it played, while the user’s own apply to it', async () => {
    const rig = await simulateRig()
    plugIn(rig, NANO)
    rig.play('B0 10 7F', 0, NANO)
    expect(rig.take()).toEqual(['B0 10 7F'])
    plugIn(
      rig,
      NANO,
      NANO,
      BUILT_IN.map((profile) => ({ ...profile, builtIn: false })),
    )
    rig.play('B0 10 7F', 0, NANO)
    expect(rig.values('bass.cutoff')).toEqual([18000])
  })
})

test('a set’s own mapping wins over the profile, light and all, and a set can do without the profile', async () => {
  const rig = await demoRig({ mappings: [mapping(AMOUNT, { port: null, number: 64 })] })
  plugIn(rig, NANO)
  rig.play('B0 40 7F', 0.5, NANO)
  expect([rig.values(), rig.phase()]).toEqual([[1], 'playing'])
  expect(rig.take(NANO).filter((message) => message.startsWith('B0 40'))).toEqual([])
  rig.command({ type: 'midi.settings', settings: { inputsWithoutProfile: [NANO] } })
  rig.play('B0 2A 7F', 0, NANO)
  expect(rig.engine.clock.running).toBe(true)
})

test('a profile sends only to its own controller: lights at once, and values once it is touched', async () => {
  const rig = await newSetRig()
  const mappings = [
    mapping({ kind: 'global', action: 'stop' }, {}, { feedbackPort: 'Synth' }),
    mapping({ kind: 'channel', name: 'delay.feedback' }, { number: 17 }, { feedbackPort: 'Synth' }),
  ]
  const sent = () => new Set(rig.sent.map(({ port, bytes }) => `${port} ${bytes[1]}`))
  plugIn(rig, 'Desk', 'Desk', [{ name: 'Desk', ports: ['desk'], mappings, builtIn: false }])
  rig.wait(1)
  expect(sent()).toEqual(new Set(['Desk 16']))
  rig.play('B0 10 7F, B0 10 00', 1, 'Desk')
  expect(sent()).toEqual(new Set(['Desk 16', 'Desk 17']))
})

test('what is saved for an input is its own mappings over its profile’s, tied to no port', () => {
  const knob = (number: number) => ({ kind: 'knob', number }) as const
  const ofSet = [
    mapping(knob(1)),
    mapping(knob(2), { port: 'Other' }),
    mapping(knob(3), { number: 3 }, { automatic: true }),
  ]
  const ofProfile = [mapping(knob(4), { port: null }), mapping(knob(5), { port: null, number: 5 })]
  expect(mappingsToSave('Box', ofSet, ofProfile)).toEqual([
    mapping(knob(1), { port: null }),
    mapping(knob(5), { port: null, number: 5 }),
    mapping(knob(3), { port: null, number: 3 }),
  ])
})

test.each([
  ['', /empty/],
  [APC.slice(0, 300), /cut short/],
  [APC.replace('knobloop-profile', 'knobloop-set'), /not a controller’s profile/],
  [APC.replace('"version": 2', '"version": 3'), /newer Knobloop/],
  [APC.replace(/"ports": \[.*\]/, '"ports": [" "]'), /ports\[0\] must have at least 1/],
  [APC.replace('"takeover"', '"takeOver"'), /mappings\[8\].takeOver is not a field/],
  [APC.replace('"record"', '"explode"'), /mappings\[9\].target.action must be one of/],
  [APC.replace(/"cc","number":\d+/, '"cc","number":128'), /source.number must be at most 127 for "cc"/],
  [GRID.replace('"count":8', '"count":17'), /repeat\[0\]’s last target.slot must be at most 16/],
  [GRID.replace('"step":-10', '"step":-20'), /mappings\[8\].repeat\[1\] must keep the numbers .* 0 to 127/],
  [GRID.replace('"along":"slot"', '"along":"scene"'), /along is "scene", but the target has no such number/],
  [GRID.replace('0E 01 F7', '0E 01'), /mode.enter\[0\] is wrong: it must be SysEx/],
  [GRID.replace('"queued"', '"waiting"'), /light.colours.*waiting/],
])('bad profile %# is refused with its cause', (text, cause) => {
  expect(() => read(text)).toThrow(cause)
})

test('a new set keeps the user’s mappings, but not those that the first demo left in the settings', () => {
  const { knobs, midi } = emptySet()
  const left = knobs.map((target, index) =>
    mapping(target, { port: null, midiChannel: null, number: 16 + index }),
  )
  const set = onRig(freshSet(), { midi, mappings: [...left, mapping(AMOUNT)] })
  expect([set.mappings, set.midi.autoAssign]).toEqual([[mapping(AMOUNT)], true])
})

describe('a profile’s faders', () => {
  const levels = (rig, ...ids) => ids.map((id) => rig.engine.channelValue(`${id}.level`))

  test.each([
    [NANO, 0xb0, 1],
    ['MIDI Mix MIDI 1', 0xb0, 23],
    ['Launch Control XL', 0xb8, 78],
  ])(
    'on %s are the built-in instruments’, and each slot’s once the set has others',
    async (port, status, second) => {
      const rig = await newSetRig()
      plugIn(rig, port)
      turn(rig, second, [127, 0], 0.2, { status, port })
      expect(levels(rig, 'bass')).toEqual([-60])
      rig.command({ type: 'instrument.choose', slot: 2, sound: { type: 'pad' } })
      turn(rig, second, [0, 127], 0.2, { status, port })
      expect(levels(rig, 'bass', 'pad2', 'keys')).toEqual([-60, 6, 0])
    },
  )

  test('send volume to a slot that plays to a port, whichever slot is selected', async () => {
    const rig = await newSetRig({ instruments: [{ id: 'sub', type: 'bass' }] })
    plugIn(rig, NANO)
    rig.command({ type: 'slot.update', slot: 3, settings: { destination: { ...TO_SYNTH, midiChannel: 5 } } })
    turn(rig, 2, [127, 0], 0.2, { port: NANO })
    rig.wait(0.1)
    expect(rig.take('Synth').at(-1)).toBe('B4 07 00')
  })
})
