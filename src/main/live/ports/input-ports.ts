import { Input } from '@julusian/midi/lazy'
import { DriverClock } from './driver-clock'
import { monotonicNow } from '../../system/monotonic'
import { abandon } from './abandoned'
import { cannotOpen, connect, isListed, isSamePort, VIRTUAL_INPUT, type SystemPort } from './system'

const RETRY_SECONDS = 2
/** Only Windows takes SysEx in buffers that are set aside for it, and see `abandon` for their danger. */
const SYSEX_NEEDS_BUFFERS = process.platform === 'win32'

export interface InputListener {
  /** `time` is when the driver saw it, by `monotonicNow`. */
  onMidi(port: string, bytes: number[], time: number): void
  onProblem(text: string): void
}

interface InputHandle {
  readonly port: SystemPort
  readonly handle: Input
  readonly hasBuffers: boolean
}

/** The inputs that are being listened to. */
export class InputPorts {
  private readonly open = new Map<string, InputHandle>()
  private readonly retryAt = new Map<string, number>()
  /** Those with buffers whose connection may be dead. A message from one shows that it is not. */
  private readonly suspect = new Set<Input>()
  private virtual: Input | undefined

  constructor(private readonly listener: InputListener) {}

  openVirtual(): void {
    this.virtual = this.listen(VIRTUAL_INPUT, (handle) => handle.openVirtualPort(VIRTUAL_INPUT))
    if (!this.virtual) this.refused(VIRTUAL_INPUT)
  }

  /** Opens these and closes the others. */
  keep(wanted: readonly SystemPort[], wantsSysEx: (name: string) => boolean): void {
    const needsBuffers = (name: string): boolean => SYSEX_NEEDS_BUFFERS && wantsSysEx(name)
    for (const [name, input] of this.open) {
      const isWanted = wanted.some((other) => isSamePort(other, input.port))
      if (!isWanted || input.hasBuffers !== needsBuffers(name)) this.disconnect(input)
    }
    for (const port of wanted) {
      if (monotonicNow() < (this.retryAt.get(port.name) ?? 0)) continue
      const input = this.open.get(port.name)
      if (input && this.suspect.has(input.handle)) this.replace(input)
      else if (!input && !this.connect(port, needsBuffers(port.name))) this.refused(port.name)
    }
  }

  /** For when any connection may be dead, though its device is listed. Follow it with `keep`. */
  suspectAll(): void {
    for (const input of [...this.open.values()]) {
      if (input.hasBuffers) this.suspect.add(input.handle)
      else this.disconnect(input)
    }
  }

  close(): void {
    for (const input of this.open.values()) this.disconnect(input)
    this.virtual?.destroy()
  }

  private connect(port: SystemPort, hasBuffers: boolean): boolean {
    const handle = this.listen(port.name, (input) => {
      if (SYSEX_NEEDS_BUFFERS && !hasBuffers) input.setBufferSize(0, 0)
      connect(input, port)
    })
    if (handle) this.open.set(port.name, { port, handle, hasBuffers })
    return handle !== undefined
  }

  /** A refusal proves nothing: the old handle may still have the device, or the device may not be ready. */
  private replace({ port, handle }: InputHandle): void {
    if (this.connect(port, true)) this.abandon(handle)
    else this.retryAt.set(port.name, monotonicNow() + RETRY_SECONDS)
  }

  private disconnect({ port, handle, hasBuffers }: InputHandle): void {
    this.open.delete(port.name)
    this.retryAt.delete(port.name)
    if (this.suspect.has(handle) || (hasBuffers && !isListed(handle, port))) this.abandon(handle)
    else handle.destroy()
  }

  private abandon(handle: Input): void {
    this.suspect.delete(handle)
    handle.removeAllListeners('message')
    abandon(handle)
  }

  private listen(name: string, open: (handle: Input) => void): Input | undefined {
    let handle: Input | undefined
    try {
      handle = new Input()
      const driver = new DriverClock()
      handle.on('message', (deltaTime, bytes) => {
        this.listener.onMidi(name, bytes, driver.stamp(deltaTime, monotonicNow()))
        this.suspect.delete(handle!)
      })
      handle.ignoreTypes(false, false, false)
      open(handle)
      this.retryAt.delete(name)
      return handle
    } catch {
      handle?.destroy()
      return undefined
    }
  }

  private refused(name: string): void {
    if (!this.retryAt.has(name)) this.listener.onProblem(cannotOpen('input', name))
    this.retryAt.set(name, monotonicNow() + RETRY_SECONDS)
  }
}
