import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads'
import type { ClockOrigin } from '../../../core/time/clock'
import type { ConnectToLink, LinkReport } from '../../../core/time/link/connection'
import type { Doorbell } from '../time/doorbell'
import type { LiveClock } from '../time/live-clock'
import { checkLinkIsAllowed } from './allowed'
import type { LinkThreadData, ToLinkThread } from './serve-link'

const later = (origin: ClockOrigin, seconds: number): ClockOrigin => ({
  ...origin,
  time: origin.time + seconds,
})

interface Running {
  readonly port: MessagePort
  readonly onReport: (report: LinkReport) => void
  /** As it came, and the engine's zero by which its times were converted. */
  last?: { readonly report: LinkReport; readonly zero: number }
}

/**
 * The engine's side of the thread that holds Link's sockets, so that the network never delays the music. The thread
 * exists only while Link is on.
 */
export class LinkThread {
  private running: Running | undefined
  private readonly exits = new Set<Promise<unknown>>()

  constructor(
    private readonly clock: LiveClock,
    private readonly doorbell: Doorbell,
    /** Brings the engine to the present, ahead of a report. */
    private readonly catchUp: () => void,
  ) {}

  readonly connect: ConnectToLink = (origin, onReport) => {
    checkLinkIsAllowed()
    const { port1: port, port2 } = new MessageChannel()
    const running = (this.running = { port, onReport })
    const post = (message: ToLinkThread): void => port.postMessage(message)
    this.start({ port: port2, doorbell: this.doorbell.memory, origin: later(origin, this.clock.zero) })
    return {
      request: (request) =>
        post(request.type === 'tempo' ? { ...request, time: request.time + this.clock.zero } : request),
      close: () => {
        post({ type: 'close' })
        if (this.running === running) this.running = undefined
      },
    }
  }

  /** Passes on the latest report, if there is news. */
  receive(): void {
    const { running, clock } = this
    if (!running) return
    let report: LinkReport | undefined
    for (let next; (next = receiveMessageOnPort(running.port));) report = next.message
    // The engine's time leaves out a stall, but the session went on.
    if (running.last?.zero !== clock.zero) report ??= running.last?.report
    if (!report) return
    this.catchUp()
    if (this.running !== running) return
    running.last = { report, zero: clock.zero }
    const { session } = report
    running.onReport({ ...report, session: { ...session, origin: later(session.origin, -clock.zero) } })
  }

  /** Resolves when every connection that was closed has said goodbye. */
  async ended(): Promise<void> {
    await Promise.all(this.exits)
  }

  private start(workerData: LinkThreadData): void {
    const entry = new URL(/* @vite-ignore */ './link-thread.js', import.meta.url)
    // With no listener for its errors, one there ends the engine's thread too, and both are started again.
    const worker = new Worker(entry, { workerData, transferList: [workerData.port] })
    const exit: Promise<unknown> = new Promise((resolve) => worker.once('exit', resolve)).then(() =>
      this.exits.delete(exit),
    )
    this.exits.add(exit)
  }
}
