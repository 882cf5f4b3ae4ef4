import type { EngineContext, Origin } from '../../model/contract/context'
import type { LightState } from '../../model/set/light'
import type { Mapping } from '../../model/set/mapping'
import type { Clock } from '../../time/clock'
import { perform, type Button } from './button'
import { PressReader } from './press-reader'
import { latches } from './sources'

/** What a mapped control does to its target. `time` is when it moved. */
export interface Response {
  /** A knob, key or switch is now at `position`, from 0 to 1. */
  moveTo(position: number, origin: Origin, time: number): void
  /** An endless encoder has turned. */
  turn(steps: number, origin: Origin, time: number): void
  /** Where a motor fader or an LED should be, from 0 to 1; undefined if there is nothing to show. */
  shown?(): number | undefined
  /** What a button's light should show. */
  state?(): LightState
  /** Whether a button is held. */
  readonly isDown?: boolean
  /** The control has been sent this position, or has gone there while it worked something else. */
  showed?(position: number): void
  /** The device or the mapping has gone. */
  letGo?(): void
}

/** For a control that lies past the end of its page. */
export const NO_RESPONSE: Response = { moveTo: () => undefined, turn: () => undefined, state: () => 'empty' }

/** Works one of the script's encoders. An ordinary knob gives the steps by which it moved. */
export class EncoderResponse implements Response {
  private knob: number | undefined

  constructor(
    private readonly context: EngineContext,
    private readonly number: number,
    private readonly inverted: boolean,
  ) {}

  moveTo(position: number): void {
    const knob = Math.round(position * 127)
    const steps = knob - (this.knob ?? knob)
    this.knob = knob
    if (steps !== 0) this.turn(steps)
  }

  turn(steps: number): void {
    perform(this.context, {
      type: 'script.encoder',
      number: this.number,
      delta: this.inverted ? -steps : steps,
    })
  }
}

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

  get isDown(): boolean {
    return this.presses.down
  }

  state(): LightState {
    return this.button.state?.() ?? ((this.button.isLit?.() ?? this.isDown) ? 'on' : 'off')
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
