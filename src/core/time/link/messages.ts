import { clamp } from '../../util/numbers'
import {
  MAX_LINK_TEMPO,
  microsPerBeat,
  MIN_LINK_TEMPO,
  NEVER_STARTED,
  type StartStop,
  type LinkTimeline,
} from './timeline'

// Link's packets: a header, then entries, each a key of four letters, a 32-bit size and a value. All is big-endian.
// Keys and ids are held as strings with one character for each byte, which also sort as Link sorts them.

export interface Endpoint {
  readonly address: string
  readonly port: number
}

export const GROUP: Endpoint = { address: '224.76.78.75', port: 20808 }
export const MAX_PACKET_BYTES = 512
export const ID_BYTES = 8

export interface Announcement {
  readonly type: 'alive' | 'response'
  readonly id: string
  /** Seconds until the sender is forgotten. */
  readonly lifetime: number
  readonly session: string
  readonly timeline: LinkTimeline
  readonly startStop: StartStop
  /** Where the sender answers pings. */
  readonly endpoint: Endpoint | null
}

export type Message =
  | Announcement
  | { readonly type: 'bye'; readonly id: string }
  /** The pong returns `echo` untouched. */
  | { readonly type: 'ping'; readonly echo: readonly number[] }
  | {
      readonly type: 'pong'
      readonly session: string
      readonly micros: number
      readonly echo: readonly number[]
    }

const DISCOVERY = '_asdp_v\x01'
const MEASUREMENT = '_link_v\x01'
const DISCOVERY_TYPES = { alive: 1, response: 2, bye: 3 } as const
const MEASUREMENT_TYPES = { ping: 1, pong: 2 } as const
/** Two entries of one time each. */
const MAX_ECHO_BYTES = 32
/** 35 years in microseconds. Sums of such numbers are still exact. */
const LARGEST_NUMBER = 2 ** 50

const text = (value: string): number[] => Array.from(value, (letter) => letter.charCodeAt(0))

function integer(value: number, bytes: number): number[] {
  const whole = BigInt(Math.round(value))
  return Array.from({ length: bytes }, (_, index) =>
    Number((whole >> BigInt(8 * (bytes - 1 - index))) & 255n),
  )
}

const times = (...values: number[]): number[] => values.flatMap((value) => integer(value, 8))
const entry = (key: string, value: number[]): number[] => [
  ...text(key),
  ...integer(value.length, 4),
  ...value,
]

/** What a ping carries: the time at which it was sent, on the sender's own clock. */
export function pingEcho(micros: number): number[] {
  return entry('__ht', times(micros))
}

export function encode(message: Message): Uint8Array {
  return Uint8Array.from(bytesOf(message))
}

function bytesOf(message: Message): number[] {
  if (message.type === 'ping') return [...text(MEASUREMENT), MEASUREMENT_TYPES.ping, ...message.echo]
  if (message.type === 'pong') {
    const answer = [...entry('sess', text(message.session)), ...entry('__gt', times(message.micros))]
    return [...text(MEASUREMENT), MEASUREMENT_TYPES.pong, ...answer, ...message.echo]
  }
  const lifetime = message.type === 'bye' ? 0 : message.lifetime
  const header = [...text(DISCOVERY), DISCOVERY_TYPES[message.type], lifetime, 0, 0, ...text(message.id)]
  if (message.type === 'bye') return header
  const { timeline, session, startStop, endpoint } = message
  return [
    ...header,
    ...entry('tmln', times(timeline.microsPerBeat, timeline.microBeat, timeline.micros)),
    ...entry('sess', text(session)),
    ...entry('stst', [Number(startStop.playing), ...times(startStop.microBeat, startStop.micros)]),
    ...(endpoint
      ? entry('mep4', [...endpoint.address.split('.').map(Number), ...integer(endpoint.port, 2)])
      : []),
  ]
}

class Malformed extends Error {}

