import { isNoteOn, STATUS, statusOf, type MidiBytes } from '../message'
import type { Outgoing } from '../output/outgoing'

/** No cable or network takes longer than this to bring a message back. */
const REMEMBERED_SECONDS = 0.25

export interface Sent {
  /** Counts up from 1 on each output. */
  readonly serial: number
  readonly time: number
  readonly message: Outgoing
  /** The one before it with the same bytes. */
  previous: Sent | undefined
}

/** The channel messages that one output has just sent. */
export class SentLog {
  /** The serial of the last message that is too old to come back. */
  expired = 0
  private serial = 0
  private readonly recent: Sent[] = []
  private oldest = 0
  private readonly latest = new Map<number, Sent>()

  add(message: Outgoing, time: number): void {
    this.expire(time)
    const key = keyOf(message.bytes)
    const sent = { serial: ++this.serial, time, message, previous: this.latest.get(key) }
    this.latest.set(key, sent)
    this.recent.push(sent)
  }

  has(bytes: MidiBytes): boolean {
    return this.latest.has(keyOf(bytes))
  }

  /** The earliest message with these bytes that was sent after the one numbered `afterSerial`. */
  find(bytes: MidiBytes, afterSerial: number): Sent | undefined {
    const after = Math.max(afterSerial, this.expired)
    let found: Sent | undefined
    for (let sent = this.latest.get(keyOf(bytes)); sent && sent.serial > after; sent = sent.previous)
      found = sent
    return found
  }

  expire(now: number): void {
    const { recent, latest } = this
    while (this.oldest < recent.length && recent[this.oldest]!.time < now - REMEMBERED_SECONDS) {
      const sent = recent[this.oldest++]!
      const key = keyOf(sent.message.bytes)
      if (latest.get(key) === sent) latest.delete(key)
      sent.previous = undefined
      this.expired = sent.serial
    }
    if (this.oldest > recent.length / 2) {
      recent.splice(0, this.oldest)
      this.oldest = 0
    }
  }
}

/** Some gear passes a note-off on as a note-on of velocity 0, or the other way round. */
export function keyOf(bytes: MidiBytes): number {
  const isRelease = statusOf(bytes) <= STATUS.noteOn && !isNoteOn(bytes)
  if (isRelease) return ((STATUS.noteOff | (bytes[0]! & 0x0f)) << 16) | (bytes[1]! << 8)
  return (bytes[0]! << 16) | (bytes[1]! << 8) | (bytes[2] ?? 0)
}
