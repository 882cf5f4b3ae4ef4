// What the transport does to one slot.
import { lateAllowance } from '../../time/grid'
import { SAME_TIME } from '../../time/timer-queue'
import { cueOn, findCueLine } from './cues'
import { endFill } from './fills'
import { entryAt, entryUnderWay, launch, motionFrom, placeAtPlayer, plan, startPlayer } from './placement'
import type { Slot } from './slot'
import { IDLE, isLeadingIn, wantsOverdub } from './slot-state'
import { endTake, publishTake } from './takes'
import { loadNow, stop, switchClip } from './transitions'

/**
 * The transport is about to stop or to start again, so the line that the slot waits for will never come: what was to
 * happen there happens now. A take that needs no beat goes on through a new start.
 */
export function stopWaiting(slot: Slot, isStop: boolean): void {
  endFill(slot)
  const { state, cue } = slot
  if (slot.take && (isStop || (state.name !== 'armed' && slot.settings.sync > 0))) {
    // The take comes back with Play, like the loops around it.
    publishTake(slot)
    endTake(slot)
  } else if (cue?.clip) {
    switchClip(slot, cue.clip)
    slot.update({ playing: cue.plays })
    if (cue.plays) plan(slot, motionFrom(slot, cue.beat, cue.travel))
  } else if (cue?.load)
    loadNow(slot, cue.load, cue.plays ? () => plan(slot, motionFrom(slot, cue.beat)) : undefined)
  else if (cue && !cue.plays) stop(slot)
  if (!slot.playhead) slot.looper.stop()
}

export function onStop(slot: Slot): void {
  slot.enter(IDLE)
  slot.looper.stop()
}

/** A `beat` below 0 is a count-in, and one above it a position in the song of an outside clock. */
export function onPlay(slot: Slot, beat: number): void {
  const { playing, entry, sync, direction } = slot.settings
  if (slot.inTake || !playing) return
  const [overdub, rank] = [wantsOverdub(slot.state), slot.playhead?.rank]
  const isInSong = beat > SAME_TIME && sync > 0 && direction !== 'oneShot'
  const motion = motionFrom(slot, isInSong ? 0 : Math.max(0, beat), entry)
  const arrival = isInSong && beat >= lateAllowance(1) ? entryUnderWay(slot, motion) : entryAt(slot, entry)
  if (slot.take) startPlayer(slot, motion, rank, arrival)
  else if (beat < -SAME_TIME) {
    slot.looper.stop()
    cueOn(slot, 'bar', { beat: 0, travel: entry })
  } else launch(slot, motion, overdub, rank, arrival)
}

/** The beat has jumped. At the end of a DAW's cycle everything runs on; after any other jump a synced loop goes along. */
export function onJump(slot: Slot, beats: number, isCycle: boolean): void {
  const { state, looper, take } = slot
  const { player } = looper
  // After so short a step ahead, the notes that it passed are only late.
  const isCatchingUp = beats > 0 && beats <= lateAllowance(1)
  take?.shiftBeats(beats)
  if (take && !isCycle) take.notBeforeBeat = -Infinity
  if (isCycle) slot.nextDeck?.looper.player.shiftBeats(beats)
  if (isLeadingIn(state) && !isCycle) player.stop()
  else if (isCycle || slot.inTake || slot.settings.direction === 'oneShot') player.shiftBeats(beats)
  else if (player.motion?.unit === 'beats' && !isCatchingUp)
    looper.restartAlong(player.motion, entryUnderWay(slot, player.motion))

  if ('endBeat' in state && state.endBeat !== null) slot.enter({ ...state, endBeat: state.endBeat + beats })
  else if (state.name === 'waiting' && isCycle)
    slot.enter({ ...state, cue: { ...state.cue, beat: state.cue.beat + beats } })
  else if (state.name === 'waiting') findCueLine(slot)
  else if (slot.playing && !isCycle) placeAtPlayer(slot)
}
