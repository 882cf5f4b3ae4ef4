import { Input } from '@julusian/midi/lazy'
import { DriverClock } from '../time/driver-clock'
import { monotonicNow } from '../time/monotonic'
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

interface OpenInput {
  readonly port: SystemPort
  readonly handle: Input
  readonly hasBuffers: boolean
}

/** The inputs that are being listened to. */
export class Inputs {
  private readonly open = new Map<string, OpenInput>()
  private readonly retryAt = new Map<string, number>()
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
      if (!isWanted || input.hasBuffers !== needsBuffers(name)) this.letGo(input)
    }
    for (const port of wanted) {
      if (this.open.has(port.name) || monotonicNow() < (this.retryAt.get(port.name) ?? 0)) continue
      if (!this.connect(port, needsBuffers(port.name))) this.refused(port.name)
    }
  }

  /** For when any connection may be dead, though its device is listed. Follow it with `keep`. */
  distrust(): void {
    for (const input of [...this.open.values()]) {
      if (!input.hasBuffers) this.letGo(input)
      // A dead one must not be closed. If a second is refused, the first still has the device.
      else if (this.connect(input.port, true)) this.giveUp(input.handle)
    }
  }

  close(): void {
    for (const input of this.open.values()) this.letGo(input)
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

  private letGo({ port, handle, hasBuffers }: OpenInput): void {
    this.open.delete(port.name)
    if (hasBuffers && !isListed(handle, port)) this.giveUp(handle)
    else handle.destroy()
  }

  private giveUp(handle: Input): void {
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
