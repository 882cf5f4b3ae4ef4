import type { MessagePort } from 'node:worker_threads'
import type { ClockOrigin } from '../../../core/time/clock'
import type { LinkReport, LinkRequest } from '../../../core/time/link/connection'
import { LinkPeer } from '../../../core/time/link/peer'
import { Wakeup } from '../../threads/wakeup'
import { Heartbeat } from '../../threads/watchdog'
import { LiveClock } from '../live-clock'
import { monotonicNow } from '../../system/monotonic'
import { LinkSockets } from './sockets'

const SCAN_MS = 1000
/** However fast the network changes the session, the engine hears of it only this often. */
const SHORTEST_REPORT_SECONDS = 0.005
/** Time for the goodbyes to leave. */
const CLOSE_MS = 20

/** All times to and from the thread are `monotonicNow`'s. */
export interface LinkThreadData {
  readonly messages: MessagePort
  /** The engine's. */
  readonly wakeup: SharedArrayBuffer
  readonly heartbeat: SharedArrayBuffer
  readonly origin: ClockOrigin
  /** How many requests `origin` already reflects. */
  readonly handled: number
}

export type ToLinkThread = LinkRequest | { readonly type: 'close' }

/** Runs a Link peer on this thread until it is told to close. */
export function serveLink({ messages, origin, handled, ...memory }: LinkThreadData): void {
  const wakeup = new Wakeup(memory.wakeup)
  const heartbeat = new Heartbeat(memory.heartbeat)
  const sleepWatch = new LiveClock()
  const sockets = new LinkSockets({
    onPacket: (packet, via, from) => turn((now) => peer.receive(packet, via, from, now)),
    onChange: () => turn((now) => peer.setInterfaces(sockets.endpoints, now)),
  })
  const peer = new LinkPeer(
    { send: (...packet) => sockets.send(...packet), random: Math.random },
    origin,
    monotonicNow(),
  )
  const scanning = setInterval(() => {
    heartbeat.beat()
    sockets.scan()
  }, SCAN_MS)
  let timer: NodeJS.Timeout | undefined
  let reported = { text: '', time: -Infinity }
  let closed = false

  function turn(work: (now: number) => void): void {
    if (closed) return
    const now = monotonicNow()
    if (sleepWatch.takeSleep() > 0) peer.startAfresh(now)
    work(now)
    const due = Math.min(peer.nextDue, report(now))
    clearTimeout(timer)
    timer = setTimeout(
      () => turn((later) => peer.advanceTo(later)),
      Math.max(1, Math.ceil((due - now) * 1000)),
    )
  }

  /** Returns when to try again. */
  function report(now: number): number {
    const message: LinkReport = { session: peer.view, network: sockets.network, handled }
    const text = JSON.stringify(message)
    if (text === reported.text) return Infinity
    if (now < reported.time + SHORTEST_REPORT_SECONDS) return reported.time + SHORTEST_REPORT_SECONDS
    reported = { text, time: now }
    messages.postMessage(message)
    wakeup.notify()
    return Infinity
  }

  function close(): void {
    closed = true
    clearInterval(scanning)
    clearTimeout(timer)
    peer.leave()
    setTimeout(() => sockets.close(), CLOSE_MS)
    messages.close()
  }

  messages.on('message', (message: ToLinkThread) => {
    if (message.type === 'close') return close()
    handled++
    turn((now) => peer.request(message, now))
  })
  sockets.scan()
}
