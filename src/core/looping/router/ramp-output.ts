import { MAIN_OUTPUT, rampValue, streamValue, type ControlRamp } from '../../model/macros/ramps'
import type { Control, Performer } from './control'
import { routeTo } from './route'
import type { Router } from './router'

/** Takes one ramp of a macro or a glide to its controls. */
export class RampOutput {
  readonly controls: readonly Control[]

  constructor(
    router: Router,
    mainOutput: string | null,
    public ramp: ControlRamp,
  ) {
    const route = routeTo(MAIN_OUTPUT, mainOutput)
    this.controls = ramp.streams.map((target) => router.control(route, target))
  }

  moveTo(performer: Performer, position: number): void {
    const { ramp, controls } = this
    const value = rampValue(ramp, position)
    // Some receivers act only on the high byte, and others only on the low one, so a change sends both.
    const isPairMoved = controls.length > 1 && controls[1]!.value !== streamValue(ramp, 1, value)
    for (let index = 0; index < controls.length; index++)
      controls[index]!.drive(performer, streamValue(ramp, index, value), !isPairMoved)
  }

  release(performer: Performer): void {
    for (const control of this.controls) control.release(performer)
  }
}
