import type { MidiBytes } from '../../../core/model/midi/message'

/** In bytes: 65,536 short messages. */
const CAPACITY = 1 << 20
const MASK = CAPACITY - 1
const MAX_LENGTH = 0xffff
/** Where a record keeps each field. Records begin on a multiple of `ALIGN`, so only their bytes ever wrap round. */
const FIELD = { time: 0, length: 8, kind: 10, bytes: 11 } as const
const ALIGN = 16
const CELL = { written: 0, freed: 1, overflowed: 2, readerIsIdle: 3, count: 4 } as const

export const KIND = {
  /** To be sent at its time. Times never go back. */
  timed: 0,
  /** To be sent at once. Its time is that of what the musician did. */
  immediate: 1,
  /** No message: the music has been stopped, so the notes ahead of it must not begin. */
  cancel: 2,
  /** Set by the reader. */
  done: 3,
} as const
export type RecordKind = (typeof KIND)[keyof typeof KIND]

const sizeOf = (length: number): number => (FIELD.bytes + length + ALIGN - 1) & -ALIGN

/** MIDI on its way from the engine's thread to a sender's: a ring in shared memory, with one writer and no lock. */
export class SendQueue {
  private readonly cells: Int32Array
  private readonly view: DataView
  private readonly shortMessages = [0, 1, 2, 3].map((length) => new Array<number>(length).fill(0))

  constructor(readonly memory = new SharedArrayBuffer(CAPACITY + 4 * CELL.count)) {
    this.view = new DataView(memory, 0, CAPACITY)
    this.cells = new Int32Array(memory, CAPACITY)
  }

  /** Where the next record will go. */
  get end(): number {
    return Atomics.load(this.cells, CELL.written)
  }

  /** Returns whether the reader must be woken. A message for which there is no room is lost. */
  write(kind: RecordKind, time: number, bytes: MidiBytes): boolean {
    const { cells, view, end: at } = this
    const size = sizeOf(bytes.length)
    const used = (at - Atomics.load(cells, CELL.freed)) & MASK
    if (bytes.length > MAX_LENGTH) return false
    if (used + size >= CAPACITY) {
      Atomics.store(cells, CELL.overflowed, 1)
      return true
    }
    view.setFloat64(at + FIELD.time, time)
    view.setUint16(at + FIELD.length, bytes.length)
    view.setUint8(at + FIELD.kind, kind)
    for (let index = 0; index < bytes.length; index++)
      view.setUint8((at + FIELD.bytes + index) & MASK, bytes[index]!)
    Atomics.store(cells, CELL.written, (at + size) & MASK)
    // A reader that is waiting for an earlier message will find this one by itself.
    return Atomics.exchange(cells, CELL.readerIsIdle, 0) === 1 || kind !== KIND.timed
  }

  after(at: number): number {
    return (at + sizeOf(this.view.getUint16(at + FIELD.length))) & MASK
  }

  kind(at: number): number {
    return this.view.getUint8(at + FIELD.kind)
  }

  time(at: number): number {
    return this.view.getFloat64(at + FIELD.time)
  }

  /** Valid until the next call. Only SysEx gets an array of its own. */
  bytes(at: number): MidiBytes {
    const length = this.view.getUint16(at + FIELD.length)
    const bytes = this.shortMessages[length] ?? new Array<number>(length).fill(0)
    for (let index = 0; index < length; index++)
      bytes[index] = this.view.getUint8((at + FIELD.bytes + index) & MASK)
    return bytes
  }

  markDone(at: number): void {
    this.view.setUint8(at + FIELD.kind, KIND.done)
  }

  freeUpTo(at: number): void {
    Atomics.store(this.cells, CELL.freed, at)
  }

  /** Asks to be woken by the next write. Returns false if there has been one since the reader got to `at`. */
  idleAt(at: number): boolean {
    Atomics.store(this.cells, CELL.readerIsIdle, 1)
    return this.end === at
  }

  /** Whether messages have been lost since the last call. */
  takeOverflow(): boolean {
    return Atomics.exchange(this.cells, CELL.overflowed, 0) === 1
  }
}
