import { SAME_TIME } from '../../time/timer-queue'
import { firstAtOrAfter, modulo, partitionPoint } from '../../util/numbers'
import { lanesOf } from './groups'
import { noteAt, sortNotes, type Note } from './notes'
import { leadInOf, loopSpan, type ControlLane, type NoteLane, type Pattern, type Span } from './pattern'
import { gridOf, quantiseTime, releaseWithPedal, type Grid, type Shaping } from './quantise'
import { prefixOf } from './velocity-prefix'

const SUSTAIN = 64
/** In MPE, the pedal of this channel holds the notes of all the others. */
const MANAGER_CHANNEL = 1

export interface ShapedNote extends Note {
  /** The velocity prefix to send just before it. */
  readonly prefix?: number
}

const longestNotes = new WeakMap<Float64Array, number>()

/** A lane's notes as they are heard, worked out for one part of the loop at a time, so that no edit costs the whole. */
export class ShapedNotes {
  /** Two with the same ingredients give the same notes. */
  readonly ingredients: readonly unknown[]
  private readonly span: Span
  private readonly grid: Grid | undefined
  private readonly pedal: ControlLane | undefined
  /** Notes from this time on are heard at the loop's start. */
  private readonly wrapsFrom: number

  /**
   * `foldsLeadIn` puts the lead-in on the loop's start, for a playhead that does not get there from the end. With
   * `prefixes`, each note takes its own from that lane.
   */
  constructor(
    pattern: Pattern,
    private readonly lane: NoteLane,
    shaping: Shaping,
    foldsLeadIn = false,
    private readonly prefixes?: ControlLane,
  ) {
    const span = (this.span = loopSpan(pattern, lane))
    const grid = (this.grid = gridOf(pattern, shaping))
    const pedals = [lane.midiChannel, MANAGER_CHANNEL].map(
      (midiChannel) => ({ kind: 'cc', midiChannel, number: SUSTAIN }) as const,
    )
    this.pedal = grid && !lane.instrument ? lanesOf(pattern, pedals)[0] : undefined
    const leadIn = foldsLeadIn ? leadInOf(pattern, lane) : 0
    this.wrapsFrom = leadIn > 0 ? span.end - leadIn - SAME_TIME : span.end
    this.ingredients = [
      lane,
      span.start,
      this.wrapsFrom,
      span.end,
      this.pedal,
      prefixes,
      ...Object.values(grid ?? {}),
    ]
  }

  /** The notes that begin in a part of the loop and end after `until`, in order. */
  within(part: Span, until = -Infinity): ShapedNote[] {
    const notes = this.allWithin(part, until)
    return this.grid ? withoutDoubles(notes) : notes
  }

  private allWithin({ start, end }: Span, until: number): ShapedNote[] {
    const notes = this.between(start, Math.min(end, this.wrapsFrom), until)
    if (start > this.span.start) return notes
    const wrapped = this.between(this.wrapsFrom, Infinity, -Infinity)
      .filter(({ duration }) => start + duration > until)
      .map((note) => ({ ...note, time: start }))
    return wrapped.length > 0 ? [...notes, ...wrapped].sort((a, b) => a.time - b.time) : notes
  }

  /** The lane with all the notes of its loop as they are heard, and the others as they are stored. */
  wholeLane(): NoteLane {
    const { lane, span } = this
    const [times, durations] = [lane.times.slice(), lane.durations.slice()]
    for (let index = firstAtOrAfter(lane.times, span.start); lane.times[index]! < span.end; index++) {
      const time = this.timeOf(index)
      times[index] = time < this.wrapsFrom ? time : span.start
      durations[index] = this.durationOf(index, time)
    }
    return sortNotes({ ...lane, times, durations })
  }

  /** The notes that began in the loop before `time`, and are still held at `until`. */
  heldOver(time: number, until: number): ShapedNote[] {
    const start = Math.max(this.span.start, until - this.longest())
    return this.within({ start, end: time }, until)
  }

