import { Input } from '@julusian/midi/lazy'
import { monotonicNow } from '../../system/monotonic'
import type { PortObserver } from '../ports/protocol'
import { cannotOpen, isListed, isSamePort, openPort, RETRY_SECONDS, type SystemPort } from '../ports/system'
import { abandon } from './abandoned'
import { DriverClock } from './driver-clock'

/** Only Windows takes SysEx in buffers that are set aside for it, and see `abandon` for their danger. */
const SYSEX_NEEDS_BUFFERS = process.platform === 'win32'

interface InputObserver extends PortObserver {
  /** `time` is when the driver saw it, by `monotonicNow`. */
  onMidi(bytes: number[], time: number): void
}

/** Listens to one input. While that refuses to open, it keeps trying. */
export class InputPort {
  private port: SystemPort | undefined
  private hasBuffers = false
  private handle: Input | undefined
  /** The handle has buffers, and its connection may be dead. A message shows that it is not. */
  private isSuspect = false
  private retry: NodeJS.Timeout | undefined

  constructor(private readonly observer: InputObserver) {}

  /** Undefined closes it. */
  listenTo(port: SystemPort | undefined, wantsSysEx = true): void {
    const hasBuffers = SYSEX_NEEDS_BUFFERS && wantsSysEx
    if (port && this.port && isSamePort(port, this.port) && hasBuffers === this.hasBuffers) return
    this.disconnect()
    this.port = port
    this.hasBuffers = hasBuffers
    this.connect()
  }

  /** For when the connection may be dead, though the device is listed. */
  reconnect(): void {
    if (this.port?.isVirtual) return
    if (this.handle && this.hasBuffers) this.isSuspect = true
    else this.disconnect()
    this.connect()
  }

  private connect(): void {
    const { port } = this
    clearTimeout(this.retry)
    if (!port || (this.handle && !this.isSuspect)) return
    this.observer.onOpening?.(true)
    const handle = openPort(port, () => this.newHandle())
    this.observer.onOpening?.(false)
    if (handle) {
      this.disconnect()
      this.handle = handle
      return
    }
    // While there is a suspect handle a refusal proves nothing, since that may still have the device.
    if (!this.retry && !this.handle) this.observer.onProblem(cannotOpen('input', port.name))
    this.retry = setTimeout(() => this.connect(), RETRY_SECONDS * 1000)
  }

  private disconnect(): void {
    const { handle, port } = this
    handle?.removeAllListeners('message')
    if (handle && port && (this.isSuspect || (this.hasBuffers && !isListed(handle, port)))) abandon(handle)
    else handle?.destroy()
    clearTimeout(this.retry)
    this.handle = this.retry = undefined
    this.isSuspect = false
  }

  private newHandle(): Input {
    const handle = new Input()
    const driver = new DriverClock()
    handle.on('message', (deltaTime, bytes) => {
      this.observer.onMidi(bytes, driver.stamp(deltaTime, monotonicNow()))
      this.isSuspect = false
    })
    handle.ignoreTypes(false, false, false)
    if (SYSEX_NEEDS_BUFFERS && !this.hasBuffers) handle.setBufferSize(0, 0)
    return handle
  }
}
