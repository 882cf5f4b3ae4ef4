import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads'
import type { MidiBytes } from '../../../core/model/midi/message'
import { Wakeup } from '../../threads/wakeup'
import type { FromSender, SenderConnection, ToSender } from './protocol'
import { KIND, SendQueue, type RecordKind } from './queue'

/** The engine's side of a `Sender`. Nothing here waits for it. */
export class SenderClient {
  private readonly messages: MessagePort
  private readonly queue: SendQueue
  private readonly wakeup: Wakeup
  private readonly inbox: Wakeup
  private readonly numbers = new Map<string, number>()

  constructor({ messages, queue, wakeup, inbox }: SenderConnection) {
    this.messages = messages
    this.queue = new SendQueue(queue)
    this.wakeup = new Wakeup(wakeup)
    this.inbox = new Wakeup(inbox)
  }

  /** `time` is by `monotonicNow`. */
  send(kind: RecordKind, time: number, port: string, bytes: MidiBytes): void {
    if (this.queue.write(kind, time, this.numbers.get(port) ?? this.number(port), bytes)) this.wakeup.notify()
  }

  cancelNotes(): void {
    this.queue.write(KIND.cancel, 0, 0, [])
    this.wakeup.notify()
  }

  post(message: ToSender): void {
    this.messages.postMessage(message)
    this.inbox.notify()
    this.wakeup.notify()
  }

  receive(): FromSender | undefined {
    return receiveMessageOnPort(this.messages)?.message
  }

  private number(name: string): number {
    this.post({ type: 'name', name })
    this.numbers.set(name, this.numbers.size)
    return this.numbers.size - 1
  }
}
