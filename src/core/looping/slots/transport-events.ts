import { SAME_TIME } from '../../time/timer-queue'
import type { Loop } from './loop'
import { cueOf, hasEntered, IDLE, playingState, wantsOverdub } from './loop-state'

// What the transport does to one loop.

/**
 * The transport is about to stop or to start again: whatever waits for a line of the old count happens now.
 * A take that needs no beat goes on through a new start.
 */
export function onBeatsEnd(loop: Loop, isStop: boolean): void {
  const { state, launcher, takes } = loop
  const cue = cueOf(state)
  if (loop.hasTake && (isStop || (state.name !== 'armed' && loop.settings.sync > 0))) {
    // The take comes back with Play, like the loops around it.
    takes.publish()
    takes.end()
  } else if (cue?.load)
    loop.cues.putIn(cue.load, cue.plays, () => launcher.plan(launcher.motionFrom(cue.beat)))
  else if (cue && !cue.plays) loop.stop()
  if (!launcher.playhead) loop.looper.stop()
}

export function onStop(loop: Loop): void {
  loop.enter(IDLE)
  loop.looper.stop()
}

/** A `beat` below 0 is a count-in, and one above it a position in a leader's song. */
export function onPlay(loop: Loop, beat: number): void {
  const { launcher, settings } = loop
  if (loop.hasTake || !settings.playing) return
  const { entry, sync, direction } = settings
  const [overdub, rank] = [wantsOverdub(loop.state), launcher.playhead?.rank]
  if (beat < -SAME_TIME) {
    loop.looper.stop()
    loop.cues.cue('bar', { beat: 0, travel: entry })
  } else if (beat > SAME_TIME && sync > 0 && direction !== 'oneShot') {
    loop.enter(playingState(overdub))
    launcher.join(launcher.motionFrom(0, entry), rank)
    loop.looper.setOverdub(overdub)
  } else loop.launch(launcher.motionFrom(beat, entry), overdub, rank)
}

/** The beat has jumped. Through a leader's cycle everything runs on; after a relocation a synced loop goes along. */
export function onJump(loop: Loop, beats: number, isCycle: boolean): void {
  const { state, looper } = loop
  const { player, take } = looper
  take?.shiftBeats(beats)
  if (take && !isCycle) take.notBeforeBeat = -Infinity
  if (hasEntered(state) && !isCycle) player.stop()
  else if (isCycle || take || loop.settings.direction === 'oneShot') player.shiftBeats(beats)
  else if (player.motion?.unit === 'beats') looper.restartAlong(player.motion)

  if ('endBeat' in state && state.endBeat !== null) loop.enter({ ...state, endBeat: state.endBeat + beats })
  else if (state.name === 'waiting' && isCycle)
    loop.enter({ ...state, cue: { ...state.cue, beat: state.cue.beat + beats } })
  else if (state.name === 'waiting') loop.cues.findLine()
  else if (loop.playing && !isCycle) loop.launcher.keepPlayhead()
}
