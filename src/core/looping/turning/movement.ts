import { possibleGroup } from '../../model/pattern/groups'
import { targetKey, targetRange, type ControlTarget } from '../../model/pattern/target'
import { toFraction, type Range } from '../../util/range'
import type { Control } from '../router/control'

/** A movement that is shorter, smaller or has fewer values than these only puts the knob somewhere. */
const NUDGE = { seconds: 0.15, fraction: 0.04, values: 3 }
/** The two bytes of a 14-bit value are no further apart than this. */
const PAIR_SECONDS = 0.01

export interface Move {
  readonly time: number
  beat: number
  readonly value: number
}

/** The values of one control in a movement. */
export interface Track {
  readonly target: ControlTarget
  readonly control: Control
  moves: Move[]
}

/** One turn of one knob, from taking hold of it to letting go. */
export class Movement {
  /** One; or for a raw 14-bit knob its high byte and then its low. */
  readonly tracks: Track[] = []
  /** A pointer is on the knob. */
  held = false

  get first(): Move {
    return this.tracks.map(({ moves }) => moves[0]!).reduce((a, b) => (b.time < a.time ? b : a))
  }

  get last(): Move {
    return this.tracks.map(({ moves }) => moves.at(-1)!).reduce((a, b) => (b.time >= a.time ? b : a))
  }

  get isNudge(): boolean {
    const track = this.tracks[0]!
    const { min, max } = extent(track.moves)
    const range = rangeOf(track)
    return (
      track.moves.length < NUDGE.values ||
      this.last.time - this.first.time < NUDGE.seconds ||
      toFraction(range, max) - toFraction(range, min) < NUDGE.fraction
    )
  }

  /** Whether a control that has just set off is this knob's other byte. */
  pairsWith(target: ControlTarget, time: number): boolean {
    const [track, other] = this.tracks
    const isPartner = possibleGroup(target).some((member) => targetKey(member) === targetKey(track!.target))
    return !other && isPartner && track!.moves.length === 1 && time - this.last.time <= PAIR_SECONDS
  }

  add(target: ControlTarget, control: Control, move: Move): void {
    const track = this.tracks.find((each) => each.control === control)
    if (!track) {
      const isHigh = targetKey(possibleGroup(target)[0] ?? target) === targetKey(target)
      return void this.tracks.splice(isHigh ? 0 : 1, 0, { target, control, moves: [move] })
    }
    // The wait between putting the pointer down and dragging is no part of the movement.
    if (this.held && track.moves.length === 1) track.moves = [{ ...move, value: track.moves[0]!.value }]
    if (!this.held || track.moves.length > 1 || move.value !== track.moves[0]!.value) track.moves.push(move)
  }
}

/** A script's channel can take any value, but its knob covers 0 to 1. */
export function rangeOf({ target, moves }: Track): Range {
  const { min, max } = extent(moves)
  return targetRange(target) ?? { min: Math.min(0, min), max: Math.max(1, max) }
}

function extent(moves: readonly Move[]): Range {
  return moves.reduce(
    ({ min, max }, { value }) => ({ min: Math.min(min, value), max: Math.max(max, value) }),
    { min: Infinity, max: -Infinity },
  )
}
