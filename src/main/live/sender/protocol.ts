import type { MessagePort } from 'node:worker_threads'
import type { Grant } from '../../system/priority/grant'
import type { SystemPort } from '../ports/system'

export type ToSender =
  /** The port that the next number in the queue stands for, counting from 0. */
  | { readonly type: 'name'; readonly name: string }
  /** Answered by `ready`. */
  | { readonly type: 'listed'; readonly ports: readonly SystemPort[]; readonly virtual: boolean }
  /** These stay open. Any other is opened for a message, and closed again soon after. */
  | { readonly type: 'keepOpen'; readonly names: readonly string[] }
  | { readonly type: 'reconnect'; readonly only?: string }
  /** Sends what is waiting, releases every note and ends the thread. */
  | { readonly type: 'close' }

export type FromSender =
  | { readonly type: 'ready'; readonly hasVirtual: boolean; readonly grant: Grant }
  | { readonly type: 'problem'; readonly text: string }

/** Goes to the main thread, so that another sender can release the port's notes if this one dies. */
export interface SharedLedger {
  readonly name: string
  readonly memory: SharedArrayBuffer
}

/** What the engine's thread needs to feed a sender. */
export interface SenderConnection {
  readonly messages: MessagePort
  readonly queue: SharedArrayBuffer
  readonly wakeup: SharedArrayBuffer
  /** Notified as well for a `ToSender`, so that the sender need not look for one each time that it wakes. */
  readonly inbox: SharedArrayBuffer
}

export interface SenderData extends SenderConnection {
  readonly engineWakeup: SharedArrayBuffer
  readonly heartbeat: SharedArrayBuffer
  /** Those of a sender that failed, by port. */
  readonly ledgers: ReadonlyMap<string, SharedArrayBuffer>
  /** Its cell is set once the sender has been taken for hung. From then on, the ledgers are its successor's. */
  readonly replaced: Int32Array
}
