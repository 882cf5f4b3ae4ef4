// Each port in use has a thread to itself, a listener or a sender, so that a slow or hung driver holds up no other.
import type { MessagePort } from 'node:worker_threads'
import type { Grant } from '../../system/priority/grant'
import type { SystemPort } from './system'

/** What a port's thread is to do. Its `name` never changes. */
export interface PortOrder {
  readonly name: string
  /** Every port of its direction that is plugged in. */
  readonly listed: readonly SystemPort[]
  /** An output that is not wanted is still opened for a message, and closed again soon after. */
  readonly isWanted: boolean
  readonly wantsSysEx: boolean
}

export type ToPortThread =
  /** These two are answered by `ready`, once the port has opened or refused. */
  | { readonly type: 'order'; readonly order: PortOrder }
  | { readonly type: 'reconnect' }
  /** Ends the thread. A sender first sends what is waiting, and releases every note. */
  | { readonly type: 'close' }

export type FromPortThread =
  /** `time` is when the driver saw it, by `monotonicNow`. */
  | { readonly type: 'midi'; readonly bytes: number[]; readonly time: number }
  | { readonly type: 'ready'; readonly grant: Grant }
  | { readonly type: 'problem'; readonly text: string }

/** What the engine's thread needs to work a port's. */
export interface PortConnection {
  readonly messages: MessagePort
  /** Only a sender has one. */
  readonly ring?: RingMemory
}

export interface RingMemory {
  readonly queue: SharedArrayBuffer
  readonly wakeup: SharedArrayBuffer
  /** Notified as well for a `ToPortThread`, so that the sender need not look for one each time that it wakes. */
  readonly inbox: SharedArrayBuffer
}

export interface PortThreadData {
  readonly messages: MessagePort
  readonly engineWakeup: SharedArrayBuffer
  readonly heartbeat: SharedArrayBuffer
  /** Its cell is set once the thread has been taken for hung. From then on, the port is its successor's. */
  readonly replaced: Int32Array
}

/** What an open port tells whoever holds it. */
export interface PortObserver {
  onProblem(text: string): void
  /** Called before and after an opening, which may take long without being a hang. */
  onOpening?(isOpening: boolean): void
}
