import { sizeOfMessage, STATUS } from '../../model/midi/message'
import type { TrackChunk } from './chunks'
import { META, META_TYPE } from './constants'
import { packMessage } from '../../model/midi/packed-message'

// Not the midi-file package: it makes an object of every event, with no bound, and reads on past a file's end.

const MAX_QUANTITY_BYTES = 4

export interface TrackListener {
  /** A channel message, packed. */
  message(tick: number, message: number): void
  meta(tick: number, type: number, data: Uint8Array): void
  system(status: number): void
}

/** Its message ends a sentence that begins with the track. */
class Damage extends Error {}

/** Reads the events of one track, with ticks from its start, up to any damage. */
export class TrackReader {
  /** Such as "is cut short", once it has been read. */
  damage: string | undefined
  private offset = 0
  private runningStatus = 0
  /** That of the last whole event. */
  private endTick = 0

  constructor(private readonly chunk: TrackChunk) {}

  /** Returns the tick at which the track ends. */
  read(listener: TrackListener): number {
    try {
      this.readEvents(listener)
    } catch (error) {
      if (!(error instanceof Damage)) throw error
      this.damage = error.message
    }
    return this.endTick
  }

  private readEvents(listener: TrackListener): void {
    for (let tick = 0; this.offset < this.chunk.data.length; this.endTick = tick) {
      tick += this.quantity()
      const status = this.status()
      if (status < STATUS.sysEx) {
        const first = this.dataByte()
        listener.message(tick, packMessage(status, first, sizeOfMessage(status) === 3 ? this.dataByte() : 0))
      } else if (status === META) {
        const type = this.byte()
        if (type === META_TYPE.endOfTrack) return void (this.endTick = tick)
        listener.meta(tick, type, this.chunk.data.subarray(...this.skip(this.quantity())))
      } else {
        this.skip(
          status === STATUS.sysEx || status === STATUS.endOfSysEx
            ? this.quantity()
            : Math.max(0, sizeOfMessage(status) - 1),
        )
        listener.system(status)
      }
    }
    if (this.chunk.hasWrongLength) throw this.cutShort()
  }

  /** The standard ends running status at a meta event, but files in the wild rely on its going on. */
  private status(): number {
    const byte = this.byte()
    if (byte >= STATUS.sysEx) return byte
    if (byte >= STATUS.noteOff) return (this.runningStatus = byte)
    if (this.runningStatus === 0) throw this.damaged('a message has no status byte')
    this.offset--
    return this.runningStatus
  }

  private dataByte(): number {
    const byte = this.byte()
    if (byte > 0x7f) throw this.damaged('a message has a value above 127')
    return byte
  }

  private quantity(): number {
    for (let count = 0, value = 0; count < MAX_QUANTITY_BYTES; count++) {
      const byte = this.byte()
      value = (value << 7) | (byte & 0x7f)
      if (byte <= 0x7f) return value
    }
    throw this.damaged('a time or length has more than four bytes')
  }

  private byte(): number {
    const byte = this.chunk.data[this.offset++]
    if (byte === undefined) throw this.cutShort()
    return byte
  }

  private skip(count: number): [start: number, end: number] {
    if (this.offset + count > this.chunk.data.length) throw this.cutShort()
    return [this.offset, (this.offset += count)]
  }

  private cutShort(): Damage {
    return new Damage('is cut short')
  }

  private damaged(cause: string): Damage {
    return new Damage(`is damaged at its byte ${this.offset}: ${cause}`)
  }
}
