import { firstAfter } from '../../util/numbers'
import { isNoteOff, STATUS, type MidiBytes } from '../../model/midi/message'
import type { Outgoing } from '../output/outgoing'

/** No cable or network takes longer than this to bring a message back. */
const REMEMBERED_SECONDS = 0.25

export interface Sent {
  /** Counts up from 1 on each output. */
  readonly serial: number
  readonly time: number
  readonly message: Outgoing
}

/** The channel messages that one output has just sent. */
export class SentLog {
  /** The serial of the last message that is too old to come back. */
  expired = 0
  private readonly recent = new Map<number, Sent>()
  private readonly serialsByKey = new Map<number, number[]>()

  add(message: Outgoing, time: number): void {
    this.expire(time)
    const serial = this.expired + this.recent.size + 1
    this.recent.set(serial, { serial, time, message })
    const key = keyOf(message.bytes)
    const serials = this.serialsByKey.get(key)
    if (serials) serials.push(serial)
    else this.serialsByKey.set(key, [serial])
  }

  get(serial: number): Sent | undefined {
    return this.recent.get(serial)
  }

  has(bytes: MidiBytes): boolean {
    return this.serialsByKey.has(keyOf(bytes))
  }

  /** The earliest message with these bytes that was sent after the one numbered `afterSerial`. */
  find(bytes: MidiBytes, afterSerial: number): Sent | undefined {
    const serials = this.serialsByKey.get(keyOf(bytes))
    return serials && this.recent.get(serials[firstAfter(serials, afterSerial)] ?? 0)
  }

  expire(now: number): void {
    for (;;) {
      const oldest = this.recent.get(this.expired + 1)
      if (!oldest || oldest.time >= now - REMEMBERED_SECONDS) return
      this.recent.delete(++this.expired)
      const key = keyOf(oldest.message.bytes)
      const serials = this.serialsByKey.get(key)!
      if (serials.length > 1) serials.shift()
      else this.serialsByKey.delete(key)
    }
  }
}

/** Some gear passes a note-off on as a note-on of velocity 0, or the other way round. */
export function keyOf(bytes: MidiBytes): number {
  if (isNoteOff(bytes)) return ((STATUS.noteOff | (bytes[0]! & 0x0f)) << 16) | (bytes[1]! << 8)
  return (bytes[0]! << 16) | (bytes[1]! << 8) | (bytes[2] ?? 0)
}
