import type { Clock } from '../../time/clock'
import type { Notice } from '../../model/contract/state'
import type { SetStore } from '../../model/set/store'
import type { Router } from '../router/router'

/** What all the slots share. */
export interface SlotEnvironment {
  readonly clock: Clock
  readonly store: SetStore
  readonly router: Router
  /** Each call gives a higher number, so whatever began last outranks the rest. */
  nextRank(): number
  /** Hands the controls back to the loops, so that a new loop is heard from its first event. */
  endTouches(): void
  notify(notice: Notice): void
}
