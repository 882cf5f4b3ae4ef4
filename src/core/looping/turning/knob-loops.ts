import { findLane, makeRoomForLanes, putLane } from '../../model/pattern/lanes'
import type { Motion } from '../../model/pattern/motion'
import { laneKey, loopSpan, type ControlLane, type Lane, type Pattern } from '../../model/pattern/pattern'
import { isMidiControl, targetKey, type ControlTarget } from '../../model/pattern/target'
import { beatsPerBar } from '../../model/set/set'
import { onRoute, sameRoute, type Route } from '../router/route'
import type { SlotBank } from '../slots/bank'
import type { Movement } from './movement'
import { movementLanes } from './movement-lanes'
import { editPattern, editSlot, patternAndSync } from '../slots/edits'
import { startPlayer } from '../slots/placement'
import type { Slot, SlotEnvironment } from '../slots/slot'
import { hasBeat } from '../slots/sync'
import { replacePattern } from '../slots/transitions'

const LOOP_LABEL = 'Keep turning'
const STOP_LABEL = 'Stop knob'

/** Puts movements into the slots and stops them again, each as one step to undo. */
export class KnobLoops {
  constructor(
    private readonly bank: SlotBank,
    private readonly environment: SlotEnvironment,
  ) {}

  /** `monitor` is the slot through which the movement was heard. */
  loop(movement: Movement, monitor: Slot): void {
    const { all } = this.bank
    const { route } = monitor
    const onBeat = hasBeat(all, this.environment) || (monitor.phase === 'empty' && monitor.settings.sync > 0)
    const takesLanes = ({ state, settings, audible }: Slot): boolean =>
      state.name === 'playing' &&
      audible &&
      settings.direction === 'forward' &&
      (!onBeat || settings.sync > 0)
    const isSpare = (slot: Slot): boolean =>
      takesLanes(slot) && holdsOnlyKnobLoops(slot.settings.pattern!) && sameRoute(slot.route, route)
    const host =
      takesLanes(monitor) || monitor.phase === 'empty'
        ? monitor
        : (all.find(isSpare) ?? this.bank.emptyAfter(monitor))
    if (host.settings.pattern) this.addTo(host, movement, onBeat)
    else this.beginIn(host, monitor, movement, onBeat)
    this.muteLanes(LOOP_LABEL, movement, route, host)
    host.looper.player.playDue()
  }

  stop(movement: Movement, monitor: Slot): void {
    this.muteLanes(STOP_LABEL, movement, monitor.route)
  }

  private addTo(host: Slot, movement: Movement, roundsToBeat: boolean): void {
    const { clock } = this.environment
    const before = host.pattern!
    const hostLoop = {
      motion: host.status.motion!,
      start: loopSpan(before).start,
      bpm: clock.tempo,
      roundsToBeat,
    }
    const pattern = this.withLanes(before, movementLanes(movement, hostLoop))
    editPattern(host, LOOP_LABEL, pattern, movement)
  }

  private beginIn(host: Slot, monitor: Slot, movement: Movement, roundsToBeat: boolean): void {
    const { clock, store } = this.environment
    const bar = beatsPerBar(store.set.signature)
    const { time, beat } = movement.first
    const motion: Motion = roundsToBeat
      ? { unit: 'beats', at: Math.floor(beat / bar) * bar, travel: 0, speed: 1 }
      : { unit: 'seconds', at: time, travel: 0, speed: 1 }
    const lanes = movementLanes(movement, { motion, start: 0, bpm: clock.tempo, roundsToBeat })
    const pattern = this.withLanes({ unit: motion.unit, length: 0, window: null, lanes: [] }, lanes)
    const change = {
      ...patternAndSync(host, pattern),
      name: host.settings.name || 'Knobs',
      destination: monitor.settings.destination,
      // It has to be heard, also beside a solo.
      solo: store.set.slots.some(({ solo }) => solo),
      muted: false,
      speed: 1,
      direction: 'forward',
    } as const
    replacePattern(host, LOOP_LABEL, change, () => startPlayer(host, motion), movement)
  }

  /** A pattern of nothing but knob loops is as long as the longest, so that one pass shows and exports them all. */
  private withLanes(before: Pattern, lanes: readonly ControlLane[]): Pattern {
    const named = lanes.map((lane) => {
      const name = findLane(before, laneKey(lane))?.settings.name
      return name ? { ...lane, settings: { ...lane.settings, name } } : lane
    })
    const pattern = named.reduce(putLane, before)
    if (!holdsOnlyKnobLoops(before) || before.window) return makeRoomForLanes(pattern)
    const ends = pattern.lanes.flatMap(({ settings, times }) => [settings.length!, times.at(-1) ?? 0])
    const bar = beatsPerBar(this.environment.store.set.signature)
    const longest = Math.max(...ends)
    const length = pattern.unit === 'beats' ? Math.ceil(longest / bar - 1e-9) * bar : longest
    const holdsAll = pattern.lanes.every((lane) => (lane.times.at(-1) ?? 0) < length)
    return { ...pattern, length: holdsAll ? length : Math.max(length, before.length) }
  }

  /** Muting loses nothing of a take, and the lane's Mute button brings it back. */
  private muteLanes(label: string, movement: Movement, route: Route, host?: Slot): void {
    const own = movement.streams.map(({ target }) => targetKey(target))
    const turned = movement.streams.map(({ target }) => arrivalKey(route, target))
    for (const slot of this.bank.all) {
      if (slot.take || !slot.settings.playing || !slot.audible) continue
      const turnsIt = (lane: Lane): boolean =>
        lane.kind === 'control' &&
        !lane.settings.muted &&
        !(slot === host && own.includes(targetKey(lane.target))) &&
        turned.includes(arrivalKey(slot.route, lane.target))
      if (!slot.settings.pattern?.lanes.some(turnsIt)) continue
      const pattern = slot.pattern!
      const lanes = pattern.lanes.map((lane) =>
        turnsIt(lane) ? { ...lane, settings: { ...lane.settings, muted: true } } : lane,
      )
      editSlot(slot, label, { pattern: { ...pattern, lanes } }, { transaction: movement })
    }
  }
}

function holdsOnlyKnobLoops({ lanes }: Pattern): boolean {
  return lanes.every((lane) => lane.kind === 'control' && lane.settings.length !== null)
}

/** Equal for lanes that end at the same control of the same receiver. */
function arrivalKey(route: Route, target: ControlTarget): string {
  return isMidiControl(target) ? `${route.receiver} ${targetKey(onRoute(route, target))}` : targetKey(target)
}
