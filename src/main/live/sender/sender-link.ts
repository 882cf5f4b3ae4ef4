import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads'
import type { MidiBytes } from '../../../core/model/midi/message'
import { Doorbell } from '../time/doorbell'
import type { FromSender, SenderConnection, ToSender } from './protocol'
import { KIND, SendQueue, type Kind } from './queue'

/** The engine's side of a `Sender`. Nothing here waits for it. */
export class SenderLink {
  readonly doorbell: Doorbell
  private readonly link: MessagePort
  private readonly queue: SendQueue
  private readonly mail: Doorbell
  private readonly numbers = new Map<string, number>()
  private holdsDoorbell = false

  constructor({ link, queue, doorbell, mail }: SenderConnection) {
    this.link = link
    this.queue = new SendQueue(queue)
    this.doorbell = new Doorbell(doorbell)
    this.mail = new Doorbell(mail)
  }

  /** `time` is by `monotonicNow`. */
  send(kind: Kind, time: number, port: string, bytes: MidiBytes): void {
    if (this.queue.write(kind, time, this.numberOf(port), bytes) && !this.holdsDoorbell) this.doorbell.ring()
  }

  /** What is sent until the next `ring` wakes the sender only then. */
  holdDoorbell(): void {
    this.holdsDoorbell = true
  }

  ring(): void {
    this.holdsDoorbell = false
    this.doorbell.ring()
  }

  numberOf(port: string): number {
    return this.numbers.get(port) ?? this.name(port)
  }

  cut(): void {
    this.queue.write(KIND.cut, 0, 0, [])
    this.doorbell.ring()
  }

  post(message: ToSender): void {
    this.link.postMessage(message)
    this.mail.ring()
    this.doorbell.ring()
  }

  receive(): FromSender | undefined {
    return receiveMessageOnPort(this.link)?.message
  }

  private name(name: string): number {
    this.post({ type: 'name', name })
    this.numbers.set(name, this.numbers.size)
    return this.numbers.size - 1
  }
}
