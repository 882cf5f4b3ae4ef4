import { fromOnset, withEarlier } from '../../model/pattern/earlier-takes'
import {
  findCentreLane,
  findLane,
  holdsOnlyKnobLoops,
  makeRoomForLanes,
  placeCurve,
} from '../../model/pattern/lanes'
import { isLayer } from '../../model/pattern/layers'
import type { Motion } from '../../model/pattern/motion'
import {
  laneKey,
  loopSpan,
  spanLength,
  takesOf,
  type ControlLane,
  type Lane,
  type Pattern,
} from '../../model/pattern/pattern'
import { targetKey, type ControlTarget } from '../../model/pattern/target'
import { REST_SECONDS } from '../../model/pattern/touch'
import { hasOtherClips } from '../../model/set/clips'
import type { LoopId } from '../../model/set/history'
import { beatsPerBar } from '../../model/set/set'
import { isAudible, type SlotData } from '../../model/set/slot'
import { SAME_TIME } from '../../time/timer-queue'
import { laneReaching } from '../router/lane-targets'
import { arrivalKey, sameRoute, type Route } from '../router/route'
import type { SlotBank } from '../slots/bank'
import { hasBeat, joinsBeat } from '../slots/beat'
import type { Movement } from './movement'
import { fitToBars, fitToWholeBeats, movementLanes, type HostLoop } from './movement-lanes'
import { editPattern, editSlot, patternAndSync } from '../slots/edits'
import { startPlayer } from '../slots/placement'
import type { Slot, SlotEnvironment } from '../slots/slot'
import { replacePattern } from '../slots/transitions'

const LOOP_LABEL = 'Keep turning'
const STOP_LABEL = 'Stop knob'
/** The engine may be this far ahead of the hand. */
const LATEST_INPUT_SECONDS = 0.1

