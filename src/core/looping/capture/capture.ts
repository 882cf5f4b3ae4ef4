import type { Clock } from '../../time/clock'
import { earlyAllowance, lateAllowance, lineOf } from '../../time/grid'
import { keyNumber } from '../looper/player-output'
import { PatternBuilder } from '../../model/pattern/build'
import { addNotes, hasNoteNear, keepNotes, noteAt } from '../../model/pattern/notes'
import { wrapCurves, wrappingPart, type Overrun } from '../../model/pattern/overrun'
import { MIN_LOOP_LENGTH, noteLaneKey, type Lane, type Pattern, type Span } from '../../model/pattern/pattern'
import { targetKey } from '../../model/pattern/target'
import { firstAtOrAfter, partitionPoint } from '../../util/numbers'
import { UserError } from '../../util/user-error'
import { LaneTargets } from '../router/lane-targets'
import type { Route } from '../router/route'
import { KEPT_SECONDS, type InputHistory, type Played } from './input-history'

/** A rest this long, with no key down, ends a phrase. */
const PAUSE_SECONDS = 2
/** What a phrase is given after its last event, when Capture was pressed too late to mark its end. */
const TAIL_SECONDS = 0.25
const MOST_BARS = 16
/** Building a pattern holds up the engine, so a denser history is cut off here. */
const MOST_EVENTS = 100_000

interface Captured {
  /** Its window is the loop. Before that lies the rest of the history, for the same notes and controls. */
  readonly pattern: Pattern
  /** The beat from which it plays: where the window was played, or for a free loop the moment of the press. */
  readonly startBeat: number
}

/** `onBeat` takes whole bars. Otherwise the loop is free. `route` is the one on which it will play. */
export function captureLoop(
  history: InputHistory,
  clock: Clock,
  bar: number,
  onBeat: boolean,
  route: Route,
): Captured {
  const oldest = partitionPoint(history.length, (index) => history.timeAt(index) < clock.now - KEPT_SECONDS)
  const first = Math.max(oldest, history.length - MOST_EVENTS)
  const targets = new LaneTargets(route)
  const played = Array.from({ length: history.length - first }, (_, index): Played => {
    const entry = history.at(first + index)
    const gesture = targets.toStored(entry.gesture, entry.hand)
    return gesture === entry.gesture ? entry : { ...entry, gesture }
  })
  const pause = onBeat ? Math.max(PAUSE_SECONDS, (bar * 60) / clock.tempo) : PAUSE_SECONDS
  const phrase = lastPhrase(played, pause)
  if (phrase.length === 0)
    throw new UserError(
      'There is nothing to capture. Play or turn a knob first: the last ten minutes are kept.',
    )
  const unit = onBeat ? 'beats' : 'seconds'
  const span = onBeat ? wholeBars(phrase, clock.beat, bar) : phraseSpan(phrase, clock.now)
  const place = (entry: Played): number => (unit === 'beats' ? entry.beat : entry.time)
  const lanes = new Set(
    phrase.filter((entry) => place(entry) >= span.start - earlyAllowance(bar)).map(laneOf),
  )
  const kept = played.filter((entry) => lanes.has(laneOf(entry)))
  const earliest = Math.min(span.start, place(kept[0]!))
  const origin = unit === 'beats' ? Math.floor(earliest / bar) * bar : earliest
  const window = { start: span.start - origin, end: span.end - origin }
  const last = Math.max(window.end, place(kept.at(-1)!) - origin + MIN_LOOP_LENGTH)
  const length = unit === 'beats' ? Math.ceil(last / bar) * bar : last

  let valueBefore: number | undefined
  const builder = new PatternBuilder(() => valueBefore)
  for (const entry of kept) {
    valueBefore = entry.before
    builder.add(place(entry) - origin, entry.gesture)
  }
  const pattern = builder.finish(unit, length)
  const overrun = {
    loop: window,
    played: { start: place(phrase[0]!) - origin, end: Math.max(builder.lastPosition, clock.beat - origin) },
    allowance: lateAllowance(bar),
  }
  const wrapped =
    unit === 'beats'
      ? wrapCurves(pattern.lanes, overrun).map((lane) =>
          wrapLateNotes(wrapEarlyNotes(lane, window, bar), overrun, bar),
        )
      : pattern.lanes
  const leadIn =
    unit === 'beats' ? Math.max(0, ...pattern.lanes.map((lane) => earliness(lane, window, bar))) : 0
  const isWhole = window.start === 0 && window.end === length
  return {
    pattern: {
      ...pattern,
      lanes: wrapped,
      window: isWhole ? null : window,
      ...(leadIn > 0 && { leadIn }),
    },
    startBeat: onBeat ? span.start : clock.beatAt(clock.inputTime),
  }
}

