import type { EventBody, Emitter } from '../../model/events/events'
import type { Destination } from '../../model/destination'
import { sameData } from '../../util/objects'

export type Emit = (from: Emitter, body: EventBody) => void

/** A destination, with a key that is equal for all destinations that end at the same receiver. */
export interface Route {
  readonly to: Destination
  readonly receiver: string
}

export function routeTo(to: Destination, mainOutput: string | null): Route {
  return { to, receiver: to.kind === 'port' ? `port ${to.port || (mainOutput ?? '')}` : to.instrument }
}

/** A note or MIDI control as it arrives, on the destination's channel if that has one. */
export function onRoute<Message extends { readonly midiChannel: number }>(
  { to }: Route,
  message: Message,
): Message {
  return to.kind === 'port' && to.midiChannel !== null ? { ...message, midiChannel: to.midiChannel } : message
}

export function sameRoute(a: Route, b: Route): boolean {
  return a.receiver === b.receiver && sameData(a.to, b.to)
}
