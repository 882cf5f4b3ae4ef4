/**
 * At a checkpoint, every so many steps, QuickJS calls the host. scripts/quickjs/meter.ts builds that in, and defines a
 * step.
 */
export const STEPS_PER_CHECKPOINT = 4096
/** What one wake-up may use. Steps are counted exactly, so a script is cut off at the same place on every run. */
export const STEPS_PER_WAKE = 4_000_000
/** A limit in real time as well, for slow computers and for work that takes long in few steps. */
const LIVE_MILLISECONDS = 50
/** Far longer in an export, which has no deadline and must not depend on how busy the computer is. */
const OFFLINE_MILLISECONDS = 1000
/** A longer gap between two checkpoints was spent waiting for the processor, which is not the script's fault. */
const LONGEST_CHECKPOINT_MILLISECONDS = 2
/**
 * In multiples of the budget: when a built-in function, which cannot be interrupted, is abandoned with the
 * interpreter.
 */
const ABANDON_AT = { steps: 3, time: 1.6 }
/** When a task is cut off, its caller gets this share of a budget to finish in, at most `MAX_EXTENSIONS` times. */
const EXTENSION = 0.1
const MAX_EXTENSIONS = 2

/**
 * Counts the steps and the time of one wake-up: a run of the script's code from a timer or a callback to its next
 * wait.
 */
export class Budget {
  steps = 0
  realTime = false
  private milliseconds = 0
  private lastCheckpoint = 0
  private allowed = 1
  private extensions = 0

  get spent(): boolean {
    return this.share >= this.allowed
  }

  get hopeless(): boolean {
    return (
      this.steps > STEPS_PER_WAKE * ABANDON_AT.steps ||
      this.milliseconds > this.millisecondsPerWake * ABANDON_AT.time
    )
  }

  /** `headStart` is extra room, in budgets, for work that is not the script's own, such as compiling it. */
  begin(headStart = 0): void {
    this.steps = -headStart * STEPS_PER_WAKE
    this.milliseconds = -headStart * this.millisecondsPerWake
    this.lastCheckpoint = Date.now()
    this.allowed = 1
    this.extensions = 0
  }

  /** The script's own code is running, so what is left of the head start is void. */
  charge(steps: number): void {
    this.steps = Math.max(0, this.steps) + steps
    this.milliseconds = Math.max(0, this.milliseconds)
  }

  checkpoint(): void {
    const now = Date.now()
    this.milliseconds += Math.min(Math.max(0, now - this.lastCheckpoint), LONGEST_CHECKPOINT_MILLISECONDS)
    this.lastCheckpoint = now
    this.steps += STEPS_PER_CHECKPOINT
  }

  /** Grants an `EXTENSION`. Returns false when there have been too many. */
  extend(): boolean {
    if (this.extensions++ >= MAX_EXTENSIONS) return false
    this.allowed = Math.max(this.allowed, this.share + EXTENSION)
    return true
  }

  private get millisecondsPerWake(): number {
    return this.realTime ? LIVE_MILLISECONDS : OFFLINE_MILLISECONDS
  }

  private get share(): number {
    return Math.max(this.steps / STEPS_PER_WAKE, this.milliseconds / this.millisecondsPerWake)
  }
}
