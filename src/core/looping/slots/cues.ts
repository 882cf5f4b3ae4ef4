// Takes a slot into the waiting state. transitions.ts carries out the cue when its line comes.
import { JUST_EARLY } from '../../model/pattern/touch'
import { beatsPerBar } from '../../model/set/set'
import { lineAimedAt, lineAtOrAfter } from '../../time/grid'
import { travelInPhase } from './phase'
import { entryAt, motionFrom, placeAtPlayer, plan, startPlayer } from './placement'
import { atClip } from './resting-clip'
import type { Slot } from './slot'
import { isLeadingIn, playingState, wantsOverdub, type Cue } from './slot-state'

/**
 * Waits for the line that the musician aimed at, by default to play from the top. If that has just passed, the cue is
 * due at once. A pattern that waits to be loaded stays in the cue.
 */
export function cueOn(slot: Slot, grid: Cue['grid'], cue: Partial<Cue> = {}): void {
  const [overdub, load] = [wantsOverdub(slot.state), slot.cue?.load ?? null]
  const { beat = lineOfPress(slot, grid), inPhase = false } = cue
  const travel = inPhase
    ? travelInPhase(atClip(slot, cue.clip ?? slot.settings.clip), beat)
    : (cue.travel ?? 0)
  wait(slot, { grid, clip: null, plays: true, overdub, load, ...cue, beat, travel, inPhase })
}

export function lineOfPress(slot: Slot, grid: Cue['grid']): number {
  const { clock } = slot.environment
  const step = stepOf(slot, grid)
  return step > 0 ? lineAimedAt(clock.beatAt(clock.inputTime), step) : clock.beat
}

/** Finds the cue's line again, after the grid has changed or the beat has jumped. */
export function findCueLine(slot: Slot): void {
  const { cue } = slot
  if (!cue) return
  const [{ beat }, step] = [slot.environment.clock, stepOf(slot, cue.grid)]
  cueOn(slot, cue.grid, { ...cue, beat: step > 0 ? lineAtOrAfter(beat, step) : beat })
}

/** A slot that plays, and was waiting to stop or to start again, just goes on. One that waits for a pattern will play it. */
export function carryOn(slot: Slot): void {
  const { cue } = slot
  if (!cue) return
  if (cue.load) return wait(slot, { ...cue, plays: true })
  slot.enter(playingState(cue.overdub))
  placeAtPlayer(slot)
}

/** How many beats ahead of its line a cued loop has to start: to play its lead-in, or to overdub one. */
export function cueLeadInBeats(slot: Slot, { plays, load, travel, overdub }: Cue): number {
  if (!plays || load || slot.looper.playing) return 0
  const { pattern, speed } = slot.settings
  const ahead = Math.max(entryAt(slot, travel).leadIn, overdub ? JUST_EARLY[pattern!.unit] : 0) / speed
  return pattern!.unit === 'beats' ? ahead : (ahead * slot.environment.clock.tempo) / 60
}

export function playCueLeadIn(slot: Slot, cue: Cue): void {
  startPlayer(
    slot,
    motionFrom(slot, cue.beat, cue.travel),
    undefined,
    entryAt(slot, cue.travel, cue.isUnderWay),
  )
  slot.enter({ name: 'waiting', cue, isLeadingIn: true })
}

function wait(slot: Slot, cue: Cue): void {
  if (isLeadingIn(slot.state)) slot.looper.stop()
  slot.enter({ name: 'waiting', cue })
  if (cue.load || cue.clip || !cue.plays) return
  slot.update({ playing: true })
  plan(slot, motionFrom(slot, cue.beat, cue.travel))
}

function stepOf({ environment: { store }, settings }: Slot, grid: Cue['grid']): number {
  return grid === 'bar' ? beatsPerBar(store.set.signature) : settings.sync
}
