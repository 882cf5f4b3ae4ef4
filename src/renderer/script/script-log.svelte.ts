import type { EngineEvent } from '../../core/model/events/events'
import { session } from '../state/session.svelte'
import { workspace } from '../state/workspace.svelte'

const MAX_ENTRIES = 300

interface LogEntry {
  readonly id: number
  readonly text: string
  readonly isError: boolean
  readonly line: number | null
}

/** The script's latest prints and errors. It listens from the start, since a script may run with its tab never opened. */
class ScriptLog {
  entries = $state.raw<readonly LogEntry[]>([])
  private made = 0

  start(): void {
    session.scriptEvents.listen((events) => this.add(events))
    session.replaced.listen(() => this.clear())
  }

  clear(): void {
    this.entries = []
  }

  private add(events: readonly EngineEvent[]): void {
    const added = events.flatMap((event): LogEntry[] => {
      if (event.type !== 'print' && event.type !== 'error') return []
      const isError = event.type === 'error'
      return [{ id: ++this.made, text: event.text, isError, line: isError ? event.line : null }]
    })
    if (added.length === 0) return
    const error = added.find(({ isError }) => isError)
    const isNews = error && !this.entries.some(({ text }) => text === error.text)
    if (isNews && (workspace.tab !== 'Script' || workspace.stage))
      session.fail(`Script${error.line ? `, line ${error.line}` : ''}: ${error.text}`)
    this.entries = [...this.entries, ...added].slice(-MAX_ENTRIES)
  }
}

export const scriptLog = new ScriptLog()
