import { SAME_TIME } from '../../time/timer-queue'
import { clamp, firstAfter, firstAtOrAfter } from '../../util/numbers'
import { fitToRange, fromFraction, toFraction } from '../../util/range'
import { UserError } from '../../util/user-error'
import type { Instruments } from '../sound/instruments'
import { splicePoints, type Point } from './curves'
import { justBefore } from './instants'
import { addNotes, keepNotes, type Note } from './notes'
import type { ControlLane, Lane, NoteLane, Span } from './pattern'
import { laneRange, unshapeValue } from './depth'
import { targetRange, type ControlTarget } from './target'

/** Draws what should be heard. The last value holds until the old curve's next point. */
export function drawCurve(
  lane: ControlLane,
  drawn: readonly Point[],
  length: number,
  instruments: Instruments,
): ControlLane {
  const range = targetRange(lane.target, instruments)
  const points = drawn
    .map(({ time, value }) => ({
      time: Math.min(time, justBefore(length)),
      value: unshapeValue(lane, fitToRange(range, value), instruments),
    }))
    .sort((a, b) => a.time - b.time)
  return splicePoints(lane, { start: points[0]!.time, end: points.at(-1)!.time }, points)
}

export function eraseSpan(lane: Lane, span: Span): Lane {
  const first = firstAtOrAfter(lane.times, span.start)
  const rest = firstAfter(lane.times, span.end)
  if (rest <= first) return lane
  if (lane.kind === 'control') return splicePoints(lane, span, [])
  const isOutside = (index: number): boolean => index < first || index >= rest
  if (lane.kind === 'notes') return keepNotes(lane, isOutside)
  return {
    ...lane,
    times: lane.times.filter((_, index) => isOutside(index)),
    events: lane.events.toSpliced(first, rest - first),
  }
}

/** The index of each named note that exists. Naming one twice finds two that lie on top of each other. */
export function findNotes(lane: NoteLane, names: readonly Pick<Note, 'time' | 'pitch'>[]): Set<number> {
  const found = new Set<number>()
  for (const { time, pitch } of names) {
    for (
      let index = firstAtOrAfter(lane.times, time - SAME_TIME);
      lane.times[index]! <= time + SAME_TIME;
      index++
    ) {
      if (lane.pitches[index] !== pitch || found.has(index)) continue
      found.add(index)
      break
    }
  }
  return found
}

export function replaceNotes(
  lane: NoteLane,
  remove: readonly Pick<Note, 'time' | 'pitch'>[],
  add: readonly Omit<Note, 'release'>[],
  length: number,
): NoteLane {
  const removed = findNotes(lane, remove)
  const whole = (value: number): number => (lane.instrument ? value : Math.round(value))
  const notes = add.map(({ time, duration, pitch, velocity }) => ({
    time: clamp(time, 0, justBefore(length)),
    duration,
    pitch: whole(pitch),
    velocity: whole(velocity),
    release: 0,
  }))
  return addNotes(removed.size > 0 ? keepNotes(lane, (index) => !removed.has(index)) : lane, notes)
}

/** The same movement of the knob, on another control. */
export function retargetLane(
  lane: ControlLane,
  target: ControlTarget,
  instruments: Instruments,
): ControlLane {
  if (target.kind === 'field') throw new UserError('A lane can be sent to a channel or to a MIDI control.')
  const from = laneRange(lane, instruments)
  const to = targetRange(target, instruments)
  return convertLane(lane, target, (value) => (to ? fromFraction(to, toFraction(from, value)) : value))
}

export function convertLane(
  lane: ControlLane,
  target: ControlTarget,
  convert: (value: number) => number,
): ControlLane {
  return {
    ...lane,
    target,
    settings:
      lane.settings.home === undefined
        ? lane.settings
        : { ...lane.settings, home: convert(lane.settings.home) },
    initial: lane.initial === null ? null : convert(lane.initial),
    values: lane.values.map(convert),
    takes: lane.takes.map(({ times, values }) => ({ times, values: values.map(convert) })),
  }
}
