import { parseMidi } from 'midi-file'
import { describe, expect, it } from 'vitest'
import { writeMidiFile } from '../../src/core/engine/export/midi-file'
import { readDocument } from '../../src/core/formats/open'
import { laneKey } from '../../src/core/model/pattern/pattern'
import { equalDivision } from '../../src/core/model/sound/tuning'
import { openSet, setJson } from '../formats/support'
import { simulate } from '../support/engine'

const notes = (times = [0], midiChannel = 1) => ({
  kind: 'notes',
  midiChannel,
  times,
  durations: times.map(() => 0.5),
  pitches: times.map(() => 57),
})
const curve = (target, values, first = 0) => ({
  kind: 'control',
  target,
  times: values.map((_, index) => first + index),
  values,
})
const slot = (instrument, ...lanes) => ({
  playing: true,
  destination: { instrument },
  pattern: { unit: 'beats', length: 4, lanes },
})
const setOf = (fields) => openSet(setJson({ version: 3, ...fields }))
const rpn = (number, value, midiChannel = 1) => ({
  instrument: 'bass',
  target: { kind: 'rpn', midiChannel, number },
  value,
})

/** Plays the file to a General MIDI synthesiser's channels, and gives their state at each note. */
async function heard(set, source = { kind: 'set' }, seconds?) {
  const written = await writeMidiFile(set, source, seconds)
  const bytes = Buffer.concat(written.chunks)
  const events = parseMidi(bytes).tracks.flatMap((track) => {
    let tick = 0
    return track.map((event) => ({ ...event, tick: (tick += event.deltaTime) }))
  })
  const channels = Array.from({ length: 16 }, (_, index) => ({ channel: index + 1 }))
  const played = []
  for (const event of events.sort((a, b) => a.tick - b.tick)) {
    const state = channels[event.channel]
    if (event.type === 'noteOn') played.push({ ...state, key: event.noteNumber })
    else if (event.type === 'programChange') state.program = event.programNumber
    else if (event.type === 'pitchBend') state.bend = event.value
    else if (event.controllerType === 6) state[`rpn${state.cc100}`] = event.value
    else if (event.type === 'controller') state[`cc${event.controllerType}`] = event.value
  }
  return { played, bytes, events, notes: written.notes }
}

describe('the controls that were set before a take', () => {
  const set = setOf({
    slots: [slot('keys', notes([1])), slot('bass', notes())],
    controllers: [rpn(0, 12), rpn(0, 7, 5)],
    scenes: [{ name: 'A', slots: [1, 2] }],
    song: [{ scene: 1, bars: 1 }],
  })

  it.each([{ kind: 'set' }, { kind: 'slot', slot: 2 }, { kind: 'scene', scene: 1 }, { kind: 'song' }])(
    'are in the file of %j, on their instrument’s channel alone',
    async (source) => {
      const { played, events } = await heard(set, source)
      expect(played[0]).toMatchObject({ program: 38, rpn0: 12 })
      expect(events.filter(({ controllerType }) => controllerType === 6)).toHaveLength(1)
    },
  )

  it('are in a performance, and in a loop, with the pedal and the bend that were held', async () => {
    const sim = await simulate()
    for (const message of ['B0 65 00', 'B0 64 00', 'B0 06 0C', 'B0 40 7F', 'E0 7F 7F']) sim.midi(0, message)
    sim.at(1, { type: 'performance.record', on: true })
    sim.at(1, { type: 'slot.record', slot: 1 })
    sim.midi(1.5, '90 39 64')
    sim.midi(2, '80 39 00')
    sim.midi(2.5, 'E0 00 40')
    sim.at(3, { type: 'slot.record', slot: 1 })
    sim.at(3, { type: 'performance.record', on: false })
    sim.engine.flush()
    for (const source of [
      { kind: 'performance', id: 1 },
      { kind: 'slot', slot: 1 },
    ])
      expect((await heard(sim.engine.set, source)).played[0]).toMatchObject({
        rpn0: 12,
        cc64: 127,
        bend: 8191,
      })
  })

  it('give way to what another track plays on the first beat', async () => {
    const wheel = { kind: 'cc', midiChannel: 1, number: 1 }
    const slots = [slot('bass', curve(wheel, [90])), slot('bass', notes())]
    const controllers = [{ instrument: 'bass', target: wheel, value: 5 }]
    expect((await heard(setOf({ slots, controllers }))).played).toMatchObject([{ cc1: 90 }])
  })

  it('set up an MPE zone, and state its bend range on each member', async () => {
    const slots = [slot('keys', notes([3])), slot('bass', notes([0], 2), notes([1], 3))]
    const { played, events } = await heard(setOf({ slots, controllers: [rpn(6, 3)] }))
    expect(played).toMatchObject([
      { channel: 2, rpn0: 48 },
      { channel: 3, rpn0: 48 },
      { channel: 4, program: 4 },
    ])
    expect(events.find(({ controllerType }) => controllerType === 6)).toMatchObject({ channel: 0, value: 3 })
  })
})

