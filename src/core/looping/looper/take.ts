import type { Clock } from '../../time/clock'
import { earlyAllowance, lateAllowance, lineAimedAt, lineOf } from '../../time/grid'
import { SAME_TIME } from '../../time/timer-queue'
import { PatternBuilder, type OpenNote } from '../../model/pattern/build'
import type { Gesture } from '../../model/pattern/gesture'
import type { Motion } from '../../model/pattern/motion'
import { moveLane } from '../../model/pattern/move-gestures'
import { hasNoteNear, keepNotes } from '../../model/pattern/notes'
import { wrapCurves } from '../../model/pattern/overrun'
import type { Lane, NoteLane, Pattern } from '../../model/pattern/pattern'
import type { ControlTarget } from '../../model/pattern/target'
import type { InstrumentSettings } from '../../model/sound/instruments'
import { modulo } from '../../util/numbers'
import { reading, travelPerSecond } from './playhead'

interface TakeOptions {
  /** The grid in beats, or 0 for a free take. */
  readonly sync: number
  /** The end of the count-in. */
  readonly notBeforeBeat: number
  readonly valueNow?: (target: ControlTarget) => number | undefined
}

/** A note that is still down when its take closes, `played` into it. */
export type HeldOver = OpenNote & { readonly played: number }

/** A first recording. It begins with its first gesture, or for a synced one on that gesture's grid line. */
export class Take {
  readonly unit: Pattern['unit']
  /** The clock's reading at position 0; null until something is played. */
  origin: number | null = null
  notBeforeBeat: number
  /** The position of the latest note, which tells whether the musician went on past the loop's end. */
  lastNoteAt = -Infinity
  /** Names its step in the undo history, once it has begun. */
  step: object | undefined
  /** The position of the first note or move. */
  private firstAt = 0
  private readonly builder: PatternBuilder

  constructor(
    private readonly clock: Clock,
    readonly options: TakeOptions,
  ) {
    this.unit = options.sync > 0 ? 'beats' : 'seconds'
    this.notBeforeBeat = options.notBeforeBeat
    this.builder = new PatternBuilder(options.valueNow)
  }

  get elapsed(): number {
    return this.origin === null ? 0 : reading(this.clock, this.unit) - this.origin
  }

  get isCountingIn(): boolean {
    return this.clock.beat < this.notBeforeBeat - SAME_TIME
  }

  /** For drawing a playhead: while recording, the travel is the position. */
  get motion(): Motion | null {
    return this.origin === null ? null : { unit: this.unit, at: this.origin, travel: 0, speed: 1 }
  }

  /** How far ahead of its first beat a synced take began. */
  get earliness(): number {
    return Math.max(0, -this.firstAt)
  }

  add(gesture: Gesture, time: number): void {
    const { sync } = this.options
    const at = reading(this.clock, this.unit, time)
    if (this.origin === null) {
      // The release of a key that went down earlier starts nothing.
      if (gesture.type === 'noteOff') return
      if (sync > 0 && at < this.notBeforeBeat - earlyAllowance(sync)) return
      this.origin = sync > 0 ? Math.max(lineOf(at, sync), this.notBeforeBeat) : at
      this.firstAt = positionFrom(this.origin, at)
    }
    const position = positionFrom(this.origin, at)
    if (gesture.type === 'noteOn' || gesture.type === 'tone') this.lastNoteAt = position
    const rate = travelPerSecond(this.clock, { unit: this.unit, speed: 1 })
    this.builder.add(
      position,
      gesture.type === 'tone' ? { ...gesture, duration: gesture.duration * rate } : gesture,
    )
  }

  /** The position of the latest event. */
  get lastPosition(): number {
    return this.builder.lastPosition
  }

  /** Keeps the take's place when the clock's beat jumps. */
  shiftBeats(beats: number): void {
    this.notBeforeBeat += beats
    if (this.unit === 'beats' && this.origin !== null) this.origin += beats
  }

  /** A control that is held as the take begins is part of it, even if it never moves. */
  hold(target: ControlTarget): void {
    this.builder.addLane(target)
  }

  /** What it has of one instrument's knobs goes to another's. */
  moveGestures(from: InstrumentSettings, to: InstrumentSettings): void {
    this.builder.moveControls((lane) => moveLane(lane, from, to))
  }

  /** The shortest that the loop could be if the take ended now and nothing were lost: for a synced one, whole lines. */
  shortestLength(sync: number): number {
    return sync > 0 ? Math.max(sync, lineAimedAt(this.elapsed, sync)) : this.elapsed
  }

  /** The take so far, with nothing wrapped. See `PatternBuilder.snapshot`. */
  soFar(length = this.elapsed, exact = true): Pattern | null {
    return this.origin === null ? null : this.builder.snapshot(this.unit, this.elapsed, length, exact)
  }

  /** The loop that closing the take now would give, if the keys that are down were let go. */
  asClosed(length: number): Pattern {
    return this.finish(length, (time) => Math.max(0, this.elapsed - time))
  }

  /** The notes that came ahead of the first beat, at the loop's end, where they lead into the next pass. */
  leadIn(length: number): Pattern {
    const edit = (lanes: readonly Lane[]): Lane[] =>
      lanes
        .filter((lane) => lane.kind === 'notes')
        .map((lane) => keepNotes(lane, (index) => lane.times[index]! < 0))
    return this.builder.finish(this.unit, length, { openDuration: () => length, edit })
  }

  /** Notes that are still held are given the whole loop, until their release tells their length. */
  close(length: number): { pattern: Pattern; held: HeldOver[] } | null {
    if (this.origin === null) return null
    const pattern = this.finish(length, () => length)
    const held = this.builder.openNotes().map((note) => ({
      ...note,
      time: modulo(note.time, pattern.length),
      played: Math.max(0, this.elapsed - note.time),
    }))
    return { pattern, held }
  }

  private finish(length: number, openDuration: (time: number) => number): Pattern {
    const { sync } = this.options
    if (sync === 0) return this.builder.finish(this.unit, length, { openDuration })
    const played = { start: this.firstAt, end: Math.max(this.elapsed, this.lastPosition) }
    const overrun = { loop: { start: 0, end: length }, played, allowance: lateAllowance(sync) }
    const edit = (lanes: readonly Lane[]): Lane[] =>
      wrapCurves(lanes, overrun).map((lane) =>
        lane.kind === 'notes' ? dropRepeats(lane, length, sync) : lane,
      )
    return this.builder.finish(this.unit, length, { openDuration, edit })
  }
}

/** Rounding must not make a lead-in of a note that is right on the first beat. */
function positionFrom(origin: number, at: number): number {
  return Math.abs(at - origin) < SAME_TIME ? 0 : at - origin
}

/** Someone who plays on into the next bar repeats the loop's first notes, and those must not be doubled. */
function dropRepeats(lane: NoteLane, length: number, sync: number): NoteLane {
  const overrun = length - earlyAllowance(sync)
  return keepNotes(lane, (index) => {
    const time = lane.times[index]!
    return time < overrun || !hasNoteNear(lane, time - length, lane.pitches[index]!)
  })
}
