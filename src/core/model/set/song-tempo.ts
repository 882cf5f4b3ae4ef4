// The tempo of a song from beat to beat. The player, a start from the middle and the exports all reckon with it.
import { SAME_TIME } from '../../time/timer-queue'
import { interpolate } from '../../util/numbers'
import { beatsPerBar, type KnobSet } from './set'

/** A gliding tempo changes on each sixteenth, which a MIDI file can hold exactly. */
const STEP_BEATS = 1 / 4

export interface TempoGlide {
  readonly from: number
  readonly to: number
  readonly startBeat: number
  readonly beats: number
}

export function tempoAt({ from, to, startBeat, beats }: TempoGlide, beat: number): number {
  const elapsed = Math.floor((beat - startBeat + SAME_TIME) / STEP_BEATS) * STEP_BEATS
  return elapsed >= beats ? to : Math.round(interpolate(from, to, elapsed / beats) * 100) / 100
}

/** The beat of its next change after `beat`; Infinity once it has arrived. */
export function nextTempoStep({ startBeat, beats }: TempoGlide, beat: number): number {
  const steps = Math.floor((beat - startBeat + SAME_TIME) / STEP_BEATS)
  return steps * STEP_BEATS >= beats ? Infinity : startBeat + (steps + 1) * STEP_BEATS
}

/** The tempo's glides through a song, in order. The first stands for the tempo before any scene has one. */
export function songTempos({ song, scenes, signature, songStart, tempo }: KnobSet): TempoGlide[] {
  const first = songStart.tempo ?? tempo
  const glides = [{ from: first, to: first, startBeat: 0, beats: 0 }]
  let startBeat = 0
  for (const part of song) {
    const { tempo: to, glide: beats = 0 } = scenes[part.scene - 1]!
    const from = tempoAt(glides.at(-1)!, Math.max(0, startBeat - 1e-6))
    if (to !== undefined) glides.push({ from, to, startBeat, beats })
    startBeat += part.bars * beatsPerBar(signature)
  }
  return glides
}

export function secondsUntil(glides: readonly TempoGlide[], end: number): number {
  let seconds = 0
  glides.forEach((glide, index) => {
    const until = Math.min(end, glides[index + 1]?.startBeat ?? end)
    for (let beat = glide.startBeat; beat < until;) {
      const next = Math.min(until, nextTempoStep(glide, beat))
      seconds += ((next - beat) * 60) / tempoAt(glide, beat)
      beat = next
    }
  })
  return seconds
}
