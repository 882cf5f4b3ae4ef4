import { Output } from '@julusian/midi/lazy'
import { isNoteOn, noteOffFor, STATUS, type MidiBytes } from '../../../core/model/midi/message'
import { monotonicNow } from '../../system/monotonic'
import { blockFor } from '../../threads/wakeup'
import { Ledger } from './ledger'
import { cannotOpen, connect, isSamePort, VIRTUAL_OUTPUT, type SystemPort } from '../ports/system'

const RETRY_SECONDS = 2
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

interface OutputPortsListener {
  /** Called once for each port. */
  onLedger(name: string, ledger: Ledger): void
  onProblem(text: string): void
}

interface OpenOutput {
  /** Null for the virtual one. */
  readonly port: SystemPort | null
  readonly handle: Output
  readonly ledger: Ledger
  /** Since the last `tidy`. */
  wasUsed: boolean
}

/** The outputs. Each is open only while it is needed: on Windows, an open one is kept from every other program. */
export class OutputPorts {
  private listed: readonly SystemPort[] = []
  private readonly open = new Map<string, OpenOutput>()
  private readonly ledgers = new Map<string, Ledger>()
  private readonly retryAt = new Map<string, number>()
  /** Making or destroying a handle can block for milliseconds, so those of unplugged ports are used again. */
  private readonly spare: Output[] = []
  private wanted: readonly string[] = []
  private hasSent = false
  private readonly inherited: Map<string, SharedArrayBuffer>

  /**
   * What the `inherited` ledgers hold, by port, is released as soon as that port can be opened. `isReplaced` tells
   * whether a successor has taken over while a driver hung.
   */
  constructor(
    private readonly listener: OutputPortsListener,
    inherited: ReadonlyMap<string, SharedArrayBuffer> = new Map(),
    private readonly isReplaced = (): boolean => false,
  ) {
    this.inherited = new Map([...inherited].filter(([, memory]) => new Ledger(memory).releases().length > 0))
  }

  get hasVirtual(): boolean {
    return this.open.has(VIRTUAL_OUTPUT)
  }

  openVirtual(): void {
    if (!this.open.has(VIRTUAL_OUTPUT)) this.connect(VIRTUAL_OUTPUT, null)
  }

  setListed(ports: readonly SystemPort[]): void {
    for (const [name, { port, ledger }] of [...this.open]) {
      if (!port || ports.some((other) => isSamePort(other, port))) continue
      // One of identical devices has come or gone, so this handle's device may go on under another name.
      if (ports.some(({ systemName }) => systemName === port.systemName)) {
        const keepsName = ports.some((other) => other.name === name)
        for (const bytes of ledger.releases())
          if (!keepsName || bytes[0] !== STATUS.stop) this.send(name, bytes)
      }
      this.disconnect(name)
    }
    this.listed = ports
    this.openWanted()
  }

  /** Opens these ahead of their first message, now or when they are plugged in. */
  keepOpen(names: readonly string[]): void {
    this.wanted = names
    this.openWanted()
  }

  /** Call it now and then. It closes what is no longer used, and tries again what could not be opened. */
  tidy(): void {
    for (const [name, output] of this.open) {
      const isNeeded = output.wasUsed || !output.port || this.wanted.includes(name)
      if (!isNeeded && output.ledger.releases().length === 0) this.disconnect(name)
      output.wasUsed = false
    }
    this.openWanted()
  }

  isSounding(name: string, bytes: MidiBytes): boolean {
    return this.ledgers.get(name)?.isSounding(bytes) ?? false
  }

  releaseAll(): void {
    for (const [name, ledger] of this.ledgers) for (const bytes of ledger.releases()) this.send(name, bytes)
  }

  private openWanted(): void {
    for (const name of [...this.wanted, ...this.inherited.keys()]) this.prepare(name)
  }

  /** A name that is not listed is passed over. */
  private prepare(name: string): OpenOutput | undefined {
    const open = this.open.get(name)
    if (open || this.isReplaced()) return open
    const port = this.listed.find((other) => other.name === name)
    return port && monotonicNow() >= (this.retryAt.get(name) ?? 0) ? this.connect(name, port) : undefined
  }

  send(name: string, bytes: MidiBytes): void {
    const output = this.prepare(name)
    if (!output || this.isReplaced()) return
    try {
      output.handle.sendMessage(asBuffer(bytes))
      if (!this.isReplaced()) output.ledger.note(bytes)
      // The successor does not know of a note that has only now got through.
      else if (isNoteOn(bytes)) output.handle.sendMessage(asBuffer(noteOffFor(bytes)))
      this.hasSent = output.wasUsed = true
    } catch {
      // It was unplugged a moment ago, or its handle is stale. The next message opens it afresh.
      this.disconnect(name)
    }
  }

  /** Makes the connections again, to one port or to all that are open. */
  reconnect(only?: string): void {
    for (const name of [...this.open.keys()]) {
      if (name !== (only ?? name)) continue
      this.disconnect(name)
      this.prepare(name)
    }
  }

  /** Ends whatever is still sounding, and closes every port. */
  close(): void {
    this.releaseAll()
    if (this.hasSent) blockFor(DRAIN_SECONDS)
    for (const { handle } of this.open.values()) handle.destroy()
    for (const handle of this.spare.splice(0)) handle.destroy()
    this.open.clear()
    this.listed = []
    this.hasSent = false
  }

  private connect(name: string, port: SystemPort | null): OpenOutput | undefined {
    let handle = this.spare.pop()
    try {
      handle ??= new Output()
      if (port) connect(handle, port)
      else handle.openVirtualPort(name)
    } catch {
      handle?.destroy()
      if (!this.retryAt.has(name)) this.listener.onProblem(cannotOpen('output', name))
      this.retryAt.set(name, monotonicNow() + RETRY_SECONDS)
      return undefined
    }
    const known = this.ledgers.get(name)
    const output = { port, handle, ledger: known ?? new Ledger(this.inherited.get(name)), wasUsed: true }
    this.retryAt.delete(name)
    this.ledgers.set(name, output.ledger)
    this.open.set(name, output)
    if (!known) this.listener.onLedger(name, output.ledger)
    if (this.inherited.delete(name)) for (const bytes of output.ledger.releases()) this.send(name, bytes)
    return this.open.get(name)
  }

  private disconnect(name: string): void {
    const output = this.open.get(name)
    if (!output?.port) return
    output.handle.closePort()
    this.spare.push(output.handle)
    this.open.delete(name)
  }
}
