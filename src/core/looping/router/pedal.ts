import type { Control, Performer, SendValue } from './control'

/** A pedal is down as far as anyone presses it, so that a loop never lifts it from under a foot. */
export class Pedal implements Control {
  value: number | undefined
  readonly touchedSince = null

  private readonly presses = new Map<Performer, number>()
  /** With thru off, what comes from the input is not sent on, so a loop's press has to be lifted in the loop's name. */
  private pressedBy: Performer | null = null

  constructor(private readonly output: SendValue) {}

  drive(performer: Performer, value: number, restored: boolean): void {
    if (value > 0) this.presses.set(performer, value)
    else this.presses.delete(performer)
    const depth = Math.max(0, ...this.presses.values())
    if (depth === (this.value ?? 0) && (restored || value < depth)) return
    if (value > 0 && performer.from !== 'input') this.pressedBy = performer
    const sender = depth === 0 ? (this.pressedBy ?? performer) : performer
    if (depth === 0) this.pressedBy = null
    this.value = depth
    this.output(sender, depth)
  }

  set(performer: Performer, value: number): void {
    this.drive(performer, value, false)
  }

  touch(performer: Performer, value: number): void {
    this.drive(performer, value, false)
  }

  release(performer: Performer): void {
    this.drive(performer, 0, true)
  }
}
