// A clip that plays while its pad is held, after which the slot goes on as if it had not.
import type { Playhead } from '../../model/pattern/motion'
import { clipAt } from '../../model/set/clips'
import { SAME_TIME } from '../../time/timer-queue'
import { travelNow } from '../looper/playhead'
import { carryOn, cueOn, lineOfPress } from './cues'
import { motionFrom, place } from './placement'
import { atClip } from './resting-clip'
import type { Slot } from './slot'
import type { Cue, HeldClip } from './slot-state'
import { cueClip, launchClip, stop, switchClip } from './transitions'

/** It comes in on the next beat. A second pad takes over from the first. */
export function beginFill(slot: Slot, clip: number): void {
  const { settings, playing, environment } = slot
  const before = slot.fill ?? interrupted(slot)
  if (slot.take || !clipAt(settings, clip).pattern || (clip === before.back && before.playhead)) return
  if (!environment.clock.running) launchClip(slot, clip)
  else if (clip === settings.clip && playing) carryOn(slot)
  else cueClip(slot, clip, 'beat', { inPhase: settings.launch === 'inPhase' })
  slot.fill = { ...before, clip, pad: clip }
}

/** It hands back on the next beat. What was queued, before the fill or during it, still happens on its own line. */
export function endFill(slot: Slot): void {
  const { fill, nextClip, settings } = slot
  slot.fill = null
  if (!fill || slot.take || (fill.clip !== settings.clip && fill.clip !== nextClip)) return
  const queued = (slot.cue?.grid !== 'beat' && slot.playing && queuedCue(slot, fill.back)) || fill.queued
  const beat = lineOfPress(slot, 'beat', fill.back)
  const isDue = queued && (queued.beat <= beat + SAME_TIME || !slot.environment.clock.running)
  if (isDue) handBack(slot, { back: queued.clip!, playhead: playheadAfter(slot, queued) }, beat)
  else handBack(slot, fill, beat, queued)
}

/** For a cue that was put aside during a fill. */
export function cueAgain(slot: Slot, cue: Cue): void {
  if (cue.plays && clipAt(slot.settings, cue.clip!).pattern) cueClip(slot, cue.clip!, cue.grid, cue)
  else if (!cue.plays && slot.playing) cueOn(slot, cue.grid, { ...cue, clip: null })
}

function handBack(
  slot: Slot,
  { back, playhead }: Pick<HeldClip, 'back' | 'playhead'>,
  beat: number,
  following?: Cue,
): void {
  const { alignment, clock } = slot.environment
  const isThere = back === slot.settings.clip
  // The clip may have been deleted or made free meanwhile.
  const plays = playhead !== null && clipAt(slot.settings, back).pattern?.unit === playhead.motion.unit
  if (clock.running && plays && !(isThere && slot.playing)) {
    const travel = travelNow(clock, alignment.toClock(playhead.motion), clock.timeOfBeat(beat))
    return cueClip(slot, back, 'beat', { beat, travel, following })
  }
  if (clock.running && !plays && slot.playing)
    return cueOn(slot, 'beat', { beat, clip: isThere ? null : back, plays: false, following })
  if (clock.running && plays) carryOn(slot)
  else {
    stop(slot)
    switchClip(slot, back)
    slot.update({ playing: plays })
    if (plays) place(slot, playhead)
  }
  if (following) cueAgain(slot, following)
}

function interrupted(slot: Slot): Omit<HeldClip, 'clip' | 'pad'> {
  const { cue, settings, playing, environment } = slot
  const back = cue?.clip ?? settings.clip
  // The last fill has not handed back yet.
  if (cue?.grid === 'beat')
    return { back, playhead: playheadAfter(slot, { ...cue, clip: back }), queued: cue.following }
  const playhead = playing || !environment.clock.running ? slot.playhead : null
  return { back: settings.clip, playhead, queued: queuedCue(slot, settings.clip) }
}

/** It always names its clip, since that will not be the present one. A load is not put aside: a swap carries it out. */
function queuedCue({ cue }: Slot, present: number): Cue | undefined {
  return cue && !cue.load ? { ...cue, clip: cue.clip ?? present } : undefined
}

function playheadAfter(slot: Slot, { clip, plays, beat, travel }: Cue): Playhead | null {
  const { alignment, ranks } = slot.environment
  const coming = atClip(slot, clip!)
  if (!plays || !coming.settings.pattern) return null
  return { motion: alignment.fromClock(motionFrom(coming, beat, travel)), rank: ranks.next() }
}