describe('a strip of the mixer', () => {
  const channels = { 'bass.level': -18, 'bass.pan': -100, 'bass.reverb': 50, 'bass.delay': 100 }

  it('becomes volume, pan and sends, which do not come back as lanes', async () => {
    const { played, bytes } = await heard(setOf({ slots: [slot('bass', notes())], channels }))
    expect(played).toMatchObject([{ program: 38, cc7: 45, cc10: 1, cc91: 64, cc94: 127 }])
    const { pattern, song } = readDocument(bytes, 'a.mid', { split: true, generalMidi: 'ifChosen' })
    expect([pattern.lanes.map(laneKey), song.parts[0].instrument]).toEqual([['notes:1'], 'bass'])
  })

  it('follows a gesture from any slot, on top of the volume that is played', async () => {
    const slots = [
      slot('keys', notes([3]), curve({ kind: 'channel', name: 'bass.level' }, [-12, -60], 1)),
      slot('bass', notes([0.5, 1.5, 2.5]), curve({ kind: 'cc', midiChannel: 1, number: 7 }, [100])),
    ]
    expect((await heard(setOf({ slots }))).played.map(({ cc7 }) => cc7)).toEqual([100, 50, 0, 127])
  })

  it.each(['bass.stripMute', 'keys.stripSolo'])('is silenced by %s', async (name) => {
    const set = setOf({ slots: [slot('keys', notes()), slot('bass', notes())], channels: { [name]: 1 } })
    expect((await heard(set)).played.map(({ cc7 }) => cc7)).toEqual([127, 0])
  })
})

describe('an instrument', () => {
  it('of any type has a program, and only a kit has channel 10', async () => {
    const instruments = [
      { id: 'own', type: 'soundFont', file: 'a.sf2', bank: 8, program: 30 },
      { id: 'hits', type: 'sampler' },
    ]
    const slots = ['keys', 'bass', 'pad', 'drums', 'own', 'hits'].map((id) => slot(id, notes([0], 10)))
    const { played } = await heard(setOf({ instruments, slots, channels: { 'own.tune': -12 } }))
    expect(played.map(({ channel, program }) => `${channel} ${program}`).join()).toBe(
      '1 4,2 38,3 89,10 0,4 30,5 0',
    )
    expect(played[4]).toMatchObject({ cc0: 8, rpn2: 52 })
  })

  it('changes its program where a performance changed its sound', async () => {
    const sound = (program) => [{ id: 'lead', type: 'soundFont', program }]
    const kinds = [
      { type: 'midi', to: { kind: 'instrument', instrument: 'lead' }, size: 3 },
      { type: 'instruments', instruments: sound(73) },
    ]
    const performance = {
      id: 1,
      seconds: 3,
      start: { values: {}, bpm: 120, tuning: null, instruments: sound(40) },
      kinds,
      times: [0.5, 1, 2],
      kindIndices: [0, 1, 0],
      numbers: [0x90, 60, 90, 0x90, 62, 90],
    }
    const { played } = await heard(setOf({ performances: [performance] }), { kind: 'performance', id: 1 })
    expect(played.map(({ program }) => program)).toEqual([40, 73])
  })

  it('that has to share a channel is named', async () => {
    const slots = [slot('drums', notes()), slot('kit', notes())]
    const { notes: told } = await heard(setOf({ instruments: [{ id: 'kit', type: 'drums' }], slots }))
    expect(told).toContain('No MIDI channel of their own was left for: kit.')
  })
})

it('a tuning retunes the keys of all but kits, and a script’s note keeps its frequency', async () => {
  const slots = [slot('keys', notes()), slot('drums', notes())]
  const set = { ...setOf({ slots, script: `schedule('pad', 1, 0.5, 1, 440)` }), tuning: equalDivision(24) }
  const { played, events } = await heard(set)
  expect(played.map(({ key, rpn3 }) => [key, rpn3])).toEqual([
    [57, 0],
    [57, undefined],
    [78, 0],
  ])
  const data = [...events.find(({ type }) => type === 'sysEx').data]
  expect([...data.slice(0, 6), ...data.slice(6 + 4 * 57, 10 + 4 * 57)]).toEqual([
    127, 127, 8, 2, 0, 64, 57, 58, 64, 0,
  ])
})
