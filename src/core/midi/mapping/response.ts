import type { Origin } from '../../model/contract/context'

/** What a mapped control does to its target. `time` is when it moved. */
export interface Response {
  /** A knob, key or switch is now at `position`, from 0 to 1. */
  moveTo(position: number, origin: Origin, time: number): void
  /** An endless encoder has turned. */
  turn(steps: number, origin: Origin, time: number): void
  /** Where a motor fader or an LED should be, from 0 to 1; undefined if there is nothing to show. */
  shown?(): number | undefined
  /** The control has been sent this position. */
  showed?(position: number): void
  /** The device or the mapping has gone. */
  letGo?(): void
}
