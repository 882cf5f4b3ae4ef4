import { beatAt, Clock } from '../../src/core/time/clock'
import type { ConnectToLink } from '../../src/core/time/link/connection'
import { GROUP } from '../../src/core/time/link/messages'
import { LinkPeer } from '../../src/core/time/link/peer'
import { seededRandom } from '../midi/random'

export type Computer = ReturnType<ReturnType<typeof simulateNetwork>['add']>

/** Link peers on a network in simulated time. No socket is opened. `time` can be an engine's clock. */
export function simulateNetwork({ seed = 1, delay = 0.0005, jitter = 0, loss = 0, time = new Clock() } = {}) {
  const random = seededRandom(seed)
  const computers = new Set<Computer>()
  let added = 0

  /** A computer whose clock runs `ppm` fast, and reads `skew` seconds at time 0. */
  function add(bpm: number, { ppm = 0, skew = 1000 * random(), beat = 0, onTurn = () => {} } = {}) {
    const endpoint = { address: `10.0.0.${++added}`, port: 4000 }
    const rate = 1 + ppm / 1e6
    const local = (at = time.now) => skew + at * rate
    const send = (_via, to, packet) => {
      for (const other of computers) {
        const isFor = to === GROUP || to.address === other.endpoint.address
        if (!isFor || !computer.plugged || !other.plugged || random() < loss) continue
        time.at(time.now + delay + jitter * random(), () => other.receive(packet, endpoint))
      }
    }
    const peer = new LinkPeer({ send, random }, { time: local(), beat, bpm }, local())
    let timer
    function turn(work: (now: number) => void) {
      if (!computers.has(computer)) return
      work(local())
      timer?.cancel()
      timer = time.at((peer.nextDue - skew) / rate + 1e-6, () => turn((now) => peer.advanceTo(now)))
      onTurn()
    }
    const request = (change) => turn((now) => peer.request({ alone: false, ...change }, now))
    const computer = {
      endpoint,
      peer,
      plugged: true,
      request,
      receive: (packet, from) => turn((now) => peer.receive(packet, endpoint.address, from, now)),
      beat: (at = time.now) => beatAt(peer.view.origin, local(at)),
      setTempo: (tempo: number) => request({ type: 'tempo', bpm: tempo, time: local() }),
      setPlaying: (playing: boolean, at = computer.beat()) =>
        request({ type: 'startStop', playing, beat: at }),
      leave() {
        peer.leave()
        computers.delete(computer)
      },
    }
    computers.add(computer)
    time.at(time.now, () => turn((now) => peer.setInterfaces([endpoint], now)))
    return computer
  }

  /** What the live engine does with a thread, for an engine that runs on `time`. */
  const connect: ConnectToLink = (origin, onReport) => {
    let [handled, reported, open] = [0, '', true]
    const computer = add(origin.bpm, {
      skew: 0,
      beat: beatAt(origin, time.now),
      onTurn() {
        const report = { session: computer.peer.view, network: 'connected', handled } as const
        if (reported === (reported = JSON.stringify(report))) return
        time.at(time.now + 0.0002, () => open && onReport(report))
      },
    })
    return {
      request: (request) => void time.at(time.now + 0.0002, () => (handled++, computer.request(request))),
      close() {
        open = false
        computer.leave()
      },
    }
  }

  return { time, add, connect, computers, wait: (seconds: number) => time.advanceTo(time.now + seconds) }
}

/** How far one beat is ahead of another within the bar, in milliseconds. */
export function phaseError(beat: number, other: number, bpm: number, bar = 4) {
  const beats = beat - other
  return ((beats - Math.round(beats / bar) * bar) * 60_000) / bpm
}
