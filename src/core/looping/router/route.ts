import type { EventBody, Emitter } from '../../model/events/events'
import { destinationOf, outputOf, type Destination } from '../../model/destination'
import { isMidiControl, onPort, targetKey, type ControlTarget } from '../../model/pattern/target'
import { sameData } from '../../util/objects'

export type Emit = (from: Emitter, body: EventBody) => void

/** A destination, with a key that is equal for all destinations that end at the same receiver. */
export interface Route {
  readonly to: Destination
  readonly receiver: string
}

export function routeTo(to: Destination, mainOutput: string | null): Route {
  const receiver =
    to.kind === 'port' ? `port:${outputOf(to, mainOutput) ?? ''}` : `instrument:${to.instrument}`
  return { to, receiver }
}

/** The way that a control takes from a slot that has this route. */
export function routeOf(route: Route, target: ControlTarget): Route {
  const to = destinationOf(target, route.to)
  return to === route.to ? route : routeTo(to, null)
}

/** A note or MIDI control as it arrives, on the destination's channel if that has one. */
export function onRoute<Message extends { readonly midiChannel: number }>(
  { to }: Route,
  message: Message,
): Message {
  return to.kind === 'port' && to.midiChannel !== null ? { ...message, midiChannel: to.midiChannel } : message
}

/**
 * What a control is known by, whoever moves it: equal for targets that end at the same control of the same receiver.
 * For an output it is the `targetKey` of the target that names the port, and the channel on which it arrives.
 */
export function arrivalKey(route: Route, target: ControlTarget): string {
  if (!isMidiControl(target) || target.port !== undefined) return targetKey(target)
  return `${route.receiver}:${targetKey(onRoute(route, target))}`
}

/** The target that reaches the same control from any slot. One that goes to no output is returned as it is. */
export function pinnedTarget(
  target: ControlTarget,
  to: Destination,
  mainOutput: string | null,
): ControlTarget {
  const port = outputOf(to, mainOutput)
  if (!isMidiControl(target) || target.port !== undefined || port === null) return target
  return onPort(onRoute(routeTo(to, mainOutput), target), port)
}

export function sameRoute(a: Route, b: Route): boolean {
  return a.receiver === b.receiver && sameData(a.to, b.to)
}
