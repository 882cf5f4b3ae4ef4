import type { Kernel } from '../protocol'

/** One wait at a time, in a task of its own. Stopping it leaves alone the notes that the task has played. */
export interface ScriptTimer {
  /** Calls `begin` in a new task. A re-run hands over to the task of the same name. */
  start(begin: () => void): void
  /** `wait` comes from the host's `clock.sleep` or `clock.sync`. */
  after(wait: unknown, action: () => void): void
  stop(): void
  readonly isWaiting: boolean
}

/** What `metro` and `lattice` run on. Runs inside the sandbox. */
export function timerMaker({ host, onResume, runTask }: Kernel): (name: string) => ScriptTimer {
  return (name) => {
    let pending: unknown
    const stop = (): void => {
      if (pending !== undefined) host('wait.cancel', pending)
      pending = undefined
    }
    return {
      stop,
      start(begin) {
        stop()
        runTask(name, begin, [])
      },
      after(wait, action) {
        onResume((pending = wait), () => {
          pending = undefined
          action()
        })
      },
      get isWaiting() {
        return pending !== undefined
      },
    }
  }
}
