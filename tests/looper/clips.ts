import { PatternBuilder } from '../../src/core/model/pattern/build'
import { EMPTY_CLIP } from '../../src/core/model/set/clips'
import { emptySet } from '../../src/core/model/set/set'
import { EMPTY_SLOT } from '../../src/core/model/set/slot'
import { simulate } from '../support/engine'
import { pitches } from './playing'

export const CC74 = { kind: 'cc', midiChannel: 1, number: 74 }

/** `notes` are [beat, pitch, length], and `moves` are [beat, target, value]. */
export function patternOf(length, notes, moves = [], unit = 'beats') {
  const builder = new PatternBuilder(() => undefined)
  const steps = [
    ...moves.map(([at, target, value]) => [at, { type: 'control', target, value }]),
    ...notes.flatMap(([at, pitch, duration = 0.5]) => [
      [at, { type: 'noteOn', midiChannel: 1, pitch, velocity: 100 }],
      [at + duration, { type: 'noteOff', midiChannel: 1, pitch, velocity: 0 }],
    ]),
  ]
  for (const [at, gesture] of steps.sort((a, b) => a[0] - b[0])) builder.add(at, gesture)
  return builder.finish(unit, length)
}

/** One note in each bar, rising from that pitch. */
export const rising = (pitch, bars = 4) =>
  patternOf(
    4 * bars,
    Array.from({ length: bars }, (_, bar) => [4 * bar, pitch + bar]),
  )

/** A slot whose first clip plays. Each clip is a pattern, a clip's fields, or null. */
export function slotOf([first, ...others], settings = {}) {
  const clipOf = (given) => ({ ...EMPTY_CLIP, ...(given.lanes ? { pattern: given } : given) })
  const otherClips = Object.fromEntries(
    others.flatMap((each, index) => (each ? [[index + 2, clipOf(each)]] : [])),
  )
  const clip = clipOf(first)
  return {
    ...EMPTY_SLOT,
    ...clip,
    otherClips,
    sync: clip.pattern.unit === 'beats' ? 4 : 0,
    playing: true,
    ...settings,
  }
}

/** Plays the slots from time 0 at 120 BPM, so a bar lasts 2 s. */
export async function playingSlots(slots, fields = {}) {
  const sim = await simulate({
    ...fields,
    slots: emptySet().slots.map((empty, index) => slots[index] ?? empty),
  })
  sim.at(0, 'transport.play')
  return sim
}

export const launch = (clip, slot = 1) => ({ type: 'clip.launch', slot, clip })

/** Such as '0:30 2:31'. */
export const tune = (sim, start, end) =>
  pitches(sim.heard(start, end))
    .map((note) => note.join(':'))
    .join(' ')
