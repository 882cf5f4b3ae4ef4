import type { Emitter } from '../../model/events/events'

// Who has a control: a hand on it, then a loop on it, then a looping macro, and otherwise whoever moved it last.
// Layers ride on top of them all.

/** A hand, a slot, a slide, a macro, a scene or the script. Among those that drive a control, the highest rank is heard. */
export interface Performer {
  readonly from: Emitter
  readonly rank: number
  /** It has the control only until another moves it who is no loop. */
  readonly yields?: boolean
  /** A macro that it moves does not pass that on. */
  readonly leavesTargets?: boolean
  /** Until this time it glides to what it does, where it would leap. */
  readonly softUntil?: number
  /** It has just had to yield. */
  displaced?(): void
}

/** For those who move a control at one remove. Loops and slides rank from 0 up. */
export const RANK = { handOnMacro: -1, loopOnMacro: -1000, scene: -2000, sceneOnMacro: -2001 } as const

export function isIndirect({ rank }: Performer): boolean {
  return rank < 0
}

/** What one lane adds to a control. */
export interface Layer {
  /** In knob travel. */
  distance: number
  /** The value at which the lane adds nothing. */
  zero: number
}

/** `value` is what is heard, with the layers. */
export type SendValue = (performer: Performer, value: number) => void

/** One control of one receiver, and who has it. */
export interface Control {
  /** Its centre: where it stands without its layers. */
  readonly value: number | undefined
  /** The sum of its layers. */
  readonly distance?: number
  /** Whether it returns to a loop when the hand lets go. */
  readonly isLooped?: boolean
  /** Where a hand, a preset or the script last put it, and before that. */
  readonly placed?: readonly (number | undefined)[]
  /** When a hand took it, or null. */
  readonly touchedSince: number | null
  /** A loop's or a slide's value. The performer claims the control until `release`. */
  drive(performer: Performer, value: number, restored: boolean): void
  /** A single value that claims nothing. */
  set(performer: Performer, value: number): void
  /** A hand's value, which takes the control from the loops until the hand rests. */
  touch(performer: Performer, value: number, held: boolean): void
  /** Adds a layer, or follows a change of it. */
  addLayer?(performer: Performer, layer: Layer): void
  removeLayer?(performer: Performer, layer: Layer): void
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
