import { Signal } from '../../core/util/signal'

/** A failure this soon after a restart is taken to have the same cause. */
const SAME_CAUSE_MS = 30_000
const FIRST_WAIT_MS = 1000
const LONGEST_WAIT_MS = 30_000

/** A line for the log, from every supervisor on this thread. */
export const failureReported = new Signal<[line: string]>()

/** A thread or a process. */
export interface Supervised {
  /** Also called after a failure. Its successor starts only when this has resolved. */
  close(): void | Promise<void>
}

export interface Failure {
  readonly reason: string
  /** How many there have been in a row, counting this one. */
  readonly count: number
}

interface SupervisorOptions<Child> {
  /** For the log, such as "The engine". */
  readonly name: string
  /** Only the child's first call of `fail` counts, and none after it is closed. */
  start(fail: (reason: string) => void): Child
  /** The failed child has been closed, and there is none for now. */
  onFailure?(failure: Failure): void
  /** The successor has been started. */
  onRestart?(failure: Failure): void
}

/**
 * Keeps a thread or a process running. One that fails is started again at once. If it fails again within 30 s, the
 * wait is 1 s, and doubles each time up to 30 s.
 */
export class Supervisor<Child extends Supervised> {
  /** Undefined before `start`, and during the wait after a failure. */
  child: Child | undefined
  private failure: Failure | undefined
  private startedAt = -Infinity
  private waiting: NodeJS.Timeout | undefined
  private closed = false

  constructor(private readonly options: SupervisorOptions<Child>) {}

  /** Returns the child. If there is none it starts one now, which also cuts a wait short. */
  start(): Child {
    if (this.child) return this.child
    clearTimeout(this.waiting)
    let hasFailed = false
    const child: Child = this.options.start((reason) => {
      if (!hasFailed && !this.closed) void this.replace(child, reason)
      hasFailed = true
    })
    this.child = child
    this.startedAt = performance.now()
    if (this.failure) this.options.onRestart?.(this.failure)
    return child
  }

  async close(): Promise<void> {
    this.closed = true
    clearTimeout(this.waiting)
    await this.child?.close()
  }

  private async replace(child: Child, reason: string): Promise<void> {
    const earlier = performance.now() - this.startedAt < SAME_CAUSE_MS ? (this.failure?.count ?? 0) : 0
    this.failure = { reason, count: earlier + 1 }
    failureReported.emit(`${this.options.name} failed: ${reason}`)
    await child.close()
    this.child = undefined
    const waitMs = earlier === 0 ? 0 : Math.min(LONGEST_WAIT_MS, FIRST_WAIT_MS * 2 ** (earlier - 1))
    if (!this.closed) this.waiting = setTimeout(() => this.start(), waitMs)
    this.options.onFailure?.(this.failure)
  }
}
