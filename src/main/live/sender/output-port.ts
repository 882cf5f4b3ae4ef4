import { Output } from '@julusian/midi/lazy'
import { isNoteOn, noteOffFor, STATUS, type MidiBytes } from '../../../core/model/midi/message'
import { monotonicNow } from '../../system/monotonic'
import { blockFor } from '../../threads/wakeup'
import type { PortObserver, PortOrder } from '../ports/protocol'
import { cannotOpen, isSamePort, openPort, RETRY_SECONDS, type SystemPort } from '../ports/system'
import type { Ledger } from './ledger'

/** Some drivers drop what they have not yet sent when a port closes. */
const DRAIN_SECONDS = 0.15

/**
 * One buffer for each length of message. The driver copies what it sends, so they are reused and sending allocates
 * nothing.
 */
const SHORT_BUFFERS = [0, 1, 2, 3].map((length) => Buffer.allocUnsafeSlow(length))

function asBuffer(bytes: MidiBytes): Buffer {
  const buffer = SHORT_BUFFERS[bytes.length] ?? Buffer.alloc(bytes.length)
  for (let index = 0; index < bytes.length; index++) buffer[index] = bytes[index]!
  return buffer
}

/** One output. It is open only while it is needed: on Windows, an open one is kept from every other program. */
export class OutputPort {
  /** Undefined while it is unplugged. */
  private port: SystemPort | undefined
  /** Undefined while it is closed. */
  private handle: Output | undefined
  private isWanted = false
  /** Since the last `tidy`. */
  private wasUsed = false
  private hasSent = false
  private hasInheritedNotes: boolean
  private retryAt = 0

  /**
   * What a failed sender has left in the `ledger` is released as soon as the port can be opened. `isReplaced` tells
   * whether a successor has taken over while the driver hung.
   */
  constructor(
    private readonly observer: PortObserver,
    private readonly ledger: Ledger,
    private readonly isReplaced = (): boolean => false,
  ) {
    this.hasInheritedNotes = ledger.releases().length > 0
  }

  /** One that is wanted is opened ahead of its first message, now or when it is plugged in. */
  follow({ name, listed, isWanted }: PortOrder): void {
    const before = this.port
    const port = listed.find((other) => other.name === name)
    if (this.handle && before && !(port && isSamePort(port, before))) {
      // One of identical devices has come or gone, so this handle's device may go on under another name.
      if (listed.some(({ systemName }) => systemName === before.systemName))
        for (const bytes of this.ledger.releases()) if (!port || bytes[0] !== STATUS.stop) this.send(bytes)
      this.disconnect()
    }
    this.port = port
    this.isWanted = isWanted
    this.openIfWanted()
  }

  /** Call it now and then. It closes a port that is no longer used, and tries again one that could not be opened. */
  tidy(): void {
    if (!this.wasUsed && !this.isWanted && this.ledger.releases().length === 0) this.disconnect()
    this.wasUsed = false
    this.openIfWanted()
  }

  send(bytes: MidiBytes): void {
    if (!this.handle) this.connect()
    const { handle } = this
    if (!handle || this.isReplaced()) return
    try {
      handle.sendMessage(asBuffer(bytes))
      if (!this.isReplaced()) this.ledger.note(bytes)
      // The successor does not know of a note that has only now got through.
      else if (isNoteOn(bytes)) handle.sendMessage(asBuffer(noteOffFor(bytes)))
      this.hasSent = this.wasUsed = true
    } catch {
      // It was unplugged a moment ago, or its handle is stale. The next message opens it afresh.
      this.disconnect()
    }
  }

  releaseAll(): void {
    for (const bytes of this.ledger.releases()) this.send(bytes)
  }

  reconnect(): void {
    if (!this.handle || this.port?.isVirtual) return
    this.disconnect()
    this.connect()
  }

  /** Ends whatever is still sounding. */
  close(): void {
    this.releaseAll()
    if (this.hasSent) blockFor(DRAIN_SECONDS)
    this.handle?.destroy()
  }

  private openIfWanted(): void {
    if (!this.handle && (this.isWanted || this.hasInheritedNotes)) this.connect()
  }

  private connect(): void {
    const { port } = this
    if (!port || this.isReplaced() || monotonicNow() < this.retryAt) return
    this.observer.onOpening?.(true)
    this.handle = openPort(port, () => new Output())
    this.observer.onOpening?.(false)
    if (!this.handle && this.retryAt === 0) this.observer.onProblem(cannotOpen('output', port.name))
    this.retryAt = this.handle ? 0 : monotonicNow() + RETRY_SECONDS
    if (!this.handle || !this.hasInheritedNotes) return
    this.hasInheritedNotes = false
    this.releaseAll()
  }

  private disconnect(): void {
    if (this.port?.isVirtual) return
    this.handle?.destroy()
    this.handle = undefined
  }
}