function laneOf({ gesture }: Played): string {
  return gesture.type === 'control' ? targetKey(gesture.target) : noteLaneKey(gesture.midiChannel, null)
}

function lastPhrase(played: readonly Played[], pause: number): Played[] {
  const down = new Set<number>()
  let start = played.length
  played.forEach(({ gesture, time }, index) => {
    const follows = start < index && (down.size > 0 || time - played[index - 1]!.time < pause)
    if (gesture.type !== 'noteOff' && !follows) start = index
    if (gesture.type === 'noteOn') down.add(keyNumber(gesture))
    if (gesture.type === 'noteOff') down.delete(keyNumber(gesture))
  })
  return played.slice(start)
}

/** Capture, pressed in time, closes the loop as Record would. */
function phraseSpan(phrase: readonly Played[], now: number): Span {
  const [start, last] = [phrase[0]!.time, phrase.at(-1)!]
  const isHeld = phrase.findLast(({ gesture }) => gesture.type !== 'control')?.gesture.type === 'noteOn'
  const end = isHeld || now - last.time < PAUSE_SECONDS ? now : last.time + TAIL_SECONDS
  return { start, end: Math.max(end, start + TAIL_SECONDS) }
}

function wholeBars(phrase: readonly Played[], beat: number, bar: number): Span {
  const lastOnset = phrase.findLast(({ gesture }) => gesture.type !== 'noteOff')!
  const start = lineOf(phrase[0]!.beat, bar)
  // A note just ahead of a bar line is that bar's downbeat; a knob that is still turning is not.
  const lastBar =
    lastOnset.gesture.type === 'noteOn' ? lineOf(lastOnset.beat, bar) : Math.floor(lastOnset.beat / bar) * bar
  // A bar that has only just begun is the musician running on while reaching for Capture.
  const isRunOn = lastBar > start && beat - lastBar < bar / 2
  const end = Math.max(start + bar, isRunOn ? lastBar : lastBar + bar)
  return { start: Math.max(start, end - MOST_BARS * bar), end }
}

function earliness({ kind, times }: Lane, { start }: Span, bar: number): number {
  return kind === 'notes' ? start - (times[firstAtOrAfter(times, start - earlyAllowance(bar))] ?? start) : 0
}

/** Notes played just ahead of the first beat lead into each pass, from the loop's end. */
function wrapEarlyNotes(lane: Lane, { start, end }: Span, bar: number): Lane {
  if (lane.kind !== 'notes') return lane
  const first = firstAtOrAfter(lane.times, start - earlyAllowance(bar))
  const early = Array.from(lane.times.subarray(first, firstAtOrAfter(lane.times, start)), (time, index) => ({
    ...noteAt(lane, first + index),
    time: time + end - start,
  }))
  const beforeEnd = keepNotes(lane, (index) => lane.times[index]! < end)
  return addNotes(
    lane,
    early.filter(({ time, pitch }) => time < end && !hasNoteNear(beforeEnd, time, pitch)),
  )
}

/** A phrase that begins with an upbeat ends in the next bar, and those notes go to the loop's start. */
function wrapLateNotes(lane: Lane, overrun: Overrun, bar: number): Lane {
  if (lane.kind !== 'notes') return lane
  const { loop } = overrun
  const part = wrappingPart(overrun)
  const [first, rest] = [
    firstAtOrAfter(lane.times, part.start),
    firstAtOrAfter(lane.times, part.end - earlyAllowance(bar)),
  ]
  const late = Array.from(lane.times.subarray(first, rest), (time, index) => ({
    ...noteAt(lane, first + index),
    time: time - loop.end + loop.start,
  }))
  return addNotes(lane, late)
}
