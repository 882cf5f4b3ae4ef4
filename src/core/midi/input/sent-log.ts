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
  /** Those from serial `dropped + 1` on. Expired ones are dropped many at a time. */
  private recent: Sent[] = []
  private dropped = 0
  /** Made only when an input asks, and never deleted from: see `SmallMap`. */
  private index: { readonly serialsByKey: Map<number, number[]>; upTo: number } | undefined

  add(message: Outgoing, time: number): void {
    this.expire(time)
    this.recent.push({ serial: this.dropped + this.recent.length + 1, time, message })
  }

  get(serial: number): Sent | undefined {
    return serial > this.expired ? this.recent[serial - this.dropped - 1] : undefined
  }

  has(bytes: MidiBytes): boolean {
    return this.find(bytes, 0) !== undefined
  }

  /** The earliest message with these bytes that was sent after the one numbered `afterSerial`. */
  find(bytes: MidiBytes, afterSerial: number): Sent | undefined {
    const serials = this.serialsByKey().get(keyOf(bytes))
    return serials && this.get(serials[firstAfter(serials, Math.max(afterSerial, this.expired))] ?? 0)
  }

  expire(now: number): void {
    while ((this.get(this.expired + 1)?.time ?? now) < now - REMEMBERED_SECONDS) this.expired++
    if (this.expired - this.dropped <= this.recent.length / 2) return
    this.recent = this.recent.slice(this.expired - this.dropped)
    this.dropped = this.expired
    this.index = undefined
  }

  private serialsByKey(): Map<number, number[]> {
    const index = (this.index ??= { serialsByKey: new Map<number, number[]>(), upTo: this.dropped })
    while (index.upTo < this.dropped + this.recent.length) {
      const { serial, message } = this.recent[index.upTo++ - this.dropped]!
      const serials = index.serialsByKey.get(keyOf(message.bytes))
      if (serials) serials.push(serial)
      else index.serialsByKey.set(keyOf(message.bytes), [serial])
    }
    return index.serialsByKey
  }
}

/** Some gear passes a note-off on as a note-on of velocity 0, or the other way round. */
export function keyOf(bytes: MidiBytes): number {
  if (isNoteOff(bytes)) return ((STATUS.noteOff | (bytes[0]! & 0x0f)) << 16) | (bytes[1]! << 8)
  return (bytes[0]! << 16) | (bytes[1]! << 8) | (bytes[2] ?? 0)
}
