import { randomUUID } from 'node:crypto'
import { mkdtempSync, rmSync } from 'node:fs'
import { createServer, type Server, type Socket } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { AudioPacket } from '../../core/model/events/events'
import { readFrames } from './frames'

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
