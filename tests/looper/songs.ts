import { PatternBuilder } from '../../src/core/model/pattern/build'
import { EMPTY_CLIP } from '../../src/core/model/set/clips'
import { emptySet } from '../../src/core/model/set/set'
import { EMPTY_SLOT } from '../../src/core/model/set/slot'
import { hex, round, simulate } from '../support/engine'
import { perform } from './playing'

export const channel = (name) => ({ kind: 'channel', name })
export const cc = (number) => ({ kind: 'cc', port: 'Synth', midiChannel: 1, number })
export const PROGRAM = { kind: 'program', port: 'Synth', midiChannel: 1 }
export const TO_SYNTH = { kind: 'port', port: 'Synth', midiChannel: null }
export const launch = (scene) => ({ type: 'scene.launch', scene })
export const turn = (target, value) => ({ type: 'hand.control', target, value })

/** `notes` are [time, pitch, duration], and `moves` are [time, target, value]. */
export function loop(length, notes, moves = [], unit = 'beats') {
  const gestures = [
    ...moves.map(([time, target, value]) => [time, { type: 'control', target, value }]),
    ...notes.flatMap(([time, pitch, duration = 0.25]) => [
      [time, { type: 'noteOn', midiChannel: 1, pitch, velocity: 100 }],
      [time + duration, { type: 'noteOff', midiChannel: 1, pitch, velocity: 0 }],
    ]),
  ]
  const builder = new PatternBuilder(() => undefined)
  for (const [time, gesture] of gestures.sort((a, b) => a[0] - b[0])) builder.add(time, gesture)
  return builder.finish(unit, length)
}

/** A bar for each pitch, with that note on its downbeat. */
export const barsOf = (...pitches) =>
  loop(
    4 * pitches.length,
    pitches.map((pitch, bar) => [4 * bar, pitch]),
  )

export function track([pattern, ...others], settings = {}) {
  const otherClips = Object.fromEntries(
    others.map((each, index) => [index + 2, { ...EMPTY_CLIP, pattern: each }]),
  )
  return { ...EMPTY_SLOT, pattern, otherClips, sync: pattern.unit === 'beats' ? 4 : 0, ...settings }
}

export const tracks = (...filled) => [...filled, ...emptySet().slots.slice(filled.length)]

/** At 120 BPM a bar is 2 s. Slot 1 has the clips 10 11 12 and 20 21, and slot 2 the clip 30 31. */
export function piece(changes = [], fields = {}) {
  const scenes = [
    { name: 'Intro', slots: [1] },
    { name: 'Verse', slots: [1, 2] },
    { name: 'Chorus', slots: [1, 2], clips: [2, 1] },
  ]
  return {
    slots: tracks(track([barsOf(10, 11, 12), barsOf(20, 21)]), track([barsOf(30, 31)])),
    scenes: scenes.map((scene, index) => ({ ...scene, ...changes[index] })),
    song: [1, 2, 3].map((scene) => ({ scene, bars: 2 })),
    ...fields,
  }
}

export async function playing(fields, steps) {
  return perform(await simulate(fields), steps)
}

/** The pitches that begin together, such as '12+30 10+31'. */
export function chords(sim, start, end) {
  const notes = sim.heard(start, end).filter(([, message]) => message.startsWith('9'))
  const at = (time) =>
    notes.flatMap(([each, message]) => (each === time ? parseInt(message.slice(3, 5), 16) : []))
  return [...new Set(notes.map(([time]) => time))].map((time) => at(time).sort().join('+')).join(' ')
}

export function valueAt(sim, time, name = 'bass.cutoff') {
  sim.until(time)
  return sim.engine.channelValue(name)
}

export const sentTo = (sim, port = 'Synth') =>
  sim.sent.filter((each) => each.port === port).map(({ time, bytes }) => [round(time), hex(bytes)])
