// Takes a slot into the waiting state. reflexes.ts carries out the cue when its line comes.
import { cycleOf } from '../../model/pattern/motion'
import { JUST_EARLY } from '../../model/pattern/touch'
import { beatsPerBar } from '../../model/set/set'
import { lateAllowance, lineAimedAt, lineAtOrAfter } from '../../time/grid'
import { travelNow } from '../looper/playhead'
import { updateLooper } from './follow-set'
import { travelInPhase } from './phase'
import { entryAt, motionFrom, placeAtPlayer, plan, startPlayer } from './placement'
import { atClip, RestingClip } from './resting-clip'
import type { Slot } from './slot'
import { IDLE, isLeadingIn, playingState, wantsOverdub, type Cue } from './slot-state'

/**
 * Waits for the line that the musician aimed at, by default to play from the top. If that has just passed, the cue is
 * due at once. A pattern that waits to be loaded stays in the cue.
 */
export function cueOn(slot: Slot, grid: Cue['grid'], cue: Partial<Cue> = {}): void {
  const [overdub, load] = [wantsOverdub(slot.state), slot.cue?.load ?? null]
  const { beat = lineOfPress(slot, grid, cue.clip), inPhase = false } = cue
  const travel = inPhase
    ? travelInPhase(atClip(slot, cue.clip ?? slot.settings.clip), beat)
    : (cue.travel ?? 0)
  wait(slot, { grid, clip: null, plays: true, overdub, load, ...cue, beat, travel, inPhase })
}

/** `clip` is the one that is to come in there. */
export function lineOfPress(slot: Slot, grid: Cue['grid'], clip: number | null = null): number {
  const { clock } = slot.environment
  const pressed = clock.beatAt(clock.inputTime)
  if (grid === 'loop') return endOfPass(slot, pressed - lateAllowance(slot.settings.sync))
  const step = stepOf(slot, grid, clip)
  return step > 0 ? lineAimedAt(pressed, step) : clock.beat
}

/** Finds the cue's line again, after the grid has changed or the beat has jumped. */
export function findCueLine(slot: Slot): void {
  const { cue } = slot
  if (!cue) return
  const [{ beat }, step] = [slot.environment.clock, stepOf(slot, cue.grid, cue.clip)]
  const line = cue.grid === 'loop' ? endOfPass(slot, beat) : step > 0 ? lineAtOrAfter(beat, step) : beat
  cueOn(slot, cue.grid, { ...cue, beat: line })
}

/** A slot that plays, and was waiting to stop, to swap or to start again, just goes on. One that waits for a pattern will play it. */
export function carryOn(slot: Slot): void {
  const { cue } = slot
  if (!cue) return
  if (cue.load) return wait(slot, { ...cue, clip: null, plays: true })
  if (!slot.looper.playing) return slot.enter(IDLE)
  slot.enter(playingState(cue.overdub))
  placeAtPlayer(slot)
}

/** How many beats ahead of its line a cued loop has to start: to play its lead-in, or to overdub one. */
export function cueLeadInBeats(slot: Slot, { clip, plays, load, travel, overdub }: Cue): number {
  const hasBegun = clip ? slot.nextDeck : slot.looper.playing
  if (!plays || load || hasBegun) return 0
  const coming = atClip(slot, clip ?? slot.settings.clip)
  const { pattern, speed } = coming.settings
  const ahead =
    Math.max(entryAt(coming, travel).leadIn, overdub && !clip ? JUST_EARLY[pattern!.unit] : 0) / speed
  return pattern!.unit === 'beats' ? ahead : (ahead * slot.environment.clock.tempo) / 60
}

export function playCueLeadIn(slot: Slot, cue: Cue): void {
  const { clip, beat, travel, since } = cue
  if (!clip) {
    startPlayer(slot, motionFrom(slot, beat, travel), cue.rank, entryAt(slot, travel, since))
    return slot.enter({ name: 'waiting', cue, isLeadingIn: true })
  }
  // The present clip plays on until the line, so the next begins on a deck of its own.
  const deck = slot.newDeck(clip)
  const coming = new RestingClip(slot, clip, deck)
  updateLooper(coming, coming.pattern)
  deck.output.rank = slot.environment.ranks.of(cue.rank!)
  deck.output.soften()
  deck.looper.restartAlong(motionFrom(coming, beat, travel), entryAt(coming, travel, since))
  slot.enter({ name: 'waiting', cue, next: { clip, deck } })
}

function wait(slot: Slot, cue: Cue): void {
  if (isLeadingIn(slot.state)) slot.looper.stop()
  slot.enter({ name: 'waiting', cue })
  if (cue.load || cue.clip || !cue.plays) return
  slot.update({ playing: true })
  plan(slot, motionFrom(slot, cue.beat, cue.travel))
}

/** In beats, or 0 for at once. A swap keeps to the grid unless both clips are free. */
function stepOf(slot: Slot, grid: Cue['grid'], clip: number | null): number {
  if (grid === 'bar') return beatsPerBar(slot.environment.store.set.signature)
  const sync = slot.settings.sync || atClip(slot, clip ?? slot.settings.clip).settings.sync
  return grid === 'beat' ? Math.min(sync, 1) : sync
}

/** The first beat from `beat` on at which a pass ends. */
function endOfPass({ looper, settings, environment: { clock } }: Slot, beat: number): number {
  const { motion } = looper.player
  if (!motion) return clock.beat
  const cycle = cycleOf(settings.pattern!, settings.direction)
  const passes = Math.ceil(travelNow(clock, motion, clock.timeOfBeat(beat)) / cycle - 1e-6)
  const end = motion.at + (passes * cycle - motion.travel) / motion.speed
  return motion.unit === 'beats' ? end : clock.beatAt(end)
}
