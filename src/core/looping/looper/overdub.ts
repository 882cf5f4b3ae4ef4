import type { Clock } from '../../time/clock'
import { SAME_TIME, type Timer } from '../../time/timer-queue'
import { emptyControlLane } from '../../model/pattern/curves'
import type { Gesture, KeyGesture } from '../../model/pattern/gesture'
import { justBefore } from '../../model/pattern/instants'
import { findCentreLane } from '../../model/pattern/lanes'
import { Passes } from '../../model/pattern/passes'
import {
  laneKey,
  DATA_LANE_KEY,
  loopSpan,
  noteLaneKey,
  spanLength,
  type Pattern,
} from '../../model/pattern/pattern'
import { gridStep } from '../../model/pattern/quantise'
import { targetKey, type ControlTarget } from '../../model/pattern/target'
import { clamp } from '../../util/numbers'
import type { Playback } from './playback'
import { OverdubCurves, type LanePlayhead } from './overdub-curves'
import { OverdubNotes, laneSpotAt, type LaneSpot } from './overdub-notes'
import type { Player } from './player'
import { travelNow, travelPerSecond } from './playhead'
import type { HeldOver } from './take'

/** How a write goes into the undo history. */
export interface OverdubStep {
  /** The same for all the writes of one pass. */
  readonly transaction: object
  /** Nothing was played since the last write: this one only finishes that. */
  readonly inPlace: boolean
}

interface OverdubHost {
  readonly clock: Clock
  readonly player: Player
  playback(): Playback
  speed(): number
  valueNow(target: ControlTarget): number | undefined
  /** `step` is null when only a take's last notes were completed. */
  write(pattern: Pattern, step: OverdubStep | null): void
}

/** A write copies the lanes that were played over, so large ones are written less often, to spare the garbage collector. */
const VALUES_COPIED_A_SECOND = 125_000
const SHORTEST_INTERVAL = 0.05
/** Short enough for the journal to have what was played within a second. */
const LONGEST_INTERVAL = 0.5

/**
 * Collects what is played over a loop, and writes it into the pattern behind the playhead every few moments.
 * Notes are added. A stroke, which is one hand's moves of one control until it rests, replaces that part of the curve.
 */
export class Overdub {
  on = false
  private readonly notes = new OverdubNotes()
  private readonly curves = new OverdubCurves()
  private transaction: { readonly pass: number } | null = null
  private readonly playedLanes = new Set<string>()
  private hasPlayedSinceWrite = false
  private timer: Timer | null = null

  constructor(private readonly host: OverdubHost) {}

  setLatch(on: boolean): void {
    this.curves.latches = on
  }

  latchedValue(target: ControlTarget): number | undefined {
    return this.curves.latchedValue(target)
  }

  watch(gesture: Gesture, time: number): void {
    // A release completes its note even after the overdub, or the take, has ended.
    if (gesture.type === 'noteOff') return this.release(gesture, time)
    const { clock, player } = this.host
    if (!this.on || !player.motion) return
    const travel = travelNow(clock, player.motion, time)
    this.enterPass(this.passAt(travel))
    const { pattern, options } = this.host.playback()
    const spot = (key: string): LaneSpot => {
      this.playedLanes.add(key)
      return laneSpotAt(pattern, key, options.direction, travel)
    }
    this.hasPlayedSinceWrite = true
    this.writeSoon()
    if (gesture.type === 'data') this.notes.addData(gesture, spot(DATA_LANE_KEY))
    else if (gesture.type === 'tone')
      this.notes.addTone(gesture, spot(noteLaneKey(1, gesture.instrument)), this.rate())
    else if (gesture.type === 'control') {
      this.playedLanes.add(targetKey(gesture.target))
      const playhead = this.playheadOf(gesture.target, travel)
      this.curves.add(pattern, gesture, time, playhead, this.host.valueNow(gesture.target))
    } else {
      this.notes.press(gesture, spot(noteLaneKey(gesture.midiChannel, null)), time, this.rate())
      const step = gridStep(pattern, { ...options, bpm: clock.tempo })
      if (step > 0)
        player.skipNote(
          gesture.midiChannel,
          gesture.pitch,
          travel + Math.min(step, spanLength(loopSpan(pattern)) / 2),
        )
    }
  }

  /** Takes over the notes that were down when a take closed, to give them their lengths. */
  adopt(held: readonly HeldOver[]): void {
    for (const note of held) this.notes.adopt(note, this.host.clock.now)
    if (held.length > 1) this.writeSoon()
  }

