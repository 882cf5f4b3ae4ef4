import { SAME_TIME } from '../../time/timer-queue'
import { valueBefore } from '../../model/pattern/curves'
import { runsBackwards, type Direction } from '../../model/pattern/motion'
import { sortedIndices } from '../../model/pattern/notes'
import type { ControlLane, Lane, NoteLane, Span } from '../../model/pattern/pattern'
import { firstAtOrAfter, modulo, partitionPoint } from '../../util/numbers'

/** Stands in for an index where a control is set to its value at the playhead, as at the start of each pass. */
export const RESTORE = -1

interface MirroredNotes {
  readonly span: Span
  readonly offsets: Float64Array
  readonly order: Uint32Array
}

const mirrors = new WeakMap<NoteLane, MirroredNotes>()

/**
 * A cursor on one lane's endless run of events. The next one is at travel `passStart + offset`; the two are kept
 * apart because their sum, hours into a show, would no longer tell simultaneous events apart.
 */
export class LaneCursor {
  passStart = 0
  offset = 0
  /** The next event's index in the lane, or `RESTORE`. */
  index = RESTORE
  finished = false

  private readonly length: number
  private readonly first: number
  private readonly count: number
  private pass = 0
  private backwards = false
  /** How many of this pass's events have been played. */
  private step = 0

  constructor(
    readonly lane: Lane,
    readonly span: Span,
    private readonly direction: Direction,
  ) {
    this.length = span.end - span.start
    this.first = firstAtOrAfter(lane.times, span.start)
    this.count = firstAtOrAfter(lane.times, span.end) - this.first
  }

  /** Goes to the first event at or after `travel`. A control first restores its value, at `restoreAt`. */
  seek(travel: number, restoreAt: number): void {
    this.enterPass(Math.floor((travel + 2 * SAME_TIME) / this.length))
    const offset = travel - this.passStart
    this.step = partitionPoint(this.count, (step) => this.offsetOf(step) < offset)
    if (this.lane.kind === 'control') this.restoreOrContinue(restoreAt - this.passStart)
    else this.continue()
  }

  playsLike({ lane, span, direction }: LaneCursor): boolean {
    return (
      lane === this.lane &&
      direction === this.direction &&
      span.start === this.span.start &&
      span.end === this.span.end
    )
  }

  advance(): void {
    if (this.index !== RESTORE) this.step++
    this.continue()
  }

  /** The value of a control's next event; undefined if there is nothing to send. */
  value(lane: ControlLane): number | undefined {
    if (this.index !== RESTORE)
      return this.backwards ? valueBefore(lane, this.index) : lane.values[this.index]
    const next = this.first + (this.backwards ? this.count - this.step : this.step)
    return next === 0 && lane.initial === null && this.offset <= SAME_TIME
      ? undefined
      : valueBefore(lane, next)
  }

  private enterPass(pass: number): void {
    this.pass = pass
    this.passStart = pass * this.length
    this.backwards = runsBackwards(this.direction, pass)
    this.step = 0
    this.finished = this.direction === 'oneShot' && pass > 0
  }

  private restoreOrContinue(offset: number): void {
    if (this.hasEvent() && this.offsetOf(this.step) <= offset + SAME_TIME) return this.continue()
    this.offset = offset
    this.index = RESTORE
  }

  private continue(): void {
    if (!this.hasEvent()) {
      this.enterPass(this.pass + 1)
      if (this.lane.kind === 'control') return this.restoreOrContinue(0)
      if (this.count === 0) return void (this.finished = true)
    }
    this.offset = this.offsetOf(this.step)
    this.index = this.indexOf(this.step)
  }

  private hasEvent(): boolean {
    if (this.step >= this.count) return false
    // Backwards, a point on the span's start would uncover a value from outside the loop.
    return !(
      this.backwards &&
      this.lane.kind === 'control' &&
      this.offsetOf(this.step) >= this.length - SAME_TIME
    )
  }

  private indexOf(step: number): number {
    if (!this.backwards) return this.first + step
    return (
      this.first + (this.lane.kind === 'notes' ? this.mirror(this.lane).order[step]! : this.count - 1 - step)
    )
  }

  private offsetOf(step: number): number {
    const index = this.indexOf(step)
    if (!this.backwards) return this.lane.times[index]! - this.span.start
    if (this.lane.kind === 'notes') return this.mirror(this.lane).offsets[index - this.first]!
    return this.span.end - this.lane.times[index]!
  }

  /** Backwards, a note begins where it used to end, so it keeps its length and stays under the playhead. */
  private mirror(lane: NoteLane): MirroredNotes {
    const { span, first, length } = this
    const known = mirrors.get(lane)
    if (known?.span.start === span.start && known.span.end === span.end) return known
    const offsets = lane.times.subarray(first, first + this.count).map((time, index) => {
      const offset = modulo(span.end - time - lane.durations[first + index]!, length)
      return offset > length - SAME_TIME ? 0 : offset
    })
    const mirror = { span, offsets, order: sortedIndices(offsets) }
    mirrors.set(lane, mirror)
    return mirror
  }
}
