import { createSocket, type RemoteInfo, type Socket } from 'node:dgram'
import { networkInterfaces, type NetworkInterfaceInfo } from 'node:os'
import { GROUP, type Endpoint } from '../../../core/time/link/messages'
import type { NetworkState } from '../../../core/time/sources/clock-source'

const MAX_INTERFACES = 16

interface Gateway {
  readonly info: NetworkInterfaceInfo
  /** Sends everything, and receives what is addressed to us alone. */
  readonly own: Socket
  /** Unset until `own` is bound. */
  port?: number
  inGroup: boolean
  /** The last announcement could not be sent. */
  refused: boolean
}

export interface SocketListener {
  onPacket(packet: Uint8Array, via: string, from: Endpoint): void
  /** `endpoints` or `network` may have changed. */
  onChange(): void
}

const numberOf = (address: string): number =>
  address.split('.').reduce((value, part) => (value << 8) | Number(part), 0)

function isNeighbour({ address, netmask }: NetworkInterfaceInfo, other: string): boolean {
  return ((numberOf(address) ^ numberOf(other)) & numberOf(netmask)) === 0
}

/** Whether it worked. An interface can vanish between any two calls, and the next scan deals with that. */
function attempt(action: () => void): boolean {
  try {
    action()
    return true
  } catch {
    return false
  }
}

export function listInterfaces(): NetworkInterfaceInfo[] {
  let all: NetworkInterfaceInfo[] = []
  attempt(() => (all = Object.values(networkInterfaces()).flatMap((list) => list ?? [])))
  return all.filter(({ family }) => family === 'IPv4').slice(0, MAX_INTERFACES)
}

/** Link's sockets: one on each IPv4 interface, and one for the group's port, which other programs share. */
export class LinkSockets {
  private readonly gateways = new Map<string, Gateway>()
  private group: { readonly socket: Socket; bound: boolean } | undefined
  private portIsBlocked = false

  constructor(private readonly listener: SocketListener) {}

  get endpoints(): Endpoint[] {
    return [...this.gateways].flatMap(([address, { port }]) => (port ? { address, port } : []))
  }

  get network(): NetworkState {
    const all = [...this.gateways.values()]
    if (all.length === 0) return 'none'
    const outer = all.filter(({ info }) => !info.internal)
    // A VPN often refuses multicast, which is no trouble while another interface takes it.
    const isRefused = (outer.length > 0 ? outer : all).every(({ refused }) => refused)
    if (this.portIsBlocked || isRefused) return 'blocked'
    return outer.length > 0 ? 'connected' : 'local'
  }

  /** Follows the interfaces that have come and gone, and tries again whatever failed. */
  scan(): void {
    const present = listInterfaces()
    for (const [address, gateway] of this.gateways) {
      const isSame = (info: NetworkInterfaceInfo): boolean =>
        info.cidr === gateway.info.cidr && info.address === address
      if (present.some(isSame)) continue
      this.gateways.delete(address)
      attempt(() => gateway.own.close())
      // Closing is the one sure way to give up a membership on an interface that is gone.
      this.closeGroup()
    }
    for (const info of present)
      if (!this.gateways.has(info.address) || this.hasFailed(info)) this.openGateway(info)
    if (this.group) this.joinGroup()
    else this.openGroup()
    this.listener.onChange()
  }

  send(via: string, to: Endpoint, packet: Uint8Array): void {
    const gateway = this.gateways.get(via)
    if (!gateway?.port) return
    const onSent = (error: Error | null): void => {
      if (to !== GROUP || gateway.refused === Boolean(error)) return
      gateway.refused = Boolean(error)
      this.listener.onChange()
    }
    attempt(() => gateway.own.send(packet, to.port, to.address, onSent))
  }

  close(): void {
    this.closeGroup()
    for (const { own } of this.gateways.values()) attempt(() => own.close())
    this.gateways.clear()
  }

  private hasFailed({ address }: NetworkInterfaceInfo): boolean {
    const gateway = this.gateways.get(address)!
    return gateway.refused && !gateway.port
  }

  private openGateway(info: NetworkInterfaceInfo): void {
    const { address } = info
    const own = createSocket('udp4')
    const gateway: Gateway = { info, own, inGroup: false, refused: false }
    this.gateways.set(address, gateway)
    own.on('message', (packet, from) => this.receive(packet, from, [gateway]))
    // Once it is bound, an error is only Windows telling of a peer that has gone.
    own.on('error', () => {
      if (gateway.port) return
      gateway.refused = true
      attempt(() => own.close())
      this.listener.onChange()
    })
    own.bind({ address, port: 0 }, () => {
      const isReady = attempt(() => {
        own.setMulticastInterface(address)
        own.setMulticastLoopback(true)
        own.setMulticastTTL(1)
      })
      if (!isReady) return void own.emit('error')
      gateway.port = own.address().port
      this.listener.onChange()
    })
  }

  private openGroup(): void {
    const socket = createSocket({ type: 'udp4', reuseAddr: true })
    const group = { socket, bound: false }
    this.group = group
    socket.on('message', (packet, from) => this.receive(packet, from, [...this.gateways.values()]))
    socket.on('error', () => {
      if (group.bound) return
      this.portIsBlocked = true
      this.closeGroup()
      this.listener.onChange()
    })
    socket.bind(GROUP.port, () => {
      group.bound = true
      this.portIsBlocked = false
      this.joinGroup()
      this.listener.onChange()
    })
  }

  private joinGroup(): void {
    const { group } = this
    if (!group?.bound) return
    for (const [address, gateway] of this.gateways)
      gateway.inGroup ||= attempt(() => group.socket.addMembership(GROUP.address, address))
  }

  private closeGroup(): void {
    attempt(() => this.group?.socket.close())
    this.group = undefined
    for (const gateway of this.gateways.values()) gateway.inGroup = false
  }

  /** Node does not say on which interface a packet came, so its source decides. What comes from afar is dropped. */
  private receive(packet: Uint8Array, { address, port }: RemoteInfo, gateways: Gateway[]): void {
    const gateway = gateways.find(({ info }) => isNeighbour(info, address))
    if (gateway) this.listener.onPacket(packet, gateway.info.address, { address, port })
  }
}