class Reader {
  private position = 0

  constructor(private readonly bytes: Uint8Array) {}

  get left(): number {
    return this.bytes.length - this.position
  }

  take(count: number): Uint8Array {
    if (count > this.left) throw new Malformed()
    return this.bytes.subarray(this.position, (this.position += count))
  }

  text(count: number): string {
    return String.fromCharCode(...this.take(count))
  }

  unsigned(count: number): number {
    return this.take(count).reduce((value, byte) => value * 256 + byte, 0)
  }

  time(): number {
    const { buffer, byteOffset } = this.take(8)
    const value = Number(new DataView(buffer, byteOffset).getBigInt64(0))
    if (Math.abs(value) > LARGEST_NUMBER) throw new Malformed()
    return value
  }

  /** All that is left. Unknown keys do no harm: newer peers send more. */
  entries(): Map<string, Reader> {
    const entries = new Map<string, Reader>()
    while (this.left > 0) entries.set(this.text(4), new Reader(this.take(this.unsigned(4))))
    return entries
  }
}

function required(entries: Map<string, Reader>, key: string): Reader {
  const value = entries.get(key)
  if (!value) throw new Malformed()
  return value
}

/** Null for anything but a whole and sensible message. */
export function decode(packet: Uint8Array): Message | null {
  if (packet.length > MAX_PACKET_BYTES) return null
  try {
    const reader = new Reader(packet)
    const protocol = reader.text(DISCOVERY.length)
    if (protocol === DISCOVERY) return readDiscovery(reader)
    return protocol === MEASUREMENT ? readMeasurement(reader) : null
  } catch (error) {
    if (error instanceof Malformed) return null
    throw error
  }
}

function readDiscovery(reader: Reader): Message | null {
  const [type, lifetime, group] = [reader.unsigned(1), reader.unsigned(1), reader.unsigned(2)]
  const id = reader.text(ID_BYTES)
  if (group !== 0) return null
  if (type === DISCOVERY_TYPES.bye) return { type: 'bye', id }
  if (type !== DISCOVERY_TYPES.alive && type !== DISCOVERY_TYPES.response) return null
  const entries = reader.entries()
  const [startStop, endpoint] = [entries.get('stst'), entries.get('mep4')]
  return {
    type: type === DISCOVERY_TYPES.alive ? 'alive' : 'response',
    id,
    lifetime,
    session: required(entries, 'sess').text(ID_BYTES),
    timeline: readTimeline(required(entries, 'tmln')),
    // Peers older than Link 3 do not share start and stop.
    startStop: startStop
      ? { playing: startStop.unsigned(1) !== 0, microBeat: startStop.time(), micros: startStop.time() }
      : NEVER_STARTED,
    endpoint: endpoint ? { address: endpoint.take(4).join('.'), port: endpoint.unsigned(2) } : null,
  }
}

function readTimeline(reader: Reader): LinkTimeline {
  const beatLength = reader.time()
  if (beatLength <= 0) throw new Malformed()
  return {
    microsPerBeat: clamp(beatLength, microsPerBeat(MAX_LINK_TEMPO), microsPerBeat(MIN_LINK_TEMPO)),
    microBeat: reader.time(),
    micros: reader.time(),
  }
}

function readMeasurement(reader: Reader): Message | null {
  const type = reader.unsigned(1)
  if (type === MEASUREMENT_TYPES.ping) {
    if (reader.left > MAX_ECHO_BYTES) return null
    const echo = reader.take(reader.left)
    required(new Reader(echo).entries(), '__ht').time()
    return { type: 'ping', echo: [...echo] }
  }
  if (type !== MEASUREMENT_TYPES.pong) return null
  const entries = reader.entries()
  return {
    type: 'pong',
    session: required(entries, 'sess').text(ID_BYTES),
    micros: required(entries, '__gt').time(),
    echo: pingEcho(required(entries, '__ht').time()),
  }
}
