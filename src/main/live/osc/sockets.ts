import { createSocket, type RemoteInfo, type Socket } from 'node:dgram'
import { readPeers, type OscPeer, type OscSettings } from '../../../core/model/contract/osc-settings'
import { messageOf } from '../../../core/util/user-error'
import { listInterfaces } from '../link/sockets'

const THIS_COMPUTER = '127.0.0.1'
/** Room for a burst while the thread is busy. The system may grant less. */
const RECEIVE_BYTES = 1024 * 1024

const CAUSES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'another program is using that port',
  EACCES: 'the system does not allow it',
  ENOTFOUND: 'no computer has that name',
  EAI_AGAIN: 'its name could not be looked up',
  ENETUNREACH: 'this computer is not on that network',
  EHOSTUNREACH: 'it cannot be reached. On macOS, allow Knobloop under Privacy & Security, Local Network',
}

export function causeOf(error: NodeJS.ErrnoException): string {
  return CAUSES[error.code ?? ''] ?? messageOf(error)
}

interface OscSocketListener {
  onPacket(packet: Buffer, from: RemoteInfo): void
  /** A socket has been opened, or has failed. */
  onChange(): void
  /** Nothing listens there at the moment. */
  onRefusal(peer: string): void
}

/** One socket, which `open` makes again after it has failed. */
class Line {
  /** Only while it works. */
  socket: Socket | undefined
  problem: string | undefined
  private attempt: Socket | undefined

  constructor(
    /** Such as "listen on port 10111". */
    private readonly job: string,
    private readonly begin: (socket: Socket) => void,
    private readonly worksOn: 'listening' | 'connect',
    private readonly listener: Pick<OscSocketListener, 'onChange'> & { onRefusal?(): void },
  ) {}

  open(): void {
    if (this.attempt) return
    const socket = (this.attempt = createSocket({ type: 'udp4', recvBufferSize: RECEIVE_BYTES }))
    socket.on(this.worksOn, () => this.settle(socket, undefined))
    socket.on('error', (error) => socket === this.attempt && this.fail(error))
    this.begin(socket)
  }

  fail(error: NodeJS.ErrnoException): void {
    // The program at the other end may simply start later. Windows calls that a reset.
    if (error.code === 'ECONNREFUSED' || error.code === 'ECONNRESET') return this.listener.onRefusal?.()
    this.close()
    this.settle(undefined, `OSC cannot ${this.job}: ${causeOf(error)}.`)
  }

  close(): void {
    this.attempt?.close()
    this.attempt = this.socket = undefined
  }

  private settle(socket: Socket | undefined, problem: string | undefined): void {
    this.socket = socket
    this.problem = problem
    this.listener.onChange()
  }
}

/** The socket that listens, and one for each peer. Those are connected, so the system says when a peer is wrong. */
export class OscSockets {
  private readonly input: Line | undefined
  private readonly outputs: Line[] = []
  private readonly misspelt: string[] = []

  constructor(
    private readonly settings: OscSettings,
    listener: OscSocketListener,
  ) {
    const { on, port, network, sendTo } = settings
    const { onPacket, onChange, onRefusal } = listener
    if (on && port !== null) {
      const bind = (socket: Socket): Socket =>
        socket.on('message', onPacket).bind(port, network ? '0.0.0.0' : THIS_COMPUTER)
      this.input = new Line(`listen on port ${port}`, bind, 'listening', { onChange })
    }
    for (const peer of on ? this.peersOf(sendTo) : []) {
      const name = `${peer.host}:${peer.port}`
      const connect = (socket: Socket): void => socket.connect(peer.port, peer.host)
      this.outputs.push(
        new Line(`send to ${name}`, connect, 'connect', { onChange, onRefusal: () => onRefusal(name) }),
      )
    }
  }

  get isReady(): boolean {
    return this.settings.on && this.lines.every(({ socket, problem }) => socket ?? problem)
  }

  get problems(): string[] {
    return [...this.misspelt, ...this.lines.flatMap(({ problem }) => problem ?? [])]
  }

  get listening(): string[] {
    if (!this.input?.socket) return []
    const { network, port } = this.settings
    const hosts = network
      ? listInterfaces().flatMap(({ internal, address }) => (internal ? [] : address))
      : []
    return (hosts.length > 0 ? hosts : [THIS_COMPUTER]).map((host) => `${host}:${port}`)
  }

  /** Opens those that are not open. */
  open(): void {
    for (const line of this.lines) line.open()
  }

  send(packet: DataView): void {
    for (const line of this.outputs) line.socket?.send(packet, (error) => error && line.fail(error))
  }

  close(): void {
    for (const line of this.lines) line.close()
  }

  private get lines(): Line[] {
    return this.input ? [this.input, ...this.outputs] : this.outputs
  }

  private peersOf(text: string): OscPeer[] {
    try {
      return readPeers(text)
    } catch (error) {
      this.misspelt.push(messageOf(error))
      return []
    }
  }
}
