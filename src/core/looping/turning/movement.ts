import { LOW_BYTE_OFFSET, PAIR_SECONDS } from '../../model/midi/message'
import { possibleGroup } from '../../model/pattern/groups'
import { isMidiControl, targetKey, targetRange, type ControlTarget } from '../../model/pattern/target'
import type { Instruments } from '../../model/sound/instruments'
import { toFraction, type Range } from '../../util/range'
import type { Control } from '../router/control'
import { Flicker, FLICKER_SPAN, flickerAhead } from './flicker'

/** A movement that is shorter, smaller or has fewer values than these only puts the knob somewhere. */
const NUDGE = { seconds: 0.15, fraction: 0.04, values: 3 }
/** A movement has come back once it has gone this share as far in one direction as in the other. */
const RETURN_SHARE = 1 / 4
/** Many synthesisers count an NRPN's 255 or so steps up from 0, so its high byte stays below this. */
const SHORT_SCALE_HIGH_BYTES = 4

export interface Instant {
  time: number
  beat: number
}

export interface KnobMove extends Instant {
  readonly value: number
}

/** The values of one control in a movement. */
export interface ControlStream {
  readonly target: ControlTarget
  readonly control: Control
  /** Where the control was before any hand or knob loop took it, if that is known. */
  readonly home: number | undefined
  moves: KnobMove[]
}

/** The positions that the knob went through. */
export interface Sweep {
  readonly range: Range
  readonly values: readonly number[]
  /** The values are both bytes together. Otherwise they are those of the first stream. */
  readonly isJoined: boolean
}

/** One turn of one knob, from taking hold of it to letting go. */
export class Movement {
  /** It is to ride on what the knob does, and not to replace that. */
  isLayer = false
  /** One; or for a raw 14-bit knob its high byte and then its low. */
  readonly streams: ControlStream[] = []
  /** A pointer is on the knob. */
  held = false
  /** When Loop while held was let go, if that is what ended it. */
  releasedAt: Instant | undefined
  readonly flicker = new Flicker()

  constructor(private readonly instruments: Instruments) {}

  get first(): KnobMove {
    return this.streams.map(({ moves }) => moves[0]!).reduce((a, b) => (b.time < a.time ? b : a))
  }

  get last(): KnobMove {
    return this.streams.map(({ moves }) => moves.at(-1)!).reduce((a, b) => (b.time >= a.time ? b : a))
  }

  get sweep(): Sweep {
    const [high, low] = this.streams as [ControlStream, ControlStream?]
    const values = high.moves.map(({ value }) => value)
    const { min, max } = extent(values)
    if (!low || !isShortScale(high.target, max)) {
      // A script's channel can take any value, but its knob covers 0 to 1.
      const range = targetRange(high.target, this.instruments) ?? {
        min: Math.min(0, min),
        max: Math.max(1, max),
      }
      return { range, values, isJoined: false }
    }
    let index = 0
    const joined = low.moves.map(({ time, value }) => {
      while ((high.moves[index + 1]?.time ?? Infinity) <= time) index++
      return values[index]! * 128 + value
    })
    return { range: { min: 0, max: max * 128 + 127, stepped: true }, values: joined, isJoined: true }
  }

  /** It has gone further than a worn knob does by itself. */
  get hasMoved(): boolean {
    return Math.max(...strokesOf(this.sweep)) > FLICKER_SPAN
  }

  get isNudge(): boolean {
    const { sweep } = this
    return (
      sweep.values.length < NUDGE.values ||
      isPressing(this.streams[0]!.target, sweep.values) ||
      this.last.time - this.first.time < NUDGE.seconds ||
      Math.max(...strokesOf(sweep)) < NUDGE.fraction
    )
  }

  get hasComeBack(): boolean {
    const strokes = strokesOf(this.sweep)
    const shorter = Math.min(...strokes)
    return shorter > FLICKER_SPAN && shorter >= Math.max(...strokes) * RETURN_SHARE - 1e-9
  }

  /** Where in its travel the knob is, or would be if one of its controls had another value. */
  position(control?: Control, value = 0): number {
    const [high, low] = this.streams.map((each) =>
      each.control === control ? value : each.moves.at(-1)!.value,
    )
    const { target } = this.streams[0]!
    if (low !== undefined) return (high! * 128 + low) / (isShortScale(target, high!) ? 255 : 16383)
    const range = targetRange(target, this.instruments)
    return range ? toFraction(range, high!) : high!
  }

