// What each event does to a slot, in whatever state it is: the rows of the table in docs/looping.md.
import type { Gesture } from '../../model/pattern/gesture'
import type { Motion } from '../../model/pattern/motion'
import type { Joining, LoopId } from '../../model/set/history'
import type { SlotData } from '../../model/set/slot'
import { SAME_TIME, type Timer } from '../../time/timer-queue'
import { UserError } from '../../util/user-error'
import { carryOn, cueLeadInBeats, cueOn, lineOfPress, playCueLeadIn } from './cues'
import { editSlot, patternAndSync, storeNewPattern } from './edits'
import { playsAlong, travelInPhase } from './phase'
import { entryAt, entryUnderWay, launch, motionFrom, place, plan, startPlayer, stopPlayer } from './placement'
import { RestingClip } from './resting-clip'
import { Slot, type SlotEnvironment } from './slot'
import { IDLE, isLeadingIn, playingState, wantsOverdub, withOverdub } from './slot-state'
import type { AfterTake, Cue, Load } from './slot-state'
import { addToTake, continueTake, endTake, newTake, playTakeLeadIn, publishTake } from './takes'

export function createSlot(id: LoopId, environment: SlotEnvironment): Slot {
  const slot = new Slot(id, environment, startTimers)
  slot.looper.player.ended.listen(() => (slot.cue?.plays ? slot.looper.stop() : stop(slot)))
  slot.looper.overdubbed.listen((pattern, step) =>
    step ? editSlot(slot, 'Overdub', { pattern }, step) : slot.update({ pattern }),
  )
  return slot
}

export function arm(slot: Slot, withScript = false): void {
  cutTake(slot, 'stop')
  const replaced = slot.cue?.load ? null : slot.playhead
  stop(slot)
  slot.withScript = withScript
  slot.enter({ name: 'armed', take: newTake(slot), step: { replaced } })
}

/** Adds a note or a move to the take or the overdub, if there is one. */
export function record(slot: Slot, played: Gesture, time = slot.environment.clock.now): void {
  const gesture = slot.transposer.toStored(played)
  if (slot.take) addToTake(slot, slot.take, gesture, time)
  else slot.looper.watch(gesture, time)
}

/** A synced take ends on the nearest grid line, and records on if that is still ahead. */
export function closeTake(slot: Slot, afterwards: AfterTake): void {
  const { state } = slot
  const { sync } = slot.settings
  if (!('endBeat' in state) || sync === 0) return cutTake(slot, afterwards)
  const { take } = state
  const nearest = take.origin! + Math.max(1, Math.round(take.elapsed / sync)) * sync
  const endBeat = state.name === 'closing' ? state.endBeat : Math.min(nearest, state.endBeat ?? Infinity)
  slot.enter({ name: 'closing', take, endBeat, afterwards })
  if (endBeat <= slot.environment.clock.beat + SAME_TIME) cutTake(slot, afterwards)
  else publishTake(slot)
}

/** Ends a take at once, and keeps all of it. */
export function cutTake(slot: Slot, afterwards: AfterTake): void {
  if (!endTake(slot)) return
  if (afterwards === 'stop') return stop(slot)
  play(slot)
  setOverdub(slot, afterwards === 'overdub')
}

/** Plays a free loop now from its top, and a synced one from a line of its grid. */
export function play(slot: Slot, from = slot.settings.launch): void {
  const { state, settings } = slot
  const { clock } = slot.environment
  if (slot.take) return closeTake(slot, 'play')
  if (slot.cue?.load) return carryOn(slot)
  if (!settings.pattern) return
  const takeEnd = state.name === 'idle' && state.takeEnd?.time === clock.now ? state.takeEnd : null
  const overdub = wantsOverdub(state)
  const inPhase = from === 'inPhase' && !takeEnd
  const motionAt = (line: number): Motion => motionFrom(slot, line, inPhase ? travelInPhase(slot, line) : 0)
  const line = lineOfPress(slot, 'sync')
  slot.update({ playing: true })
  if (!clock.running) {
    if (takeEnd || !settings.playing) plan(slot, motionAt(0))
    clock.start()
  } else if (takeEnd && takeEnd.endBeat !== null) continueTake(slot, takeEnd)
  else if (takeEnd && settings.sync === 0)
    launch(slot, motionFrom(slot, clock.beatAt(clock.inputTime)), overdub)
  else if (line <= clock.beat + SAME_TIME) launchOnLine(slot, motionAt(line), overdub)
  else cueOn(slot, 'sync', { inPhase })
  slot.looper.player.playDue()
}

export function stop(slot: Slot): void {
  if (slot.take) return closeTake(slot, 'stop')
  if (slot.cue?.load) return loadNow(slot, slot.cue.load)
  if (slot.state.name !== 'idle') slot.enter(IDLE)
  slot.looper.stop()
  slot.update({ playing: false })
  place(slot, null)
}

/** Makes another clip the present one at once, stopped. */
export function switchClip(slot: Slot, clip: number): void {
  if (clip === slot.settings.clip) return
  finishRecording(slot)
  slot.enter(IDLE)
  stopPlayer(slot)
  slot.update({ clip, playing: false })
}

/**
 * Cues a clip that is not empty, as `cueOn` does the present one, which plays until the line. With the transport
 * stopped, the clip will come in with Play, at the cue's travel.
 */