  /** Turns overdub off. Notes that are down go in when they are released. */
  end(): void {
    this.on = false
    this.write(true)
    this.restart()
  }

  /** Ends the notes and strokes in progress, so that nothing is left to be written later. */
  settle(): void {
    this.notes.releaseAll(this.host.clock.now, this.rate())
    this.writeSoon()
    this.write(true)
    this.restart()
  }

  /** After the playhead has been put elsewhere: what is played next starts new strokes, and a new step to undo. */
  restart(): void {
    this.curves.forget()
    this.playedLanes.clear()
    this.transaction = null
  }

  /** Puts what has been played so far into the pattern. With `endsStrokes`, as if the hands had let go of the controls. */
  write(endsStrokes = false): void {
    if (!this.timer) return
    this.timer.cancel()
    this.timer = null
    const { clock, player } = this.host
    const { pattern } = this.host.playback()
    const adds = this.notes.adds || !this.curves.isEmpty
    let written = this.notes.writeInto(pattern)
    if (player.motion) {
      const travel = travelNow(clock, player.motion)
      written = this.curves.writeInto(
        written,
        clock.now,
        (target) => this.playheadOf(target, travel),
        endsStrokes,
      )
    } else this.curves.forget()
    if (!this.curves.isEmpty) this.writeSoon()
    const step = adds
      ? { transaction: (this.transaction ??= { pass: NaN }), inPlace: !this.hasPlayedSinceWrite }
      : null
    this.hasPlayedSinceWrite = false
    if (written !== pattern) this.host.write(written, step)
  }

  private playheadOf(target: ControlTarget, loopTravel: number): LanePlayhead {
    const { pattern, options } = this.host.playback()
    const key = targetKey(target)
    const lane = findCentreLane(pattern, target) ?? emptyControlLane(target, null)
    const passes = new Passes(pattern, lane, options.direction)
    const span = loopSpan(pattern, lane)
    const furthest = passes.isTriggered ? justBefore(spanLength(span)) : Infinity
    const struck = (passes.isTriggered ? this.host.player.laneStarts[key]?.struck : null) ?? null
    return {
      span,
      direction: passes.isTriggered ? 'forward' : options.direction,
      travel: Math.min(furthest, passes.ownTravel(loopTravel, struck)),
      furthest,
      struck,
      travelPerSecond: this.rate() * passes.speed,
      instruments: options.instruments,
    }
  }

  private release(gesture: KeyGesture, time: number): void {
    const duration = this.notes.release(gesture, time, this.rate())
    if (duration === undefined) return
    this.hasPlayedSinceWrite = true
    this.writeSoon()
    // The playhead will soon be back at the start of a long note, so that is written at once.
    if (duration > spanLength(loopSpan(this.host.playback().pattern)) / 2) this.write()
  }

  private passAt(travel: number): number {
    return Math.floor(travel / spanLength(loopSpan(this.host.playback().pattern)))
  }

  private enterPass(pass: number): void {
    if (this.transaction?.pass === pass) return
    this.write()
    this.transaction = { pass }
  }

  private writeSoon(): void {
    if (this.timer) return
    const { clock, player } = this.host
    const since = clock.now
    const writeWhenDue = (): void => {
      const due = since + this.writeInterval()
      if (due > clock.now + SAME_TIME) return void (this.timer = clock.at(due, writeWhenDue))
      this.write()
      // A latched value goes on to replace the move that led to it, which Undo has to be able to bring back.
      if (player.motion && this.curves.hasLatched)
        this.enterPass(this.passAt(travelNow(clock, player.motion)))
    }
    this.timer = clock.at(since + Math.min(SHORTEST_INTERVAL, this.writeInterval()), writeWhenDue)
  }

  private writeInterval(): number {
    const { pattern } = this.host.playback()
    const values = pattern.lanes
      .filter((lane) => this.playedLanes.has(laneKey(lane)))
      .reduce((sum, { kind, times }) => sum + times.length * (kind === 'notes' ? 5 : 2), 0)
    const interval = clamp(values / VALUES_COPIED_A_SECOND, SHORTEST_INTERVAL, LONGEST_INTERVAL)
    // Whatever its size, it has to be there before the playhead comes round.
    const passSeconds = spanLength(loopSpan(pattern)) / this.rate()
    return Math.min(interval, Math.max(0.005, passSeconds / 4))
  }

  private rate(): number {
    return travelPerSecond(this.host.clock, {
      unit: this.host.playback().pattern.unit,
      speed: this.host.speed(),
    })
  }
}
