import fc from 'fast-check'
import { DEFAULT_OPTIONS } from '../../src/core/looping/looper/playback'
import { emptyControlLane } from '../../src/core/model/pattern/curves'
import { heardCurve } from '../../src/core/model/pattern/heard-curve'
import { addNotes, emptyNoteLane } from '../../src/core/model/pattern/notes'
import { FIRST_PASS } from '../../src/core/model/pattern/passes'
import { emptySet } from '../../src/core/model/set/set'
import { round, simulate } from '../support/engine'
import { handCurve } from './hand-model'

export const cc = (number) => ({ kind: 'cc', midiChannel: 1, number })
export const FREE_CHANNEL = { kind: 'channel', name: 'wobble' }

export const curveOf = (points) => ({
  times: Float64Array.from(points, ([time]) => time),
  values: Float64Array.from(points, ([, value]) => value),
})

/** Four beats of a shape, read 50 times a beat. */
export const drawn = (shape) =>
  curveOf(
    Array.from({ length: 200 }, (_, index) => [index / 50, Math.round(shape(index / 50))]).filter(
      ([, value], index, all) => value !== all[index - 1]?.[1],
    ),
  )

/** It rises from 0 for half a beat to `height` at `beat`, and falls for another. */
export const peak = (beat, height = 120) =>
  drawn((time) => height * Math.max(0, 1 - 2 * Math.abs(((time - beat + 6) % 4) - 2)))

export function lane([own, ...takes], settings = {}, target = cc(74)) {
  const empty = emptyControlLane(target, own.values.at(-1))
  return { ...empty, ...own, takes, settings: { ...empty.settings, ...settings } }
}

export const notesAt = (beats, pitch = 36) =>
  addNotes(
    emptyNoteLane(1, null),
    beats.map((time) => ({ time, duration: 0.1, pitch, velocity: 100, release: 0 })),
  )

export const bar = (...lanes) => ({ unit: 'beats', length: 4, window: null, lanes })

export const heardOn = (one, pass = {}, shaping = {}) =>
  heardCurve(bar(one), one, { ...DEFAULT_OPTIONS, bpm: 60, ...shaping }, { ...FIRST_PASS, ...pass })

/** Slots that play, each a pattern or some settings with one, at 60 BPM so that a beat is a second. */
export function setOf(loops, fields = {}) {
  const slots = emptySet().slots.map((slot, index) => {
    const loop = loops[index]?.lanes ? { pattern: loops[index] } : loops[index]
    return loop ? { ...slot, sync: 4, playing: true, ...loop } : slot
  })
  return { ...emptySet(), tempo: 60, slots, ...fields }
}

export async function playing(loops, fields = {}) {
  const sim = await simulate(setOf(loops, fields))
  sim.at(0, 'transport.play')
  return sim
}

/** What the loops send on a CC from `start` to `end`, as [time, value]. */
export function sentOn(sim, start, end, number = 74) {
  sim.until(Math.max(end, sim.engine.clock.now))
  return sim.events
    .filter(
      ({ type, from, bytes }) =>
        type === 'midi' && from !== 'input' && bytes[0] === 0xb0 && bytes[1] === number,
    )
    .map(({ time, bytes }) => [round(time), bytes[2]])
    .filter(([time]) => time >= start && time < end)
}

export const heldAt = (points, time) => points.findLast(([at]) => at <= time)?.[1]
export const highest = (points) => points.reduce((most, point) => (point[1] > most[1] ? point : most))
export const largestStep = (points) =>
  Math.max(...points.slice(1).map(([, value], index) => Math.abs(value - points[index][1])))

export const handCurves = fc
  .tuple(fc.integer({ min: 1, max: 1e6 }), fc.integer({ min: 0, max: 39 }))
  .map(([seed, start]) => handCurve(seed, 4, { start: start / 10 }))

/** Also what no hand would play: a few leaps, some of them at one instant. */
export const anyCurves = fc.oneof(
  handCurves,
  fc
    .array(fc.tuple(fc.integer({ min: 0, max: 15 }), fc.integer({ min: 0, max: 127 })), {
      minLength: 1,
      maxLength: 12,
    })
    .map((points) => curveOf(points.map(([step, value]) => [step / 4, value]).sort((a, b) => a[0] - b[0]))),
)
