import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads'
import type { MidiBytes } from '../../../core/model/midi/message'
import { sameData } from '../../../core/util/objects'
import { Wakeup } from '../../threads/wakeup'
import type { FromPortThread, PortConnection, PortOrder, ToPortThread } from '../ports/protocol'
import { SendQueue, type RecordKind } from '../sender/queue'

/** The engine's end of one port's thread, and of that thread's successors. Nothing here waits for it. */
export class PortClient {
  private order: PortOrder | undefined
  private messages: MessagePort | undefined
  private ring: { queue: SendQueue; wakeup: Wakeup; inbox: Wakeup } | undefined
  private unanswered = 0
  private next: FromPortThread | undefined
  /** What is sent while the main thread has yet to start the first thread. */
  private early: Parameters<PortClient['send']>[] | undefined = []

  /** Undefined for a spare. */
  get name(): string | undefined {
    return this.order?.name
  }

  get isWanted(): boolean {
    return this.order?.isWanted ?? false
  }

  /** Whether its thread has done all that it was told. */
  get isReady(): boolean {
    return this.messages !== undefined && this.unanswered === 0
  }

  connect({ messages, ring }: PortConnection): void {
    const { order, early = [] } = this
    this.disconnect()
    this.messages = messages
    this.ring = ring && {
      queue: new SendQueue(ring.queue),
      wakeup: new Wakeup(ring.wakeup),
      inbox: new Wakeup(ring.inbox),
    }
    if (order) this.post({ type: 'order', order })
    for (const record of early) this.send(...record)
  }

  /** Until the next `connect`, what is sent is lost. The ledger knows which notes to end. */
  disconnect(): void {
    this.messages = this.ring = this.early = this.next = undefined
    this.unanswered = 0
  }

  follow(order: PortOrder): void {
    if (!sameData(order, this.order)) this.post({ type: 'order', order })
    this.order = order
  }

  /** `time` is by `monotonicNow`. */
  send(kind: RecordKind, time: number, bytes: MidiBytes): void {
    if (!this.ring) this.early?.push([kind, time, bytes])
    else if (this.ring.queue.write(kind, time, bytes)) this.ring.wakeup.notify()
  }

  post(message: ToPortThread): void {
    this.unanswered++
    this.messages?.postMessage(message)
    this.ring?.inbox.notify()
    this.ring?.wakeup.notify()
  }

  /** When its next message came in: Infinity if there is none, and −Infinity for one that is not MIDI. */
  nextTime(): number {
    this.next ??= this.messages && receiveMessageOnPort(this.messages)?.message
    if (!this.next) return Infinity
    return this.next.type === 'midi' ? this.next.time : -Infinity
  }

  /** The message that `nextTime` has found. */
  take(): FromPortThread {
    const message = this.next!
    this.next = undefined
    if (message.type === 'ready') this.unanswered--
    return message
  }
}
