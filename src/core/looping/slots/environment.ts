import type { Notice } from '../../model/contract/state'
import type { ControlTarget } from '../../model/pattern/target'
import type { SetStore } from '../../model/set/store'
import type { Clock } from '../../time/clock'
import type { Ranks } from '../router/ranks'
import type { Route } from '../router/route'
import type { Router } from '../router/router'
import type { Timeline } from './timeline'

/** What all the loops share. */
export interface LoopEnvironment {
  readonly clock: Clock
  readonly store: SetStore
  readonly router: Router
  readonly ranks: Ranks
  readonly timeline: Timeline
  /** The value that a new lane starts from; undefined for a MIDI control that nobody has moved. */
  startingValue(route: Route, target: ControlTarget): number | undefined
  /** The pedals that a foot holds down on a route. */
  heldPedals(route: Route): ControlTarget[]
  /** Hands the controls back to the loops, so that a new loop is heard from its first event. */
  endTouches(): void
  notify(notice: Notice): void
}
