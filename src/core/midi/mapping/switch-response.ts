import type { Mapping } from '../../model/set/mapping'
import type { Button } from './button'
import type { Response } from './response'
import { encodingOf } from './sources'

/** Turns a control's values into presses and releases of a `Button`. */
export class SwitchResponse implements Response {
  private readonly latches: boolean
  private down = false
  private before: number | undefined

  constructor(
    private readonly mapping: Mapping,
    private readonly button: Button,
  ) {
    this.latches = mapping.source.kind === 'program' || encodingOf(mapping.source) === 'latching'
  }

  moveTo(position: number): void {
    if (this.latches) return this.tap()
    const depth = this.mapping.invert ? 1 - position : position
    // Fully down twice in a row is two presses, whose release was not sent.
    if (depth < 0.5 || (depth === 1 && this.before === 1)) this.letGo()
    this.before = depth
    if (depth < 0.5 || this.down) return
    this.down = true
    this.button.press()
  }

  turn(steps: number): void {
    if (this.mapping.invert ? steps < 0 : steps > 0) this.tap()
  }

  shown(): number {
    return Number(this.button.isLit?.() ?? this.down)
  }

  letGo(): void {
    if (!this.down) return
    this.down = false
    this.button.release?.()
  }

  private tap(): void {
    if (this.button.tap) return this.button.tap()
    this.button.press()
    this.button.release?.()
  }
}
