import { clamp } from '../../util/numbers'

/** Link counts time in microseconds, and beats in millionths. */
export const MICRO = 1e6
export const MIN_LINK_TEMPO = 20
export const MAX_LINK_TEMPO = 999

/** The line that ties a session's beats to its time. All three are whole numbers, as on the wire. */
export interface LinkTimeline {
  readonly microsPerBeat: number
  /** Of two timelines in one session, the one anchored at the later beat wins. */
  readonly microBeat: number
  readonly micros: number
}

/** The last start or stop in a session. */
export interface StartStop {
  readonly playing: boolean
  /** Where it takes effect. */
  readonly microBeat: number
  /** The session's time at which it was decided. The latest wins. */
  readonly micros: number
}

export const NEVER_STARTED: StartStop = { playing: false, microBeat: 0, micros: 0 }

export function microsPerBeat(bpm: number): number {
  return Math.round((60 * MICRO) / clamp(bpm, MIN_LINK_TEMPO, MAX_LINK_TEMPO))
}

/** The shortest number that means this tempo: 618,557 µs a beat is 97, not 96.99995. */
export function tempoOf(timeline: LinkTimeline): number {
  const exact = (60 * MICRO) / timeline.microsPerBeat
  const candidates = [0, 1, 2, 3].map((places) => Number(exact.toFixed(places)))
  return candidates.find((bpm) => microsPerBeat(bpm) === timeline.microsPerBeat) ?? exact
}

export function microBeatAt(timeline: LinkTimeline, micros: number): number {
  return timeline.microBeat + ((micros - timeline.micros) * MICRO) / timeline.microsPerBeat
}

/** Changes the tempo at `micros`, or just after the old anchor if that is later, since the later anchor wins. */
export function withTempo(timeline: LinkTimeline, bpm: number, micros: number): LinkTimeline {
  const microBeat = Math.max(Math.round(microBeatAt(timeline, micros)), timeline.microBeat + 1)
  const sinceAnchor = ((microBeat - timeline.microBeat) * timeline.microsPerBeat) / MICRO
  return { microsPerBeat: microsPerBeat(bpm), microBeat, micros: Math.round(timeline.micros + sinceAnchor) }
}
