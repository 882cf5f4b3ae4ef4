import type { MidiBytes } from '../../model/midi/message'
import { fromBinaryString } from '../text'
import { META, META_TYPE } from './constants'

// Not the midi-file package: it copies the whole track for each wait above 127 ticks, which takes quadratic time.

const LONGEST_WAIT = 0x0fffffff

/** Encodes one track. Events are given in order of tick. */
export class TrackWriter {
  private bytes = new Uint8Array(1024)
  private length = 0
  private tick = 0

  message(tick: number, bytes: MidiBytes): void {
    this.waitUntil(tick)
    this.append(bytes)
  }

  sysEx(tick: number, bytes: MidiBytes): void {
    this.message(tick, [bytes[0]!, ...quantity(bytes.length - 1), ...bytes.slice(1)])
  }

  meta(tick: number, type: number, data: ArrayLike<number>): void {
    this.waitUntil(tick)
    this.append([META, type, ...quantity(data.length)])
    this.append(data)
  }

  /** The whole chunk, which ends no earlier than `tick`. */
  finish(tick: number): Uint8Array[] {
    this.meta(Math.max(tick, this.tick), META_TYPE.endOfTrack, [])
    return [chunkHead('MTrk', this.length), this.bytes.subarray(0, this.length)]
  }

  private waitUntil(tick: number): void {
    while (tick - this.tick > LONGEST_WAIT) this.meta(this.tick + LONGEST_WAIT, META_TYPE.text, [])
    this.append(quantity(tick - this.tick))
    this.tick = tick
  }

  private append(values: ArrayLike<number>): void {
    if (this.length + values.length > this.bytes.length) {
      const larger = new Uint8Array(2 * (this.length + values.length))
      larger.set(this.bytes)
      this.bytes = larger
    }
    for (let index = 0; index < values.length; index++) this.bytes[this.length++] = values[index]!
  }
}

export function chunkHead(tag: 'MThd' | 'MTrk', length: number): Uint8Array {
  return Uint8Array.of(...fromBinaryString(tag), ...bigEndian(length, 4))
}

export function bigEndian(value: number, size: number): number[] {
  return Array.from({ length: size }, (_, index) => (value >>> (8 * (size - 1 - index))) & 0xff)
}

function quantity(value: number): number[] {
  const bytes = [value & 0x7f]
  for (let rest = value >> 7; rest > 0; rest >>= 7) bytes.unshift((rest & 0x7f) | 0x80)
  return bytes
}
