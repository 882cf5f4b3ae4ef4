import type { Clock } from '../../time/clock'
import type { Recorder } from '../../model/contract/context'
import type { Gesture } from '../../model/pattern/gesture'
import type { Pattern } from '../../model/pattern/pattern'
import type { Json } from '../../util/objects'
import { UserError } from '../../util/user-error'
import { check } from './arguments'
import { countTableEvents, gestureOfSlotEvent, patternOfGestures, tableOfPattern } from './pattern-table'
import type { PatternTable } from './pattern-table'

/** More than this could not cross into the sandbox in one wake-up. */
const MAX_LISTED_EVENTS = 50_000

/** The fields that have been assigned since a method was last called. They need not agree until `start`. */
interface Draft extends PatternTable {
  readonly count?: number
}

/** A recorder, seen through the `event`, `time` and `count` of `pattern_time`. */
export class ScriptPattern {
  /** Roughly what its events take up, in bytes. */
  size = 0
  /** The number of the event that was last processed or overdubbed, from 1; 0 before the first. */
  step = 0
  /** The events in the loop. Unlike `count`, it does not have to write out an overdub. */
  private steps = 0
  private draft: Draft | null = null
  private seen: Pattern | null = null
  private changes = 0

  constructor(
    private readonly clock: Clock,
    readonly recorder: Recorder,
    readonly isSlot: boolean,
  ) {}

  /** Changes whenever someone other than the script's assignments changes the events. */
  get version(): number {
    this.followRecorder()
    return this.changes
  }

  get count(): number {
    const draft = this.followRecorder()
    return draft ? (draft.count ?? draft.event.length) : countTableEvents(this.recorder.pattern)
  }

  get table(): Draft {
    const { pattern } = this.recorder
    if (this.count > MAX_LISTED_EVENTS && !this.draft)
      throw new UserError(
        `pattern_time: event and time list up to ${MAX_LISTED_EVENTS} events, and this has ${this.count}`,
      )
    return this.draft ?? tableOfPattern(pattern, pattern?.unit === 'beats' ? 60 / this.clock.tempo : 1)
  }

  assign(field: 'event' | 'time' | 'count', value: unknown): void {
    const args = check('pattern_time')
    if (this.recorder.playing || this.recorder.recording)
      throw new UserError(`pattern_time: stop the pattern before assigning its ${field}`)
    if (field === 'count') args.whole(field, value, 0, MAX_LISTED_EVENTS)
    else if (!Array.isArray(value)) args.refuse(field, 'an array', value)
    else if (field === 'time') value.forEach((gap, index) => args.notNegative(`time[${index}]`, gap))

    const draft: Draft = { ...this.table, [field]: value }
    if (isComplete(draft)) {
      const gestures = draft.event.slice(0, draft.count).map((event) => this.gestureOf(event))
      this.recorder.load(patternOfGestures(gestures, draft.time))
      this.seen = this.recorder.pattern
    }
    this.draft = draft
  }

  start(): void {
    const draft = this.followRecorder()
    if (draft && !isComplete(draft))
      throw new UserError(
        `start: count is ${this.count}, but event has ${draft.event.length} entries and time has ${draft.time.length}`,
      )
    if (draft) this.discardDraft()
    this.step = 0
    this.steps = this.count
    this.recorder.start()
  }

  watch(event: Json): void {
    if (this.recorder.overdubbing) [this.step, this.steps] = [this.step + 1, this.steps + 1]
    this.recorder.watch(this.gestureOf(event))
  }

  processed(): void {
    this.step = (this.step % this.steps) + 1
  }

  discardDraft(): void {
    this.changes++
    this.draft = null
  }

  private gestureOf(event: Json): Gesture {
    return this.isSlot ? gestureOfSlotEvent(event) : { type: 'data', event }
  }

  /** Returns the draft, which holds only until the recorder's pattern is changed in some other way. */
  private followRecorder(): Draft | null {
    const { pattern } = this.recorder
    if (pattern !== this.seen) this.discardDraft()
    this.seen = pattern
    return this.draft
  }
}

function isComplete({ event, time, count = event.length }: Draft): boolean {
  return event.length >= count && time.length >= count
}
