import type { Update } from '../../core/model/contract/state'
import type { MonitorEntry } from '../../core/model/contract/midi-commands'

const DIRECTIONS = ['in', 'out'] as const

/**
 * An update on its way from the engine's thread. Most of one is the monitor's entries, and copying small objects to
 * another thread costs far more than copying a list of numbers.
 */
export interface PackedUpdate {
  readonly type: 'packedUpdate'
  readonly rest: Omit<Update, 'monitor'>
  readonly ports: readonly string[]
  readonly times: readonly number[]
  /** For each of `times`: a direction, a port and a length, and then that many bytes. */
  readonly traffic: readonly number[]
}

export function packUpdate({ monitor = [], ...rest }: Update): PackedUpdate {
  const ports: string[] = []
  const times: number[] = []
  const traffic: number[] = []
  for (const { time, direction, port, bytes } of monitor) {
    if (!ports.includes(port)) ports.push(port)
    times.push(time)
    traffic.push(DIRECTIONS.indexOf(direction), ports.indexOf(port), bytes.length)
    for (const byte of bytes) traffic.push(byte)
  }
  return { type: 'packedUpdate', rest, ports, times, traffic }
}

export function unpackUpdate({ rest, ports, times, traffic }: PackedUpdate): Update {
  let at = 0
  const monitor = times.map((time): MonitorEntry => {
    const direction = DIRECTIONS[traffic[at++]!]!
    const port = ports[traffic[at++]!]!
    const length = traffic[at++]!
    return { time, direction, port, bytes: traffic.slice(at, (at += length)) }
  })
  return monitor.length > 0 ? { ...rest, monitor } : rest
}
