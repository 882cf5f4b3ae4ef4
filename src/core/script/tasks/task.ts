import type { Timer } from '../../time/timer-queue'
import { Allowance } from './allowance'

/** Where a task, or the first of the tasks that led to it, began: a top-level statement, or a callback. */
export interface TaskOrigin {
  /** Follows the edits of the script. Null for a callback. */
  line: number | null
  readonly callback?: string
}

/** A thread of the script: a `clock.run`, a top-level statement or a callback, with all that it schedules. */
export class Task {
  /** Its sleeps and syncs never resume. What it has scheduled still happens. */
  cancelled = false
  readonly waits = new Set<Wait>()
  /** The default `nextrh` positions: by scheduled function, and under '' for the task's own code. */
  rhythms = new Map<string, number>()
  /** The end of the last sleep, and what was lost in rounding it. */
  slept = { until: NaN, remainder: 0 }

  constructor(
    readonly id: number,
    readonly origin: TaskOrigin,
    readonly allowance = new Allowance(),
    /** The name of the function given to `clock.run`; null for any other task. */
    readonly name: string | null = null,
  ) {}
}

export interface ScheduledCall {
  readonly kind: 'call'
  /** The function's name, which may be empty. */
  readonly name: string
  /** Tells anonymous functions apart as well. */
  readonly identity: string
  /** Its wait came from `nextbeat` or `onbeat`, so it ends on the grid whenever it began. */
  readonly isOnGrid: boolean
  /** The beat at which it is called when the transport starts from the top. */
  startBeat: number
}

export type WaitPlan =
  | ScheduledCall
  | { readonly kind: 'sleep'; readonly isOnGrid: boolean }
  | { readonly kind: 'sync'; readonly step: number; readonly offset: number }
  /** For something other than the clock. */
  | { readonly kind: 'promise' }
  | { readonly kind: 'note'; readonly instrument: string; play: () => void }

export interface Wait {
  readonly id: number
  readonly task: Task
  readonly plan: WaitPlan
  /** The time at which it began. */
  readonly since: number
  /** In seconds for a sleep, else in beats. */
  due: number
  /** Null while it waits for a promise, or for Play. */
  timer: Timer | null
}

export function isScheduled({ plan }: Wait): boolean {
  return plan.kind === 'call' || plan.kind === 'note'
}
