import { connect, type Socket } from 'node:net'
import type { AudioPacket } from '../../core/model/events/events'
import { frame } from './frames'

/** With this much unread, the relay is not keeping up, and more would only use up memory. */
const MAX_BACKLOG_BYTES = 1024 * 1024

/** The engine's end of the pipe to the relay. It never blocks, whatever becomes of the relay. */
export class PipeWriter {
  private readonly socket: Socket
  private hasDropped = false

  constructor(address: string) {
    // The main thread sees the relay end, and brings a new address.
    this.socket = connect({ path: address }).on('error', () => {})
  }

  /**
   * Whether later packets would have to wait for a turn of the event loop. That is so while connecting, when the pipe
   * is full, and on Windows after every write.
   */
  get isBusy(): boolean {
    return !this.socket.destroyed && this.socket.writableLength > 0
  }

  /** Packets were dropped, and the relay is reading again. Nothing more is sent until a reset. */
  get needsReset(): boolean {
    return this.hasDropped && !this.isBusy
  }

  write(packet: AudioPacket): void {
    if (this.socket.writableLength > MAX_BACKLOG_BYTES) this.hasDropped = true
    else if (packet.events[0]?.type === 'reset') this.hasDropped = false
    if (!this.hasDropped && !this.socket.destroyed) this.socket.write(frame(packet))
  }

  close(): void {
    this.socket.destroy()
  }
}
