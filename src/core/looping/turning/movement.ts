import { LOW_BYTE_OFFSET, PAIR_SECONDS } from '../../model/midi/message'
import { possibleGroup } from '../../model/pattern/groups'
import { isMidiControl, targetKey, targetRange, type ControlTarget } from '../../model/pattern/target'
import { toFraction, type Range } from '../../util/range'
import type { Control } from '../router/control'
import { Flicker } from './flicker'

/** A movement that is shorter, smaller or has fewer values than these only puts the knob somewhere. */
const NUDGE = { seconds: 0.15, fraction: 0.04, values: 3 }
/** Many synthesisers count an NRPN's 255 or so steps up from 0, so its high byte stays below this. */
const SHORT_SCALE_HIGH_BYTES = 4

export interface KnobMove {
  readonly time: number
  beat: number
  readonly value: number
}

/** The values of one control in a movement. */
export interface ControlStream {
  readonly target: ControlTarget
  readonly control: Control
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
  /** One; or for a raw 14-bit knob its high byte and then its low. */
  readonly streams: ControlStream[] = []
  /** A pointer is on the knob. */
  held = false
  readonly flicker = new Flicker()
  /** How many of the first stream's moves came before the knob began to flicker on the spot. */
  private movesByHand = 0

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
    if (!low || high.target.kind !== 'nrpn' || max >= SHORT_SCALE_HIGH_BYTES) {
      // A script's channel can take any value, but its knob covers 0 to 1.
      const range = targetRange(high.target) ?? { min: Math.min(0, min), max: Math.max(1, max) }
      return { range, values, isJoined: false }
    }
    let index = 0
    const joined = low.moves.map(({ time, value }) => {
      while ((high.moves[index + 1]?.time ?? Infinity) <= time) index++
      return values[index]! * 128 + value
    })
    return { range: { min: 0, max: max * 128 + 127, stepped: true }, values: joined, isJoined: true }
  }

  get isNudge(): boolean {
    const { range, values } = this.sweep
    const { min, max } = extent(values)
    return (
      values.length < NUDGE.values ||
      isPressing(this.streams[0]!.target, values) ||
      this.last.time - this.first.time < NUDGE.seconds ||
      toFraction(range, max) - toFraction(range, min) < NUDGE.fraction
    )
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
  add(target: ControlTarget, control: Control, move: KnobMove): boolean {
    const stream = this.streams.find((each) => each.control === control)
    if (!stream) {
      const isHigh = targetKey(possibleGroup(target)[0] ?? target) === targetKey(target)
      this.streams.splice(isHigh ? 0 : 1, 0, { target, control, moves: [move] })
    } else this.append(stream, move)
    const [only, other] = this.streams as [ControlStream, ControlStream?]
    if (other) return true
    this.flicker.add(target, move.value)
    if (this.flicker.isNew || this.held) this.movesByHand = only.moves.length
    if (!this.flicker.isGoingOn || this.held) return true
    only.moves.length = this.movesByHand
    return false
  }

  private append(stream: ControlStream, move: KnobMove): void {
    // The wait between putting the pointer down and dragging is no part of the movement.
    if (this.held && stream.moves.length === 1) stream.moves = [{ ...move, value: stream.moves[0]!.value }]
    if (!this.held || stream.moves.length > 1 || move.value !== stream.moves[0]!.value)
      stream.moves.push(move)
  }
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