  /** `heldOver` among the notes of `mirroredWithin`. */
  mirroredHeldOver(time: number, until: number): Note[] {
    const [from, to] = [Math.max(0, until - this.longest()), Math.min(time, this.span.end - this.span.start)]
    return from < to ? this.mirroredWithin(from, to).filter((note) => note.time + note.duration > until) : []
  }

  /**
   * `within` for a playhead that runs backwards, with times counted from the loop's end. A note's end then becomes its
   * beginning, so that it keeps its length and stays under the playhead.
   */
  mirroredWithin(from: number, to: number): ShapedNote[] {
    const { span } = this
    const length = span.end - span.start
    const until = span.end - to - 2 * SAME_TIME
    const earliest = until - this.longest()
    const part = {
      start: Math.max(span.start, earliest),
      end: Math.min(span.end, span.end - from + SAME_TIME),
    }
    // Notes that are held across the seam end near the loop's start.
    const tail =
      earliest < span.start ? { start: Math.max(part.end, earliest + length), end: span.end } : null
    // A note of no length on the loop's start also ends there, which is where a pass begins.
    const opening = from === 0 ? this.within({ start: span.start, end: span.start + SAME_TIME }) : []
    return [
      ...opening.filter(({ time, duration }) => duration < SAME_TIME && time + duration <= until),
      ...this.within(part, until),
      ...(tail ? this.within(tail, until + length) : []),
    ]
      .map((note) => {
        const time = modulo(span.end - note.time - note.duration, length)
        return { ...note, time: time > length - SAME_TIME ? 0 : time }
      })
      .filter(({ time }) => time >= from && time < to)
      .sort((a, b) => a.time - b.time)
  }

  private between(start: number, end: number, until: number): ShapedNote[] {
    const { lane, span, prefixes } = this
    const notes: ShapedNote[] = []
    const { times, durations } = lane
    const indexAt = (time: number): number =>
      partitionPoint(times.length, (index) => times[index]! < span.end && this.timeOf(index) < time)
    const leastRelease = until - 2 * (this.grid?.step ?? 0)
    for (let index = indexAt(start), rest = indexAt(end); index < rest; index++) {
      // One long note has all the notes under it looked at, so the others must cost next to nothing.
      if (times[index]! + durations[index]! < leastRelease) continue
      const time = this.timeOf(index)
      const duration = this.durationOf(index, time)
      if (time + duration <= until) continue
      const { pitch, velocity, release } = noteAt(lane, index)
      const prefix = prefixes && prefixOf(prefixes, lane, index)
      notes.push({ time, duration, pitch, velocity, release, prefix })
    }
    return notes
  }

  /** A note that is moved to `time` keeps its length, unless its release would cross a change of the pedal. */
  private durationOf(index: number, time: number): number {
    const { lane, span, pedal } = this
    const duration = lane.durations[index]!
    const played = lane.times[index]! + duration
    const release = pedal && played < span.end ? releaseWithPedal(pedal, played, time + duration) : time
    return release <= time || release === time + duration ? duration : release - time
  }

  private timeOf(index: number): number {
    const time = this.lane.times[index]!
    return this.grid ? quantiseTime(time, this.span, this.grid) : time
  }

  private longest(): number {
    const { durations } = this.lane
    let longest = longestNotes.get(durations)
    if (longest === undefined) {
      longest = 0
      for (let index = 0; index < durations.length; index++)
        if (durations[index]! > longest) longest = durations[index]!
      longestNotes.set(durations, longest)
    }
    // The pedal may lengthen a note by as much as quantising moves it.
    return longest + (this.pedal ? 2 * this.grid!.step : 0)
  }
}

/** Quantising can put two notes of one pitch on one step. They become one, the longer. */
function withoutDoubles(notes: readonly ShapedNote[]): ShapedNote[] {
  const kept: ShapedNote[] = []
  const latestAt = new Map<number, number>()
  for (const note of notes) {
    const index = latestAt.get(note.pitch) ?? -1
    const other = kept[index]
    if (!other || note.time - other.time > SAME_TIME) latestAt.set(note.pitch, kept.push(note) - 1)
    else if (note.duration >= other.duration) kept[index] = note
  }
  return kept
}
