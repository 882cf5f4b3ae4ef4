import { emptyControlLane, type Point } from '../../model/pattern/curves'
import { justBefore } from '../../model/pattern/instants'
import { travelAt, type Motion } from '../../model/pattern/motion'
import type { ControlLane } from '../../model/pattern/pattern'
import { STEP_SECONDS } from '../../model/pattern/touch'
import { modulo } from '../../util/numbers'
import { between, toFraction } from '../../util/range'
import type { ControlStream, Instant, Movement, Sweep } from './movement'

/** The least time in which a loop goes back across the knob's whole sweep to where it began. */
const RETURN_SECONDS = 0.3
/** A movement that runs this far past a beat is sped up to fit, and a longer one gets another beat. */
const OVERRUN_BEATS = 0.3
/** The same for bars, as a share of the length. */
const OVERRUN_SHARE = 1 / 8
/** Puts a low byte after its high byte. */
const LOW_BYTE_DELAY = 1e-6

/** The loop that the lanes go into. */
export interface HostLoop {
  readonly motion: Motion
  /** Where its window begins. */
  readonly start: number
  readonly bpm: number
  /** Gives the length in beats for a movement of so many. Undefined where there is no beat. */
  readonly fit: ((beats: number) => number) | undefined
}

export function fitToWholeBeats(beats: number): number {
  return Math.max(1, Math.ceil(beats - OVERRUN_BEATS))
}

/** The shortest of a beat, half a bar, and 1, 2, 4, 8 … bars that holds the movement. */
export function fitToBars(beats: number, bar: number): number {
  const least = beats / (1 + OVERRUN_SHARE) - 1e-9
  let length = bar / 2
  while (length < least) length *= 2
  return least <= 1 ? Math.min(1, length) : length
}

/** A movement as lanes of their own length, placed so that each pass follows on from the movement itself. */
export function movementLanes(movement: Movement, { motion, start, bpm, fit }: HostLoop): ControlLane[] {
  const travelOf = ({ time, beat }: Instant): number =>
    travelAt(motion, motion.unit === 'beats' ? beat : time)
  const perSecond = motion.speed * (motion.unit === 'beats' ? bpm / 60 : 1)
  const perBeat = (perSecond * 60) / bpm
  const began = travelOf(movement.first)
  const { sweep, last, releasedAt } = movement
  const played = travelOf(releasedAt ?? last) - began
  const wayBack = (STEP_SECONDS + RETURN_SECONDS * distanceBack(sweep)) * perSecond
  const length = fit ? fit(played / perBeat) * perBeat : played + (releasedAt ? 0 : wayBack)
  const end = Math.min(played, Math.max(length - wayBack, length / 2))
  const squeeze = Math.min(1, length / played, end / (travelOf(last) - began))
  const back = returnPoints(sweep, end, length, STEP_SECONDS * perSecond)

  return movement.streams.map((stream, index) => {
    const points = stream.moves.map((move) => ({
      time: (travelOf(move) - began) * squeeze,
      value: move.value,
    }))
    const returning = back.map(({ time, value }) =>
      index === 0
        ? { time, value: sweep.isJoined ? value >> 7 : value }
        : { time: time + LOW_BYTE_DELAY, value: sweep.isJoined ? value & 0x7f : stream.moves[0]!.value },
    )
    const lane = rotated(stream, [...points, ...returning], modulo(began, length), length, start)
    return movement.isLayer
      ? { ...lane, settings: { ...lane.settings, mode: 'add', home: zeroOf(stream) } }
      : lane
  })
}

/** What a layer is measured from: where the knob stood, or, if a loop has it, where the hand set off. */
export function zeroOf({ control, home, moves }: ControlStream): number {
  return (control.isLooped ? undefined : home) ?? moves[0]!.value
}

function distanceBack({ range, values }: Sweep): number {
  return Math.abs(toFraction(range, values.at(-1)!) - toFraction(range, values[0]!))
}

/** An even turn from the movement's last value, at `from`, to its first, at `to`. */
function returnPoints({ range, values }: Sweep, from: number, to: number, step: number): Point[] {
  const [first, last] = [values[0]!, values.at(-1)!]
  const count = Math.ceil((to - from) / step)
  return Array.from({ length: count }, (_, index) => ({
    time: from + ((to - from) * index) / count,
    value: between(range, last, first, index / count),
  })).filter(({ value }, index, points) => index > 0 && value !== points[index - 1]!.value)
}

/** The points of a pass that begins at `phase`. Those that would lie past the lane's end go to its start. */
function rotated(
  { target, home, moves }: ControlStream,
  points: readonly Point[],
  phase: number,
  length: number,
  start: number,
): ControlLane {
  const shifted = points.map(({ time, value }) => ({ time: time + phase, value }))
  const wrapped = shifted
    .filter(({ time }) => time >= length)
    .map(({ time, value }) => ({ time: time - length, value }))
  const all = [...wrapped, ...shifted.filter(({ time }) => time < length)].sort((a, b) => a.time - b.time)
  const lane = emptyControlLane(target, all.at(-1)!.value)
  return {
    ...lane,
    settings: { ...lane.settings, length, home: home ?? moves[0]!.value, onset: phase / length },
    times: Float64Array.from(all, ({ time }) => Math.min(start + time, justBefore(start + length))),
    values: Float64Array.from(all, ({ value }) => value),
  }
}
