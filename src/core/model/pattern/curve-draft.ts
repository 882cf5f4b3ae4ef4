import type { Point } from './curves'
import type { ControlLane, Span } from './pattern'

/**
 * A curve that takes many small changes and is copied only once. It is a gap buffer, as in a text editor: a change or
 * a look-up costs only its distance from the one before, so they should come roughly in order of time.
 */
export class CurveDraft {
  private times: Float64Array
  private values: Float64Array
  /** The points lie before `gapStart` and from `gapEnd` on. */
  private gapStart = 0
  private gapEnd = 0

  constructor(readonly original: ControlLane) {
    this.times = original.times.slice()
    this.values = original.values.slice()
  }

  valueAt(time: number): number | undefined {
    this.moveGap(time, true)
    return this.valueAtGap()
  }

  /** The value that holds up to `time`, whatever lies on it. */
  valueUntil(time: number): number | undefined {
    this.moveGap(time, false)
    return this.valueAtGap()
  }

  /** Puts sorted `points` in place of those in [start, end]. */
  splice({ start, end }: Span, points: readonly Point[]): void {
    this.moveGap(start, false)
    while (this.gapEnd < this.times.length && this.times[this.gapEnd]! <= end) this.gapEnd++
    if (this.gapEnd - this.gapStart < points.length) this.resizeGap(points.length + (this.times.length >> 1))
    for (const { time, value } of points) {
      this.times[this.gapStart] = time
      this.values[this.gapStart++] = value
    }
  }

  finish(): ControlLane {
    this.resizeGap(0)
    return { ...this.original, times: this.times, values: this.values }
  }

  private valueAtGap(): number | undefined {
    if (this.gapStart > 0) return this.values[this.gapStart - 1]
    return this.original.initial ?? (this.gapEnd < this.values.length ? this.values.at(-1) : undefined)
  }

  /** Puts the gap after the points that lie before `time`, or also on it. */
  private moveGap(time: number, orOn: boolean): void {
    const { times, values } = this
    while (this.gapStart > 0 && !isBefore(times[this.gapStart - 1]!, time, orOn)) {
      times[--this.gapEnd] = times[--this.gapStart]!
      values[this.gapEnd] = values[this.gapStart]!
    }
    while (this.gapEnd < times.length && isBefore(times[this.gapEnd]!, time, orOn)) {
      times[this.gapStart] = times[this.gapEnd]!
      values[this.gapStart++] = values[this.gapEnd++]!
    }
  }

  private resizeGap(size: number): void {
    const { gapStart, gapEnd } = this
    const resized = (column: Float64Array): Float64Array => {
      const copy = new Float64Array(gapStart + size + column.length - gapEnd)
      copy.set(column.subarray(0, gapStart))
      copy.set(column.subarray(gapEnd), gapStart + size)
      return copy
    }
    this.times = resized(this.times)
    this.values = resized(this.values)
    this.gapEnd = gapStart + size
  }
}

function isBefore(time: number, other: number, orOn: boolean): boolean {
  return orOn ? time <= other : time < other
}
