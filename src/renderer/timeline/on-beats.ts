// Follows loops along the clock's beats, which is how those of different slots are compared. All of it is reactive.
import { statusOfClip, type SlotStatus } from '../../core/model/contract/state'
import { isLayer, withLayers } from '../../core/model/pattern/layers'
import { travelAt, type Motion } from '../../core/model/pattern/motion'
import { Passes, type LaneStart } from '../../core/model/pattern/passes'
import { laneKey, loopSpan, type ControlLane, type Lane, type Span } from '../../core/model/pattern/pattern'
import { keepsPhase, type SlotData } from '../../core/model/set/slot'
import { firstAfter } from '../../core/util/numbers'
import { controlKey, controlView } from '../hardware/control-view'
import { isTaking } from '../slots/slot-text'
import { session } from '../state/session.svelte'
import { distancesOf, heardLane, valuesOf } from './heard'
import { alongBeats } from './pages'
import type { Course } from './repeats'
import { followLane, onsetsIn, type Follower, type PassReader } from './trace'

/** A slot with a pattern, and what it is doing. */
export interface Loop {
  readonly number: number
  readonly slot: SlotData
  readonly status: SlotStatus
  /** Its travel at each beat. */
  readonly motion: Motion
}

/** A loop that does not play lies where it would come in: in phase, or else with its top at the beat `from`. */
export function loopOf(number: number, slot: SlotData, status: SlotStatus, from = 0): Loop {
  const { origin, tempo } = session.live.transport
  if (status.motion) return { number, slot, status, motion: alongBeats(status.motion, origin) }
  const speed = slot.speed * (slot.pattern?.unit === 'beats' ? 1 : 60 / tempo)
  return {
    number,
    slot,
    status,
    motion: { unit: 'beats', at: keepsPhase(slot) ? 0 : from, travel: slot.entry, speed },
  }
}

/** Of the slot's present clip. */
export function presentLoop(number: number, from?: number): Loop {
  const slot = session.set.slots[number - 1]!
  return loopOf(number, slot, statusOfClip(slot, session.live.slots[number - 1]!, slot.clip), from)
}

export function courseOf({ slot, status, motion }: Loop, lane?: Lane): Course {
  return {
    loop: loopSpan(slot.pattern!, lane),
    direction: isTaking(status.phase) ? 'oneShot' : slot.direction,
    motion,
  }
}

/** What the engine remembers of a lane, or would when it came in. */
export function startOf({ slot, status, motion }: Loop, lane: Lane): LaneStart {
  const firstPass = new Passes(slot.pattern!, lane, slot.direction).numberAt(motion.travel)
  return status.laneStarts[laneKey(lane)] ?? { firstPass, struck: null }
}

/** What a lane gives at each beat of `view`. */
export function followOnBeats(loop: Loop, lane: ControlLane, view: Span, reading: PassReader): Follower {
  const { slot, motion } = loop
  const start = startOf(loop, lane)
  const lasts = new Passes(slot.pattern!, lane, slot.direction).length / motion.speed
  const strikes = triggersIn({ start: view.start - lasts, end: view.end }, loop, lane).map((beat) =>
    travelAt(motion, beat),
  )
  const follower = followLane(slot.pattern!, lane, slot.direction, reading, (travel) =>
    lane.settings.trigger ? { ...start, struck: strikes[firstAfter(strikes, travel) - 1] ?? null } : start,
  )
  return (beat) => follower(travelAt(motion, beat))
}

/** Only the notes of loops can be foreseen, and not those of a hand. */
function triggersIn(view: Span, own: Loop, { settings: { trigger } }: ControlLane): number[] {
  if (!trigger) return []
  const source = trigger.slot === null || trigger.slot === own.number ? own : presentLoop(trigger.slot)
  const { pattern, playing } = source.slot
  if (!pattern || (source !== own && !playing)) return []
  return pattern.lanes
    .flatMap((lane) =>
      lane.kind === 'notes' && !lane.settings.muted
        ? onsetsIn(view, heardLane(source.slot, pattern, lane), courseOf(source, lane), trigger.pitch)
        : [],
    )
    .sort((a, b) => a - b)
}

/**
 * Where a layer's control is heard while the layer adds `distance`: at the loop or the hand that has its centre, with
 * every layer on top. With no `view`, the moments are not beats, and the centre is where it is now.
 */
export function followSum(loop: Loop, layer: ControlLane, distance: Follower, view?: Span): Follower {
  const key = controlKey(layer.target, loop.slot.destination)
  const layers = [distance]
  let centre: Follower | undefined
  const loops = session.set.slots.map((_, index) =>
    index + 1 === loop.number ? loop : presentLoop(index + 1),
  )
  for (const other of loops.sort((a, b) => a.slot.rank - b.slot.rank)) {
    const { slot, status } = other
    if (!view || (other !== loop && !(slot.playing && status.audible))) continue
    for (const lane of slot.pattern?.lanes ?? []) {
      if (lane.kind !== 'control' || lane === layer || lane.settings.muted) continue
      if (controlKey(lane.target, slot.destination) !== key) continue
      if (isLayer(lane)) layers.push(followOnBeats(other, lane, view, distancesOf(slot, lane)))
      else centre = followOnBeats(other, lane, view, valuesOf(slot, lane))
    }
  }
  const control = controlView(layer.target, loop.slot.destination)
  return (moment) => {
    const sum = layers.reduce((total, each) => total + (each(moment) ?? 0), 0)
    return withLayers(control.range, centre?.(moment) ?? control.value(), sum)
  }
}
