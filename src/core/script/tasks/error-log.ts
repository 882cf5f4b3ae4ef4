import type { EngineContext } from '../../model/contract/context'

const MAX_PER_SECOND = 20

/** Reports errors, without letting one that repeats fill the console. */
export class ErrorLog {
  private readonly recent = new Set<string>()
  private since = -Infinity

  constructor(private readonly context: EngineContext) {}

  report(text: string, line: number | null): void {
    if (this.context.clock.now >= this.since + 1) this.clear()
    const key = `${line}:${text}`
    if (this.recent.has(key) || this.recent.size >= MAX_PER_SECOND) return
    this.recent.add(key)
    this.context.emit('script', { type: 'error', text, line })
  }

  /** Forgets what was reported, so that the same error is shown again. */
  clear(): void {
    this.recent.clear()
    this.since = this.context.clock.now
  }
}
