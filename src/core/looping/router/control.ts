import type { Emitter } from '../../model/events/events'

/** A hand, a slot, a slide or the script. Among those that drive a control, the highest rank is heard. */
export interface Performer {
  readonly from: Emitter
  readonly rank: number
}

export type SendValue = (from: Emitter, value: number) => void

/** One control of one receiver, and who has it. */
export interface Control {
  readonly value: number | undefined
  /** When a hand took it, or null. */
  readonly touchedSince: number | null
  /** A loop's or a slide's value. The performer claims the control until `release`. */
  drive(performer: Performer, value: number, restored: boolean): void
  /** A single value that claims nothing. */
  set(performer: Performer, value: number): void
  /** A hand's value, which takes the control from the loops until the hand rests. */
  touch(performer: Performer, value: number, held: boolean): void
  /** Another message of its group has gone out, after which the receiver needs this one again. */
  invalidate?(): void
  /** The hand no longer keeps it from the loops, though it has not rested yet. */
  endTouch?(): void
  /** Like `endTouch`, but it glides to where the loops have it. */
  letGo?(): void
  /** Another set is opened, so it must send nothing more. */
  discard?(): void
  /** While it is kept, a hand that rests still has it. */
  keep?(isKept: boolean): void
  /** Ends a claim. If nobody else has the control it goes to `home`, or if it is sprung, to rest. */
  release(performer: Performer, home?: number): void
}

/** Numbers the loops and slides in the order they begin. Of those that drive one control, the highest is heard. */
export class Ranks {
  private count = 0
  private floor = 0

  /** A loop keeps its number through Stop and Play, and undo gives it back. */
  next(): number {
    return ++this.count
  }

  /** Whatever begins from now on gets a higher number. */
  get latest(): number {
    return this.count
  }

  /** The rank of something with that number which begins now. */
  of(number: number): number {
    return this.floor + number
  }

  /** Whatever begins from now on outranks whatever is going on already. */
  raise(): void {
    this.floor += this.count
  }
}
