import type { Clock } from '../clock/clock'
import type { Notice } from '../contract/state'
import type { SetStore } from '../set/store'
import type { Stage } from '../stage/stage'

/** What all the slots share. */
export interface SlotEnvironment {
  readonly clock: Clock
  readonly store: SetStore
  readonly stage: Stage
  /** Each call gives a higher number, so whatever began last outranks the rest. */
  nextRank(): number
  /** Hands the controls back to the loops, so that a new loop is heard from its first event. */
  endTouches(): void
  notify(notice: Notice): void
}
