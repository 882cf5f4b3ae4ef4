import { SAME_TIME } from '../../time/timer-queue'
import { firstAfter, firstAtOrAfter } from '../../util/numbers'
import type { NoteName } from '../contract/selection-commands'
import { leadInOf, loopSpan, spanLength, type NoteLane, type Pattern, type Span } from '../pattern/pattern'
import { gridOf, quantiseTime, type Shaping } from '../pattern/quantise'

/** A note this little ahead of a span was played for its first beat. About 30 ms at 120 BPM. */
const EARLY = { beats: 0.06, seconds: 0.03 }

/** Says where the notes of a lane belong in the music, which is not always where they are stored. */
export class NotePlaces {
  private readonly loop: Span
  private readonly grid
  /** The grid with no swing and at full strength, if notes are pulled towards it at all. */
  private readonly straightGrid
  private readonly wrapsFrom: number

  constructor(
    private readonly pattern: Pattern,
    private readonly lane: NoteLane,
    shaping: Shaping,
  ) {
    this.loop = loopSpan(pattern, lane)
    this.grid = gridOf(pattern, shaping)
    this.straightGrid = this.grid?.strength ? { ...this.grid, strength: 1, swing: 0 } : undefined
    this.wrapsFrom = this.loop.end - Math.max(leadInOf(pattern, lane), this.early(this.loop)) - SAME_TIME
  }

  /** Where a note that is stored at `time` is drawn. */
  shown(time: number): number {
    const heard = this.grid ? quantiseTime(time, this.loop, this.grid) : time
    return heard === this.loop.end && time < heard ? this.loop.start : heard
  }

  /** Its step of the grid, or the loop's start if it leads into that; and how much later it was played. */
  place(time: number): { place: number; lateness: number } {
    const { loop, straightGrid } = this
    const place = straightGrid ? quantiseTime(time, loop, straightGrid) : time
    const wraps = time < loop.end && place >= this.wrapsFrom
    return { place: wraps ? loop.start : place, lateness: time - (wraps ? loop.end : place) }
  }

  /** The indices of the notes that belong to a span. */
  within(span: Span): number[] {
    const early = this.early(span)
    const indices: number[] = []
    const { times } = this.lane
    // Only notes near the span can belong to it, and those near the loop's end, which may lead into its start.
    const reach = 2 * (this.grid?.step ?? 0) + early + SAME_TIME
    const rest = firstAfter(times, span.end + reach)
    const near = [firstAtOrAfter(times, span.start - reach), rest] as const
    const atEnd = [
      Math.max(rest, firstAtOrAfter(times, this.wrapsFrom - reach)),
      firstAfter(times, this.loop.end),
    ] as const
    for (const [first, last] of [near, atEnd])
      for (let index = first; index < last; index++) {
        const place = this.place(times[index]!).place + early
        if (place >= span.start && place < span.end) indices.push(index)
      }
    return indices
  }

  early(span: Span): number {
    return Math.min(EARLY[this.pattern.unit], spanLength(span) / 4)
  }
}

/** Of two notes on top of each other a name means the later, which is the one that was moved there. */
export function namedNotes({ times, pitches }: NoteLane, names: readonly NoteName[]): number[] {
  const found = new Set<number>()
  for (const { time, pitch } of names) {
    let index = firstAfter(times, time + SAME_TIME) - 1
    while (times[index]! >= time - SAME_TIME && (pitches[index] !== pitch || found.has(index))) index--
    if (times[index]! >= time - SAME_TIME) found.add(index)
  }
  return [...found].sort((a, b) => a - b)
}
