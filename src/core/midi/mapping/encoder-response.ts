import type { EngineContext } from '../../model/contract/context'
import { perform } from './button'
import type { Response } from './response'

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
