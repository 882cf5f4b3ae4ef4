import type { EngineContext, Origin } from '../../model/contract/context'
import { targetKey } from '../../model/pattern/target'
import { declaredIn } from '../../model/set/declared'
import type { Mapping } from '../../model/set/mapping'
import { fromFraction } from '../../util/range'
import { followedControl, type FollowingTarget } from './followed-controls'
import type { Response } from './response'
import { defaultRange, mappingTargetFor } from './targets'
import { ValueResponse } from './value-response'
import type { TargetValues } from './values'

/** Turns whatever one of the eight on-screen knobs, or a slot's strip, turns at the moment. */
export class KnobResponse implements Response {
  private controlKey: string | undefined
  private response: Response | undefined
  /** Where the controller's knob stands, which the next target needs for its takeover. */
  private position: number | undefined

  constructor(
    private readonly mapping: Mapping,
    private readonly target: FollowingTarget,
    private readonly context: EngineContext,
    private readonly values: TargetValues,
  ) {}

  moveTo(position: number, origin: Origin, time: number): void {
    this.current()?.moveTo(position, origin, time)
    this.position = position
  }

  turn(steps: number, origin: Origin, time: number): void {
    this.current()?.turn(steps, origin, time)
  }

  shown(): number | undefined {
    return this.current()?.shown?.()
  }

  showed(position: number): void {
    this.current()?.showed?.(position)
    this.position = position
  }

  private current(): Response | undefined {
    const { mapping, context } = this
    const control = followedControl(this.target, context.set)
    const key = targetKey(control)
    if (key === this.controlKey) return this.response
    this.controlKey = key
    const target = mappingTargetFor(control)
    if (!target) return (this.response = undefined)
    const along = (fraction: number): number =>
      fromFraction(defaultRange(target, declaredIn(context.set))!, fraction)
    const range = mapping.range && { min: along(mapping.range.min), max: along(mapping.range.max) }
    this.response = new ValueResponse({ ...mapping, target, range }, this.values, context.clock)
    if (this.position !== undefined) this.response.showed?.(this.position)
    return this.response
  }
}
