// What each event does to a slot, in whatever state it is: the rows of the table in docs/looping.md.
import type { Gesture } from '../../model/pattern/gesture'
import type { Motion } from '../../model/pattern/motion'
import { clipAt, hasOtherClips } from '../../model/set/clips'
import type { Joining } from '../../model/set/history'
import type { SlotData } from '../../model/set/slot'
import type { Change } from '../../model/set/store'
import { SAME_TIME } from '../../time/timer-queue'
import { UserError } from '../../util/user-error'
import { carryOn, cueOn, lineOfPress } from './cues'
import { patternAndSync, storeNewPattern } from './edits'
import { playsAlong, travelInPhase } from './phase'
import { launch, leaveClip, motionFrom, place, plan, stopPlayer } from './placement'
import { RestingClip } from './resting-clip'
import type { Slot } from './slot'
import { IDLE, playingState, wantsOverdub, withOverdub } from './slot-state'
import type { AfterTake, Cue, Load } from './slot-state'
import { addToTake, continueTake, endTake, newTake, publishTake } from './takes'

/** The present clip stops at once if the take is for it, and otherwise when the take begins. */
export function arm(slot: Slot, withScript = false, clip = slot.settings.clip): void {
  const isPresent = clip === slot.settings.clip
  cutTake(slot, isPresent ? 'stop' : 'play')
  const replaced = slot.cue?.load ? null : slot.playhead
  if (isPresent || slot.cue?.load || (slot.cue && !slot.playing)) stop(slot)
  slot.fill = null
  slot.withScript = withScript
  const next = isPresent ? undefined : { clip, deck: slot.newDeck(clip) }
  slot.enter({ name: 'armed', take: newTake(slot, clip), step: { replaced }, next })
}

/** Adds a note or a move to the take or the overdub, if there is one. */
export function record(slot: Slot, played: Gesture, time = slot.environment.clock.now): void {
  const { transposer } = (slot.take && slot.nextDeck) ?? slot
  const gesture = transposer.toStored(played)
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
  if (typeof afterwards === 'object') return goOnFromTake(slot, afterwards.clip)
  play(slot)
  setOverdub(slot, afterwards === 'overdub')
}

/** The take plays until the next clip takes over, unless that is at once. */
function goOnFromTake(slot: Slot, clip: number): void {
  const { clock } = slot.environment
  const isDue =
    clipAt(slot.settings, clip).pattern && lineOfPress(slot, 'sync', clip) <= clock.beat + SAME_TIME
  if (!isDue) play(slot)
  launchClip(slot, clip)
}

/** What a clip's pad does: it plays the clip from the slot's line, or records into it if it is empty. */
export function launchClip(slot: Slot, clip: number): void {
  const { state, settings } = slot
  slot.fill = null
  if (state.name === 'armed' && clip === (slot.nextClip ?? settings.clip)) return cutTake(slot, 'play')
  if ('endBeat' in state) return closeTake(slot, clip === settings.clip ? 'play' : { clip })
  const wasWaiting = slot.nextClip !== null
  endTake(slot)
  const isLoading = clip === settings.clip && slot.cue?.load
  if (!clipAt(settings, clip).pattern && !isLoading) return arm(slot, false, clip)
  if (!slot.playing) switchClip(slot, clip)
  if (clip !== slot.settings.clip) cueClip(slot, clip, 'sync', { inPhase: settings.launch === 'inPhase' })
  else if (wasWaiting && slot.playing) carryOn(slot)
  else play(slot)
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
  slot.fill = null
  if (slot.inTake) return closeTake(slot, 'stop')
  if (slot.cue?.load) return loadNow(slot, slot.cue.load)
  if (slot.state.name !== 'idle') slot.enter(IDLE)
  slot.looper.stop()
  slot.update({ playing: false })
  place(slot, null)
}

/** Stops on a line. A take, a loop that is silent and one that waits to stop already do not wait for it. */
export function stopAt(slot: Slot, at: SlotData['stopAt']): void {
  if (at === 'now' || slot.take || !slot.playing || slot.phase === 'stopping') return stop(slot)
  slot.fill = null
  cueOn(slot, at === 'bar' ? 'bar' : 'loop', { plays: false })
}

/** Makes another clip the present one at once, stopped. */
export function switchClip(slot: Slot, clip: number): void {
  if (clip === slot.settings.clip) return
  slot.environment.alignment.together(() => {
    cutTake(slot, 'stop')
    stop(slot)
    leaveClip(slot)
    slot.update({ clip })
  })
}

/**
 * Cues a clip that is not empty, as `cueOn` does the present one, which plays until the line. With the transport
 * stopped, the clip will come in with Play, at the cue's travel.
 */
export function cueClip(slot: Slot, clip: number, grid: Cue['grid'], cue: Partial<Cue> = {}): void {
  const { clock, ranks } = slot.environment
  if (!slot.playing) switchClip(slot, clip)
  const isSwap = clip !== slot.settings.clip
  if (clock.running)
    return cueOn(slot, grid, { ...cue, clip: isSwap ? clip : null, ...(isSwap && { rank: ranks.next() }) })
  slot.update({ playing: true })
  plan(slot, motionFrom(slot, 0, cue.travel))
}

export function setOverdub(slot: Slot, on: boolean): void {
  if (on !== wantsOverdub(slot.state)) slot.enter(withOverdub(slot.state, on))
}

export function clear(slot: Slot): void {
  finishRecording(slot)
  const { pattern, speed } = slot.settings
  if (pattern || speed !== 1)
    replacePattern(slot, 'Clear', { pattern: null, clipName: '', speed: 1, transpose: 0 })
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
    // The name and the sound of a slot are its other clips' too.
    const shared = hasOtherClips(slot.settings) ? {} : { name, destination }
    const change = { ...patternAndSync(slot, pattern), clipName: name, speed, ...shared, ...playback }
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
  clips?: Change['clips'],
): void {
  const { store, alignment } = slot.environment
  store.checkRoom(slot.change(change, clips))
  if (slot instanceof RestingClip)
    return storeNewPattern(slot, label, { ...change, playing: false }, null, transaction)
  finishRecording(slot)
  alignment.together(() => {
    const { playhead, cue } = slot
    // Emptying a clip does not call off the one that is queued after it.
    if (start || !cue?.clip || cue.load) slot.enter(IDLE)
    slot.fill = null
    stopPlayer(slot)
    storeNewPattern(slot, label, { ...change, playing: start !== undefined }, playhead, transaction, clips)
    if (start && alignment.running) slot.enter(playingState(false))
    start?.()
  })
}

/** For a line that has been reached or just passed. A loop that is there already must not play its downbeat twice. */
function launchOnLine(slot: Slot, motion: Motion, overdub: boolean): void {
  const isThere =
    motion.unit === 'beats' && slot.environment.clock.beat > motion.at && playsAlong(slot, motion)
  if (!isThere) return launch(slot, motion, overdub)
  slot.enter(playingState(overdub))
  plan(slot, slot.looper.player.motion!)
}