/** The slots as they were at some moment. It copies nothing, so one can be taken at every move of a knob. */
export interface SlotsThen {
  readonly slots: readonly SlotData[]
  readonly order: readonly LoopId[]
  /** A loop with a higher one has been launched since. */
  readonly rank: number
}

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
    const onBeat =
      monitor.phase === 'empty' ? monitor.settings.sync > 0 || joinsBeat(monitor) : hasBeat(this.environment)
    const takesLanes = ({ state, settings, audible }: Slot): boolean =>
      state.name === 'playing' &&
      audible &&
      settings.direction === 'forward' &&
      (!onBeat || settings.sync > 0)
    const isSpare = (slot: Slot): boolean =>
      takesLanes(slot) && holdsOnlyKnobLoops(slot.settings.pattern!) && sameRoute(slot.route, route)
    const host =
      takesLanes(monitor) || monitor.isUnused
        ? monitor
        : (all.find(isSpare) ??
          all.find((slot) => !movement.isLayer && this.isSuperseded(slot, movement, route)) ??
          this.bank.emptyAfter(monitor))
    const fit = onBeat ? (beats: number) => this.fittedBeats(beats) : undefined
    // With no beat to keep to, one that is looped some time later carries on from where the hand left it.
    const { clock } = this.environment
    const ended = movement.releasedAt ?? movement.last
    const since = { time: clock.now - ended.time, beat: clock.beat - ended.beat }
    if (!onBeat && since.time > REST_SECONDS + LATEST_INPUT_SECONDS) movement.shift(since)
    if (takesLanes(host)) this.addTo(host, movement, fit)
    else this.beginIn(host, monitor, movement, fit)
    const own = movement.streams.map(({ target }) => targetKey(targetIn(host, target)))
    if (!movement.isLayer)
      this.muteLanes(
        LOOP_LABEL,
        movement,
        route,
        (slot, lane) => slot !== host || !own.includes(laneKey(lane)),
      )
    host.looper.player.playDue()
  }

  get slotsNow(): SlotsThen {
    const { store, ranks } = this.environment
    return { slots: store.set.slots, order: store.order, rank: ranks.latest }
  }

  /** Stops the loops that had the knob at the hand's last move. What has been started since is meant to be heard. */
  stop(movement: Movement, monitor: Slot, lastMove: SlotsThen): void {
    this.muteLanes(STOP_LABEL, movement, monitor.route, (slot, lane) => wasHeard(slot, lane, lastMove))
  }

  /** The home of the knob loop that has this control now, which a movement that replaces the loop takes over. */
  homeOf(route: Route, target: ControlTarget): number | undefined {
    const key = arrivalKey(route, target)
    const lanes = this.bank.all.flatMap((slot) =>
      slot.playing && slot.audible
        ? slot.settings.pattern!.lanes.filter((lane) => turns(slot, lane, [key]))
        : [],
    )
    return lanes.find(({ settings }) => settings.home !== undefined)?.settings.home
  }

  private fittedBeats(beats: number): number {
    const { turning, signature } = this.environment.store.set
    return turning.length === 'bars' ? fitToBars(beats, beatsPerBar(signature)) : fitToWholeBeats(beats)
  }

  /** A stopped slot that holds nothing but this knob's last movement, and that no scene would bring back. */
  private isSuperseded(slot: Slot, { streams }: Movement, route: Route): boolean {
    const { pattern } = slot.settings
    const turned = streams.map(({ target }) => arrivalKey(route, target))
    const isReplaced = (lane: Lane): boolean =>
      lane.kind === 'control' &&
      !isLayer(lane) &&
      lane.settings.home !== undefined &&
      turned.includes(arrivalKey(slot.route, lane.target))
    return (
      slot.phase === 'stopped' &&
      !hasOtherClips(slot.settings) &&
      pattern!.lanes.length > 0 &&
      pattern!.lanes.every(isReplaced) &&
      !this.environment.store.set.scenes.some(({ slots }) => slots.includes(slot.number))
    )
  }

  private addTo(host: Slot, movement: Movement, fit: HostLoop['fit']): void {
    const { clock } = this.environment
    const before = host.pattern!
    const hostLoop = {
      motion: host.status.motion!,
      start: loopSpan(before).start,
      bpm: clock.tempo,
      fit,
    }
    const lanes = movementLanes(movement, hostLoop).map((lane) => ({
      ...lane,
      target: targetIn(host, lane.target),
    }))
    const pattern = this.withLanes(before, this.withTakes(lanes, host, host.route, hostLoop))
    editPattern(host, LOOP_LABEL, pattern, movement)
  }

  private beginIn(host: Slot, monitor: Slot, movement: Movement, fit: HostLoop['fit']): void {
    const { clock, store } = this.environment
    const bar = beatsPerBar(store.set.signature)
    const { time, beat } = movement.first
    const motion: Motion = fit
      ? { unit: 'beats', at: Math.floor(beat / bar) * bar, travel: 0, speed: 1 }
      : { unit: 'seconds', at: time, travel: 0, speed: 1 }
    const hostLoop = { motion, start: 0, bpm: clock.tempo, fit }
    const lanes = this.withTakes(movementLanes(movement, hostLoop), host, monitor.route, hostLoop)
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

  /**
   * Each lane takes over from the knob's last one, in the host or else wherever it is heard: its movements become the
   * takes, and what it does with any movement goes on. One as long as the last keeps its place against the beat.
   */
  private withTakes(
    lanes: readonly ControlLane[],
    host: Slot,
    route: Route,
    { start, fit, motion }: HostLoop,
  ): ControlLane[] {
    return lanes.map((lane) => {
      const [pattern, earlier] = this.earlierLane(lane, host, route) ?? []
      if (!pattern || !earlier) return lane
      const { name, trigger, fade, vary } = earlier.settings
      const settings = { ...lane.settings, ...(name && { name }), trigger, fade, vary }
      const [span, earlierSpan] = [{ start, end: start + settings.length! }, loopSpan(pattern, earlier)]
      const isAsLong =
        pattern.unit === motion.unit && Math.abs(spanLength(earlierSpan) - settings.length!) < SAME_TIME
      const next = withEarlier(
        { ...lane, settings },
        span,
        earlier,
        earlierSpan,
        isAsLong && !!fit && !trigger,
      )
      return trigger ? fromOnset(next, span) : next
    })
  }

  private earlierLane(lane: ControlLane, host: Slot, route: Route): [Pattern, ControlLane] | undefined {
    if (isLayer(lane)) return undefined
    const own = host.pattern && findCentreLane(host.pattern, lane.target)
    if (own) return [host.pattern, own]
    const key = arrivalKey(route, lane.target)
    for (const slot of this.bank.all) {
      const heard = slot.playing && slot.audible ? slot.pattern!.lanes : []
      const other = heard.find((each) => each.settings.home !== undefined && turns(slot, each, [key]))
      if (other) return [slot.pattern!, other as ControlLane]
    }
    return undefined
  }

  /** A pattern of nothing but knob loops is as long as the longest, so that one pass shows and exports them all. */
  private withLanes(before: Pattern, lanes: readonly ControlLane[]): Pattern {
    const pattern = lanes.reduce(placeCurve, before)
    if (!holdsOnlyKnobLoops(before) || before.window) return makeRoomForLanes(pattern)
    const lasts = pattern.lanes
      .flatMap((lane) => [lane, ...takesOf(lane)])
      .map(({ times }) => times.at(-1) ?? 0)
    const ends = [...pattern.lanes.map(({ settings }) => settings.length!), ...lasts]
    const bar = beatsPerBar(this.environment.store.set.signature)
    const longest = Math.max(...ends)
    const length = pattern.unit === 'beats' ? Math.ceil(longest / bar - 1e-9) * bar : longest
    const holdsAll = lasts.every((last) => last < length)
    return { ...pattern, length: holdsAll ? length : Math.max(length, before.length) }
  }

  /** Muting loses nothing of a take, and the lane's Mute button brings it back. */
  private muteLanes(
    label: string,
    movement: Movement,
    route: Route,
    isMeant: (slot: Slot, lane: Lane) => boolean,
  ): void {
    const turned = movement.streams.map(({ target }) => arrivalKey(route, target))
    for (const slot of this.bank.all) {
      if (slot.take || !slot.settings.playing || !slot.audible) continue
      const turnsIt = (lane: Lane): boolean => turns(slot, lane, turned) && isMeant(slot, lane)
      if (!slot.settings.pattern?.lanes.some(turnsIt)) continue
      const pattern = slot.pattern!
      const lanes = pattern.lanes.map((lane) =>
        turnsIt(lane) ? { ...lane, settings: { ...lane.settings, muted: true } } : lane,
      )
      editSlot(slot, label, { pattern: { ...pattern, lanes } }, { transaction: movement })
    }
  }
}

function wasHeard({ id, playing, playhead }: Slot, lane: Lane, { slots, order, rank }: SlotsThen): boolean {
  const then = slots[order.indexOf(id)]!
  const hasPlayedOn = playing && playhead !== null && playhead.rank <= rank
  const laneThen = then.pattern && findLane(then.pattern, laneKey(lane))
  return hasPlayedOn && isAudible(then, slots) && laneThen?.settings.muted === false
}

/** The target under which a slot has a control already, if it has. */
function targetIn({ settings, route }: Slot, target: ControlTarget): ControlTarget {
  return laneReaching(settings.pattern, route, target)?.target ?? target
}

/** Whether a slot's lane plays one of the controls that have these `arrivalKey`s. A hand never stops a layer. */
function turns({ route }: Slot, lane: Lane, keys: readonly string[]): boolean {
  return (
    lane.kind === 'control' &&
    !lane.settings.muted &&
    !isLayer(lane) &&
    keys.includes(arrivalKey(route, lane.target))
  )
}