  /** Whether a control that has just set off is this knob's other byte. */
  pairsWith(target: ControlTarget, time: number): boolean {
    const [stream, other] = this.streams
    const isPartner = possibleGroup(target).some((member) => targetKey(member) === targetKey(stream!.target))
    if (other || !isPartner) return false
    // Two CCs may be two knobs, but a parameter's bytes are one whenever they come.
    if (target.kind !== 'cc') return true
    if (stream!.moves.length === 1) return time - this.last.time <= PAIR_SECONDS
    return target.number < LOW_BYTE_OFFSET && carries(stream!.moves)
  }

  /** Returns whether a hand made the move. A knob that flickers where it was left would never be let go. */
  add(source: Omit<ControlStream, 'moves'>, move: KnobMove): boolean {
    const { streams, flicker } = this
    const stream = streams.find(({ control }) => control === source.control)
    const isHigh = targetKey(possibleGroup(source.target)[0] ?? source.target) === targetKey(source.target)
    if (stream) this.append(stream, move)
    else streams.splice(isHigh ? 0 : 1, 0, { ...source, moves: [move] })
    // A high byte is only half of a position, until its low byte follows.
    if (streams.length === 1 || !isHigh) flicker.add(this.position())
    return this.held || !flicker.isGoingOn
  }

  /** Drops what a worn knob sent before the hand set off, and after it had arrived. */
  trimFlicker(): void {
    const { range, values, isJoined } = this.sweep
    const { moves } = this.streams[isJoined ? 1 : 0]!
    const positions = values.map((value) => toFraction(range, value))
    const [ahead, behind] = [flickerAhead(positions), flickerAhead(positions.toReversed())]
    const from = ahead > 0 ? moves[ahead]!.time - PAIR_SECONDS : -Infinity
    const to = behind > 0 ? moves.at(-1 - behind)!.time + PAIR_SECONDS : Infinity
    for (const stream of this.streams) {
      const kept = stream.moves.filter(({ time }) => time >= from && time <= to)
      if (kept.length > 0) stream.moves = kept
    }
  }

  /** Makes it last from one instant to another, with the knob at rest where it was not turned. */
  extend(from: Instant, to: Instant): void {
    for (const { moves } of this.streams)
      if (from.time < moves[0]!.time) moves.unshift({ ...moves[0]!, ...from })
    if (to.time > this.last.time) this.releasedAt = { ...to }
  }

  shift(by: Instant): void {
    for (const instant of [
      ...this.streams.flatMap(({ moves }) => moves),
      ...(this.releasedAt ? [this.releasedAt] : []),
    ]) {
      instant.time += by.time
      instant.beat += by.beat
    }
  }

  private append(stream: ControlStream, move: KnobMove): void {
    // The wait between putting the pointer down and dragging is no part of the movement.
    if (this.held && stream.moves.length === 1) stream.moves = [{ ...move, value: stream.moves[0]!.value }]
    if (!this.held || stream.moves.length > 1 || move.value !== stream.moves[0]!.value)
      stream.moves.push(move)
  }
}

function isShortScale(target: ControlTarget, highByte: number): boolean {
  return target.kind === 'nrpn' && highByte < SHORT_SCALE_HIGH_BYTES
}

/** The furthest that the knob went up, and down, as shares of its travel. */
function strokesOf({ range, values }: Sweep): [rise: number, fall: number] {
  let [lowest, highest, rise, fall] = [Infinity, -Infinity, 0, 0]
  for (const value of values) {
    const position = toFraction(range, value)
    lowest = Math.min(lowest, position)
    highest = Math.max(highest, position)
    rise = Math.max(rise, position - lowest)
    fall = Math.max(fall, highest - position)
  }
  return [rise, fall]
}

/** Whether a low byte has just wrapped round or is about to, which is the only time that some knobs send their high byte. */
function carries(moves: readonly KnobMove[]): boolean {
  const [before, last] = moves.slice(-2).map(({ value }) => value) as [number, number]
  const soon = last + 2 * (last - before)
  return soon < 0 || soon > 127
}

/** A button leaps between two values, and a pad between its strength and 0. */
function isPressing(target: ControlTarget, values: readonly number[]): boolean {
  const hasTwo = new Set(values).size === 2
  return values.slice(1).every((value, index) => {
    const before = values[index]!
    return value !== before && (hasTwo || (isMidiControl(target) && value * before === 0))
  })
}

function extent(values: readonly number[]): Range {
  return values.reduce(({ min, max }, value) => ({ min: Math.min(min, value), max: Math.max(max, value) }), {
    min: Infinity,
    max: -Infinity,
  })
}
