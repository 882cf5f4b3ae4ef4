import type { Emitter } from '../../model/events/events'

/** A hand, a slot, a slide or the script. Among those that drive a control, the highest rank is heard. */
export interface Performer {
  readonly from: Emitter
  readonly rank: number
}

export type Send = (from: Emitter, value: number) => void

/** One control of one receiver, and who has it. */
export interface Control {
  readonly value: number | undefined
  /** When a hand took it, or null. */
  readonly touchedSince: number | null
  /** A loop's or a slide's value, which keeps its claim until `release`. */
  drive(performer: Performer, value: number, restored: boolean): void
  /** A single value that claims nothing. */
  set(performer: Performer, value: number): void
  touch(performer: Performer, value: number, held: boolean): void
  /** Another message of its group has gone out, after which the receiver needs this one again. */
  invalidate?(): void
  /** The hand no longer keeps it from the loops, though it has not rested yet. */
  endTouch?(): void
  /** Like `endTouch`, but it glides to where the loops have it. */
  letGo?(): void
  /** Ends a claim, and lets a sprung control that the performer moved spring back. */
  release(performer: Performer): void
}
