import type { Notice } from '../../../core/model/contract/state'
import { messageOf, UserError } from '../../../core/util/user-error'
import { failureReported } from '../../threads/supervisor'

/** A fault in a timer can recur on every pass of a loop. */
const REPEAT_SECONDS = 10

/** Turns exceptions into notices, so that one failed command or timer does not end the show. */
export class Faults {
  private readonly lastReported = new Map<string, number>()

  constructor(
    private readonly notify: (notice: Notice) => void,
    private readonly now: () => number,
  ) {}

  report(error: unknown): void {
    if (error instanceof UserError) return this.notify({ level: 'warning', text: error.message })
    const now = this.now()
    for (const [text, time] of this.lastReported)
      if (now - time > REPEAT_SECONDS) this.lastReported.delete(text)
    const text = `Something went wrong inside Knobloop (${messageOf(error)}). The music carries on.`
    if (this.lastReported.has(text)) return
    this.lastReported.set(text, now)
    failureReported.emit((error instanceof Error && error.stack) || text)
    this.notify({ level: 'error', text })
  }
}