export function cueClip(slot: Slot, clip: number, grid: Cue['grid'], cue: Partial<Cue> = {}): void {
  if (!slot.playing) switchClip(slot, clip)
  if (slot.environment.clock.running)
    return cueOn(slot, grid, { ...cue, clip: clip === slot.settings.clip ? null : clip })
  slot.update({ playing: true })
  plan(slot, motionFrom(slot, 0, cue.travel))
}

/** Plays a clip that is not empty at once, with the notes that would be sounding had it come along `motion`. */
export function joinClip(slot: Slot, clip: number, motion: Motion, rank?: number): void {
  switchClip(slot, clip)
  slot.update({ playing: true })
  launch(slot, motion, false, rank, entryUnderWay(slot, motion))
}

export function setOverdub(slot: Slot, on: boolean): void {
  if (on !== wantsOverdub(slot.state)) slot.enter(withOverdub(slot.state, on))
}

export function clear(slot: Slot): void {
  finishRecording(slot)
  const { pattern, speed } = slot.settings
  if (pattern || speed !== 1) replacePattern(slot, 'Clear', { pattern: null, speed: 1, transpose: 0 })
  else slot.enter(IDLE)
}

/** Ends a take, and the strokes and notes of an overdub, so that the set has the pattern as it will stay. */
export function finishRecording(slot: Slot): void {
  cutTake(slot, 'stop')
  slot.looper.settle()
}

/** Plays a pattern from the next bar, or with Play. The old one plays until then. */
export function loadOnBar(slot: Slot, load: Load): void {
  cutTake(slot, 'stop')
  if (slot.environment.clock.running) cueOn(slot, 'bar', { load, overdub: false })
  else loadNow(slot, load, () => plan(slot, motionFrom(slot, 0)))
}

/** `start` is as for `replacePattern`. */
export function loadNow(slot: Slot, load: Load, start?: () => void): void {
  const { pattern, name, speed, destination = slot.settings.destination, playback, step } = load
  try {
    const change = { ...patternAndSync(slot, pattern), name, speed, destination, ...playback }
    replacePattern(slot, step.label, change, start, step)
  } catch (error) {
    // The set has filled up while the pattern waited for its bar.
    if (!(error instanceof UserError)) throw error
    slot.environment.notify({ level: 'warning', text: error.message })
    slot.enter(slot.looper.playing ? playingState(false) : IDLE)
  }
}

/** Puts another pattern in at once, as one step to undo. `start` places its playhead; with none, it is stopped. */
export function replacePattern(
  slot: Slot,
  label: string,
  change: Partial<SlotData>,
  start?: () => void,
  transaction?: Joining['transaction'],
): void {
  const { store, alignment } = slot.environment
  store.checkRoom(slot.change(change))
  if (slot instanceof RestingClip)
    return storeNewPattern(slot, label, { ...change, playing: false }, null, transaction)
  finishRecording(slot)
  alignment.together(() => {
    const { playhead } = slot
    slot.enter(IDLE)
    stopPlayer(slot)
    storeNewPattern(slot, label, { ...change, playing: start !== undefined }, playhead, transaction)
    if (start && alignment.running) slot.enter(playingState(false))
    start?.()
  })
}

/** For a cue or a take that ends on `line`: one timer for the line, and one ahead of it if there is a lead-in. */
function startTimers(slot: Slot, line: number): Timer[] {
  const { state, cue, take, settings } = slot
  const { clock } = slot.environment
  const timers = (leadInBeats: number, onLeadIn: () => void, onLine: () => void): Timer[] => [
    ...(leadInBeats > 0 && line > clock.beat + SAME_TIME ? [clock.atBeat(line - leadInBeats, onLeadIn)] : []),
    clock.atBeat(line, onLine),
  ]
  if (cue)
    return timers(
      cueLeadInBeats(slot, cue),
      () => playCueLeadIn(slot, cue),
      () => carryOut(slot, cue),
    )
  const afterwards = state.name === 'closing' ? state.afterwards : 'play'
  const leadsIn = afterwards !== 'stop' && settings.direction === 'forward'
  return timers(
    leadsIn ? take!.earliness / settings.speed : 0,
    () => playTakeLeadIn(slot, take!, line),
    () => cutTake(slot, afterwards),
  )
}

function carryOut(slot: Slot, { beat, clip, plays, travel, overdub, load, isUnderWay }: Cue): void {
  if (clip) switchClip(slot, clip)
  if (load) {
    const start = (): void => startPlayer(slot, motionFrom(slot, beat), undefined, entryAt(slot, 0))
    loadNow(slot, load, plays ? start : undefined)
    setOverdub(slot, overdub)
  } else if (!plays) stop(slot)
  else if (isLeadingIn(slot.state)) slot.enter(playingState(overdub))
  else {
    slot.update({ playing: true })
    launch(slot, motionFrom(slot, beat, travel), overdub, undefined, entryAt(slot, travel, isUnderWay))
  }
}

/** For a line that has been reached or just passed. A loop that is there already must not play its downbeat twice. */
function launchOnLine(slot: Slot, motion: Motion, overdub: boolean): void {
  const isThere =
    motion.unit === 'beats' && slot.environment.clock.beat > motion.at && playsAlong(slot, motion)
  if (!isThere) return launch(slot, motion, overdub)
  slot.enter(playingState(overdub))
  plan(slot, slot.looper.player.motion!)
}
