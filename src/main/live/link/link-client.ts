import type { Notice } from '../../../core/model/contract/state'
import { beatAt, type ClockOrigin } from '../../../core/time/clock'
import type { ConnectToLink, LinkReport, LinkRequest } from '../../../core/time/link/connection'
import { UserError } from '../../../core/util/user-error'
import { monotonicNow } from '../../system/monotonic'
import { PolledThread } from '../../threads/polled-thread'
import { Supervisor } from '../../threads/supervisor'
import type { Wakeup } from '../../threads/wakeup'
import type { LiveClock } from '../live-clock'
import type { ToLinkThread } from './serve-link'

/** The tests set the variable, so that none of them can join a session by accident. */
export function checkLinkIsAllowed(): void {
  if (process.env.KNOBLOOP_NO_LINK)
    throw new UserError('Link cannot be turned on while KNOBLOOP_NO_LINK is set.')
}

const later = (origin: ClockOrigin, seconds: number): ClockOrigin => ({
  ...origin,
  time: origin.time + seconds,
})

/** It runs `serveLink`. */
type LinkThread = PolledThread<ToLinkThread, LinkReport>

/** From turning Link on to turning it off. Its times are `monotonicNow`'s. */
interface Membership {
  readonly supervisor: Supervisor<LinkThread>
  readonly onReport: (report: LinkReport) => void
  /** Those that the last report does not yet reflect, which a new thread is given again. */
  readonly pending: LinkRequest[]
  /** As it came, and the engine's zero by which its times were converted. */
  last?: { readonly report: LinkReport; readonly zero: number }
}

/**
 * The engine's side of the thread that holds Link's sockets, so that the network never delays the music. The thread
 * exists only while Link is on.
 */
export class LinkClient {
  private membership: Membership | undefined
  private goodbyes: Promise<unknown> = Promise.resolve()

  constructor(
    private readonly clock: LiveClock,
    private readonly wakeup: Wakeup,
    /** Brings the engine to the present, ahead of a report. */
    private readonly catchUp: () => void,
    private readonly notify: (notice: Notice) => void,
  ) {}

  readonly connect: ConnectToLink = (origin, onReport) => {
    checkLinkIsAllowed()
    const first = later(origin, this.clock.zero)
    const supervisor = new Supervisor({
      name: 'Link',
      start: (fail): LinkThread => this.startThread(membership, first, fail),
      onFailure: ({ reason }) =>
        this.notify({
          level: 'warning',
          text: `Link failed (${reason}), and is being started again. The music carries on.`,
        }),
    })
    const membership: Membership = (this.membership = { supervisor, onReport, pending: [] })
    supervisor.start()
    return {
      request: (request) => {
        const converted =
          request.type === 'tempo' ? { ...request, time: request.time + this.clock.zero } : request
        membership.pending.push(converted)
        supervisor.child?.post(converted)
      },
      close: () => {
        this.goodbyes = Promise.all([this.goodbyes, supervisor.close()])
        if (this.membership === membership) this.membership = undefined
      },
    }
  }

  /** Passes on the latest report, if there is a new one. */
  receive(): void {
    const { membership, clock } = this
    if (!membership) return
    const thread = membership.supervisor.child
    let report: LinkReport | undefined
    for (let next; (next = thread?.receive());) report = next
    // The engine's time leaves out a pause, but the session went on.
    if (membership.last?.zero !== clock.zero) report ??= membership.last?.report
    if (!report) return
    this.catchUp()
    if (this.membership !== membership) return
    membership.pending.splice(0, report.handled - (membership.last?.report.handled ?? 0))
    membership.last = { report, zero: clock.zero }
    const { session } = report
    membership.onReport({ ...report, session: { ...session, origin: later(session.origin, -clock.zero) } })
  }

  /** Resolves when every connection that was closed has said goodbye. */
  async ended(): Promise<void> {
    await this.goodbyes
  }

  /** A successor takes up the beat where the last thread had it, so the music does not jump. */
  private startThread(
    { last, pending }: Membership,
    first: ClockOrigin,
    fail: (reason: string) => void,
  ): LinkThread {
    const { session, handled = 0 } = last?.report ?? {}
    const time = monotonicNow()
    const origin = session ? { time, beat: beatAt(session.origin, time), bpm: session.tempo } : first
    const entry = new URL(/* @vite-ignore */ './link-thread.js', import.meta.url)
    const thread: LinkThread = new PolledThread(entry, { origin, handled, wakeup: this.wakeup.memory }, fail)
    for (const request of pending) thread.post(request)
    return thread
  }
}
