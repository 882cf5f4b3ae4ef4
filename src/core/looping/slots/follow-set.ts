// Brings a slot's player and playhead into line with the set, after an edit, an undo or a redo.
import { cycleOf, travelAt, type Playhead } from '../../model/pattern/motion'
import type { Pattern } from '../../model/pattern/pattern'
import { reading, travelNow } from '../looper/playhead'
import { sameRoute } from '../router/route'
import {
  entryUnderWay,
  hasChangedCycle,
  motionFrom,
  place,
  placeAtPlayer,
  plan,
  startPlayer,
  stopPlayer,
} from './placement'
import { RestingClip } from './resting-clip'
import type { Slot } from './slot'
import { IDLE, isLeadingIn, playingState } from './slot-state'

/** For a slot whose present clip has no take. After undo or redo, `restored` is where it was playing. */
export function followSet(slot: Slot, restored?: Playhead): void {
  followNextClip(slot)
  const { settings, looper } = slot
  // What waits to take the present clip's place goes on waiting, whatever becomes of that.
  const awaitsAnother = Boolean(slot.cue?.load ?? slot.nextClip)
  if (!settings.playing && (looper.playing || slot.playhead)) {
    if (!awaitsAnother) slot.enter(IDLE)
    stopPlayer(slot)
  }
  if (restored && isLeadingIn(slot.state)) looper.player.stop()
  updateLooper(slot, settings.pattern, restored)
  const { cue, playhead } = slot
  if (!slot.environment.alignment.running) {
    if (settings.playing && restored) place(slot, restored)
    else if (settings.playing) keepEntry(slot)
  } else if (restored && settings.playing) {
    const waitsToStop = looper.playing && cue?.plays === false
    if (!awaitsAnother && !waitsToStop) slot.enter(playingState(looper.overdubbing))
    if (looper.playing) placeAtPlayer(slot, restored.rank)
    else resume(slot, restored)
  } else if (playhead && cue?.plays && !awaitsAnother)
    plan(slot, motionFrom(slot, cue.beat, cue.travel), playhead.rank)
  else if (playhead && looper.playing && slot.state.name !== 'idle') placeAtPlayer(slot)
}

/** A swap is called off if its clip has gone, or has become the present one. */
function followNextClip(slot: Slot): void {
  const { state, cue, settings, looper } = slot
  if (cue?.clip && (cue.clip === settings.clip || (cue.plays && !settings.otherClips[cue.clip]))) {
    if (cue.load) slot.enter({ name: 'waiting', cue: { ...cue, clip: null } })
    else slot.enter(looper.playing ? playingState(looper.overdubbing) : IDLE)
  } else if (state.name === 'waiting' && state.next) {
    const coming = new RestingClip(slot, state.next.clip, state.next.deck)
    updateLooper(coming, coming.pattern)
  }
}

/** Gives the looper a pattern, and the slot's settings and route. */
export function updateLooper(slot: Slot, pattern: Pattern | null, restored?: Playhead): void {
  const { looper, output, settings, route, audible, number } = slot
  const { clock, alignment, store } = slot.environment
  const { direction, quantise, closeSeam, sync, freeGrid, speed } = settings
  const options = {
    direction,
    quantise,
    closeSeam,
    sync,
    freeGrid,
    audible,
    triggers: !settings.muted,
    seed: store.set.seed,
    instruments: slot.environment.router.declared,
  }
  output.from = `slot ${number}`
  if (!sameRoute(route, output.route)) {
    // Notes and pedals have to be released on the route where they sound.
    if (pattern) looper.update(pattern, { ...options, audible: false })
    else looper.player.stop()
    output.route = route
  }
  const fits = restored && restored.motion.unit === looper.player.motion?.unit
  if (restored && !fits) looper.player.stop()
  looper.setSpeed(speed)
  looper.setLatch(settings.overdubMode === 'latch')
  looper.update(pattern, options, fits ? travelNow(clock, alignment.toClock(restored.motion)) : undefined)
  slot.transposer.moveSounding(looper.player)
}

/** A loop that waits for Play will still come in at the same point, even if it has changed between free and synced. */
function keepEntry(slot: Slot): void {
  const { settings, placedWith: before, playhead } = slot
  const { pattern, direction, sync } = settings
  if (!before?.pattern || !playhead || !hasChangedCycle(slot)) return
  let { entry } = settings
  if (before.pattern.unit !== pattern!.unit) {
    entry *= cycleOf(pattern!, direction) / cycleOf(before.pattern, before.direction)
    if (sync > 0) entry = Math.round(entry / sync) * sync
  }
  place(slot, { ...playhead, motion: slot.environment.alignment.fromStart(settings, entry) })
}

/** Plays from where the loop would be had it never stopped, at the speed that it is set to. */
function resume(slot: Slot, { motion, rank }: Playhead): void {
  const onClock = slot.environment.alignment.toClock(motion)
  const { speed } = slot.settings
  const at = reading(slot.environment.clock, motion.unit)
  const resumed = speed === motion.speed ? onClock : { ...onClock, at, travel: travelAt(onClock, at), speed }
  startPlayer(slot, resumed, rank, entryUnderWay(slot, resumed))
}
