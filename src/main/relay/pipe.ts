import { randomUUID } from 'node:crypto'
import { mkdtempSync, rmSync } from 'node:fs'
import { connect, createServer, type Server, type Socket } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { deserialize, serialize } from 'node:v8'
import type { AudioPacket } from '../../core/model/events/events'

const LENGTH_BYTES = 4
/** With this much unread, the relay is not keeping up, and more would only use up memory. */
const MAX_BACKLOG_BYTES = 1024 * 1024

/** A length, and the packet in V8's own encoding. Both ends run the same binary, so they agree on it. */
export function frame(packet: AudioPacket): Buffer {
  const payload = serialize(packet)
  const bytes = Buffer.allocUnsafe(LENGTH_BYTES + payload.length)
  bytes.writeUInt32LE(payload.length)
  payload.copy(bytes, LENGTH_BYTES)
  return bytes
}

/** Returns the function that takes a stream of frames, however it is cut up. */
export function readFrames(onPacket: (packet: AudioPacket) => void): (chunk: Buffer) => void {
  let unread: Buffer = Buffer.alloc(0)
  return (chunk) => {
    unread = unread.length > 0 ? Buffer.concat([unread, chunk]) : chunk
    while (unread.length >= LENGTH_BYTES) {
      const end = LENGTH_BYTES + unread.readUInt32LE()
      if (unread.length < end) return
      onPacket(deserialize(unread.subarray(LENGTH_BYTES, end)))
      unread = unread.subarray(end)
    }
  }
}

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

/**
 * The relay's end of a pipe for one engine. Only this user can write to it: a Unix socket lies in a private folder, and
 * Windows gives others no write access to a named pipe. Once the engine has written, the address is withdrawn.
 */
export class PipeReader {
  readonly address: string
  private readonly folder: string | undefined
  private readonly server: Server
  private readonly sockets = new Set<Socket>()

  /** A failure to listen is an uncaught exception. */
  constructor(onListening: (address: string) => void, onPacket: (packet: AudioPacket) => void) {
    this.folder = process.platform === 'win32' ? undefined : mkdtempSync(join(tmpdir(), 'knobloop-'))
    this.address = this.folder ? join(this.folder, 'sound') : `\\\\.\\pipe\\knobloop-${randomUUID()}`
    this.server = createServer((socket) => {
      this.sockets.add(socket)
      // An engine that dies is replaced, and its successor gets a new pipe.
      socket.on('error', () => {})
      socket.on('data', readFrames(onPacket))
      socket.once('data', () => this.withdraw())
    })
    this.server.listen({ path: this.address }, () => onListening(this.address))
  }

  close(): void {
    this.withdraw()
    for (const socket of this.sockets) socket.destroy()
  }

  private withdraw(): void {
    this.server.close()
    if (this.folder) rmSync(this.folder, { recursive: true, force: true })
  }
}
