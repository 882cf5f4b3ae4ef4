import type { PortOrder } from '../ports/protocol'
import { isSamePort, type PortDirection, type SystemPort } from '../ports/system'
import { PortClient } from './port-client'

type Needs = (name: string) => Pick<PortOrder, 'isWanted' | 'wantsSysEx'>

/** The inputs or the outputs: which are plugged in, and which thread serves each. A port keeps its thread. */
export class PortClients {
  /** By the number of their thread. */
  readonly all: PortClient[] = []
  private readonly byName = new Map<string, PortClient>()
  private listed: readonly SystemPort[] = []
  /** Those that the engine was last told of. */
  private present: readonly SystemPort[] = []
  private needs: Needs = () => ({ isWanted: false, wantsSysEx: false })

  constructor(
    private readonly direction: PortDirection,
    private readonly startThread: (direction: PortDirection, thread: number) => void,
  ) {}

  get areReady(): boolean {
    return [...this.byName.values()].every((client) => client.isReady)
  }

  follow(listed: readonly SystemPort[], needs: Needs): void {
    this.listed = listed
    this.needs = needs
    for (const [name, client] of this.byName) client.follow(this.orderFor(name))
    for (const { name } of listed) if (this.orderFor(name).isWanted) this.clientFor(name)
    this.keepSpare()
  }

  /** A port that is plugged in gets one if it has none. */
  clientFor(name: string): PortClient | undefined {
    const known = this.byName.get(name)
    if (known || !this.listed.some((port) => port.name === name)) return known
    const client = this.spare ?? this.add()
    this.byName.set(name, client)
    client.follow(this.orderFor(name))
    return client
  }

  /** The one whose message has waited longest, so that several inputs are heard in the order they were played. */
  earliest(): PortClient | undefined {
    let first: PortClient | undefined
    let firstTime = Infinity
    for (const client of this.all) {
      const time = client.nextTime()
      if (time >= firstTime) continue
      first = client
      firstTime = time
    }
    return first
  }

  /** Its connection was cut, though it is still listed. */
  reconnect(name: string): void {
    const client = this.byName.get(name)
    client?.post({ type: 'reconnect' })
    if (client?.isWanted && this.direction === 'input') this.takeAway(name)
  }

  /** It is missing until its thread is ready, so the engine lets go of its keys as for any that is unplugged. */
  takeAway(name: string): void {
    this.present = this.present.filter((port) => port.name !== name)
  }

  /** The ports for the engine to use. A new one is admitted only once it has been opened, if it is to be. */
  takePresent(admitsNew = true): string[] {
    const isAdmitted = ({ name }: SystemPort): boolean =>
      admitsNew && (this.byName.get(name)?.isReady ?? true)
    const wasPresent = (port: SystemPort): boolean =>
      this.present.some((old) =>
        this.direction === 'input' ? isSamePort(old, port) : old.name === port.name,
      )
    this.present = this.listed.filter((port) => wasPresent(port) || isAdmitted(port))
    return this.present.map(({ name }) => name)
  }

  private get spare(): PortClient | undefined {
    return this.all.find(({ name }) => name === undefined)
  }

  /** A script may send to any output with no warning, and that note must not wait for a thread to start. */
  private keepSpare(): void {
    if (this.direction === 'input' || this.spare) return
    if (this.listed.some(({ name }) => !this.byName.has(name))) this.add()
  }

  private add(): PortClient {
    const client = new PortClient()
    this.startThread(this.direction, this.all.push(client) - 1)
    return client
  }

  private orderFor(name: string): PortOrder {
    const { listed } = this
    const { isWanted, wantsSysEx } = this.needs(name)
    const isVirtual = listed.some((port) => port.name === name && port.isVirtual)
    return { name, listed, isWanted: isWanted || isVirtual, wantsSysEx }
  }
}
