import type { Mapping } from '../../model/set/mapping'
import type { Clock } from '../../time/clock'
import type { Button } from './button'
import { PressReader } from './press-reader'
import type { Response } from './response'
import { latches } from './sources'

/** Turns a control's values into presses and releases of a `Button`. */
export class SwitchResponse implements Response {
  private readonly latches: boolean
  private readonly presses: PressReader

  constructor(
    private readonly mapping: Mapping,
    private readonly button: Button,
    clock: Clock,
  ) {
    this.latches = latches(mapping.source)
    this.presses = new PressReader(clock, { press: () => button.press(), release: () => button.release?.() })
  }

  moveTo(position: number): void {
    if (this.latches) return this.tap()
    this.presses.moveTo(this.mapping.invert ? 1 - position : position)
  }

  turn(steps: number): void {
    if (this.mapping.invert ? steps < 0 : steps > 0) this.tap()
  }

  shown(): number {
    return Number(this.button.isLit?.() ?? this.presses.down)
  }

  letGo(): void {
    this.presses.letGo()
  }

  private tap(): void {
    if (this.button.tap) return this.button.tap()
    this.button.press()
    this.button.release?.()
  }
}
