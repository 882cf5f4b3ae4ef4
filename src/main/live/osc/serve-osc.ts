import type { MessagePort } from 'node:worker_threads'
import { NO_OSC, type OscSettings, type OscStatus } from '../../../core/model/contract/osc-settings'
import type { OscMessage } from '../../../core/model/osc'
import { sameData } from '../../../core/util/objects'
import { monotonicNow } from '../../system/monotonic'
import { lowerPriority } from '../../system/priority/priority'
import { Wakeup } from '../../threads/wakeup'
import { Heartbeat } from '../../threads/watchdog'
import { Inbox, type Arrival } from './inbox'
import { decodePacket, encodePacket } from './packets'
import { OscSockets } from './sockets'

const REPORT_MS = 1000
/** A timer counts whole milliseconds, so a message that is due within half of one goes now. */
const EARLY_SECONDS = 0.0005
/** Time for what is waiting to leave. */
const CLOSE_MS = 100

/** All times to and from the thread are `monotonicNow`'s. */
export interface OscThreadData {
  readonly messages: MessagePort
  /** The engine's. */
  readonly wakeup: SharedArrayBuffer
  readonly heartbeat: SharedArrayBuffer
}

export type ToOscThread =
  | { readonly type: 'settings'; readonly settings: OscSettings }
  | { readonly type: 'send'; readonly message: OscMessage; readonly due: number }
  | { readonly type: 'close' }

export type FromOscThread =
  | { readonly type: 'heard'; readonly arrivals: readonly Arrival[] }
  | { readonly type: 'status'; readonly status: OscStatus }
  | { readonly type: 'warning'; readonly text: string }

/** Holds OSC's sockets, decodes and thins what comes, and sends each message when it is due. */
export function serveOsc({ messages, ...memory }: OscThreadData): void {
  // A flood keeps this thread busy, and it must not keep the engine from a core.
  lowerPriority()
  const wakeup = new Wakeup(memory.wakeup)
  const heartbeat = new Heartbeat(memory.heartbeat)
  const inbox = new Inbox()
  const outbox: Extract<ToOscThread, { type: 'send' }>[] = []
  const counts = { received: 0, bad: 0 }
  /** Each is given once, until the settings change. */
  const warnings = new Set<string>()
  let sockets: OscSockets | undefined
  let status = NO_OSC
  let timer: { readonly due: number; readonly handle: NodeJS.Timeout } | undefined

  const reporting = setInterval(() => {
    heartbeat.beat()
    sockets?.open()
    report()
  }, REPORT_MS)

  function post(message: FromOscThread): void {
    messages.postMessage(message)
    wakeup.notify()
  }

  function warn(text: string): void {
    if (!warnings.has(text)) post({ type: 'warning', text })
    warnings.add(text)
  }

  function report(): void {
    if (!sockets) return
    const { isReady: ready, listening, problems } = sockets
    const before = status
    status = { ready, listening, problems, ...counts, thinned: inbox.thinned }
    if (!sameData(status, before)) post({ type: 'status', status })
    if (ready) problems.forEach(warn)
    if (status.thinned > before.thinned)
      warn('OSC is coming in too fast, so it is thinned. The last value of each address still arrives.')
  }

  function onPacket(packet: Buffer, { address, port }: { address: string; port: number }): void {
    const time = monotonicNow()
    const decoded = decodePacket(packet)
    counts.received += decoded.length
    if (decoded.length === 0) counts.bad++
    for (const message of decoded) inbox.add({ message: { ...message, from: [address, port] }, time })
    turn()
  }

  function turn(): void {
    const now = monotonicNow()
    while (outbox[0] && outbox[0].due <= now + EARLY_SECONDS) {
      const { message } = outbox.shift()!
      sockets?.send(encodePacket(message))
    }
    const arrivals = inbox.take(now)
    if (arrivals.length > 0) post({ type: 'heard', arrivals })
    const due = Math.min(inbox.nextDue, outbox[0]?.due ?? Infinity)
    if (due >= (timer?.due ?? Infinity)) return
    clearTimeout(timer?.handle)
    const wake = (): void => {
      timer = undefined
      turn()
    }
    timer = { due, handle: setTimeout(wake, Math.round((due - now) * 1000)) }
  }

  function follow(settings: OscSettings): void {
    sockets?.close()
    warnings.clear()
    const onRefusal = (peer: string): void => warn(`OSC is sent to ${peer}, but nothing listens there yet.`)
    sockets = new OscSockets(settings, { onPacket, onChange: report, onRefusal })
    sockets.open()
    report()
  }

  function close(): void {
    clearInterval(reporting)
    clearTimeout(timer?.handle)
    sockets?.close()
    messages.close()
  }

  messages.on('message', (message: ToOscThread) => {
    if (message.type === 'settings') follow(message.settings)
    else if (message.type === 'close') setTimeout(close, CLOSE_MS)
    else outbox.push(message)
    turn()
  })
}
