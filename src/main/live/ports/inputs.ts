import { Input } from '@julusian/midi/lazy'
import { DriverClock } from '../time/driver-clock'
import { monotonicNow } from '../time/monotonic'
import { cannotOpen, connect, isSamePort, VIRTUAL_INPUT, type SystemPort } from './system'

const RETRY_SECONDS = 2

export interface InputListener {
  /** `time` is when the driver saw it, by `monotonicNow`. */
  onMidi(port: string, bytes: number[], time: number): void
  onProblem(text: string): void
}

/** The inputs that are being listened to. */
export class Inputs {
  private readonly open = new Map<string, { port: SystemPort; handle: Input }>()
  private readonly retryAt = new Map<string, number>()
  private virtual: Input | undefined

  constructor(private readonly listener: InputListener) {}

  openVirtual(): void {
    this.virtual = this.listen(VIRTUAL_INPUT, (handle) => handle.openVirtualPort(VIRTUAL_INPUT))
  }

  /** Opens these and closes the others. */
  keep(wanted: readonly SystemPort[]): void {
    for (const [name, { port, handle }] of this.open) {
      if (wanted.some((other) => isSamePort(other, port))) continue
      handle.destroy()
      this.open.delete(name)
    }
    for (const port of wanted) {
      if (this.open.has(port.name) || monotonicNow() < (this.retryAt.get(port.name) ?? 0)) continue
      const handle = this.listen(port.name, (input) => connect(input, port))
      if (handle) this.open.set(port.name, { port, handle })
    }
  }

  close(): void {
    this.keep([])
    this.virtual?.destroy()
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
      if (!this.retryAt.has(name)) this.listener.onProblem(cannotOpen('input', name))
      this.retryAt.set(name, monotonicNow() + RETRY_SECONDS)
      return undefined
    }
  }
}
