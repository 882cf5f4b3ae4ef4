import type { Mapping } from '../../model/set/mapping'
import type { Action } from './action'
import type { Response } from './response'
import { encodingOf } from './sources'

/** Works a target that is pressed. */
export class SwitchResponse implements Response {
  private readonly latches: boolean
  private down = false
  private before: number | undefined

  constructor(
    private readonly mapping: Mapping,
    private readonly action: Action,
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
    this.action.press()
  }

  turn(steps: number): void {
    if (this.mapping.invert ? steps < 0 : steps > 0) this.tap()
  }

  shown(): number {
    return Number(this.action.isLit?.() ?? this.down)
  }

  letGo(): void {
    if (!this.down) return
    this.down = false
    this.action.release?.()
  }

  private tap(): void {
    if (this.action.tap) return this.action.tap()
    this.action.press()
    this.action.release?.()
  }
}
