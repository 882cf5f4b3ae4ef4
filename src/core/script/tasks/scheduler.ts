import type { EngineContext } from '../../model/contract/context'
import { LIMITS } from '../../util/limits'
import { Signal } from '../../util/signal'
import { formatCount } from '../../util/text'
import type { GuestCall } from '../guest/protocol'
import type { Sandbox } from '../sandbox/sandbox'
import { Allowance, EXCESS, type Quota } from './allowance'
import { ErrorLog } from './error-log'
import { isScheduled, Task, type TaskOrigin, type ScheduledCall, type Wait, type WaitPlan } from './task'
import { Waits } from './waits'

/** A wait shorter than this, in seconds, is as good as none. */
export const BUSY_WAIT_SECONDS = 0.0004
/** Extra budgets for freeing cancelled waits: enough for as many as there can be. */
const TIDYING_HEAD_START = 10
const MAX_NESTING = 24
/** The whole script may use this many times what one task may. */
const SCRIPT_SCALE = 4
/** If the statement that started a runaway task has this many waits, all of its tasks are ended too. */
const CROWD = 200
const TOO_MANY = `Too many waiting tasks and scheduled events: the limit is ${formatCount(LIMITS.waitingTasks)}`

interface Frame {
  task: Task
  /** The scheduled function that is running. */
  readonly call?: ScheduledCall
}

/**
 * Owns the script's waits and its stack of running tasks. It runs one task at a time, and ends any that exceeds its
 * budget or its allowance: a runaway.
 */
export class Scheduler {
  readonly waits: Waits
  readonly errors: ErrorLog
  /** The script as a whole cannot go on. The error has been reported. */
  readonly collapsed = new Signal()
  /** A task was cancelled, threw or ran away, so it will not finish what it began. */
  readonly cutShort = new Signal<[task: Task]>()
  private readonly stack: Frame[] = []
  private readonly ready: (() => void)[] = []
  private whole = new Allowance(SCRIPT_SCALE)
  private overload: string | null = null
  private tasksMade = 0

  constructor(
    private readonly context: EngineContext,
    private readonly sandbox: Sandbox,
  ) {
    this.waits = new Waits(context.clock, (wait) => this.wake(wait))
    this.errors = new ErrorLog(context)
  }

  get frame(): Frame {
    return this.stack.at(-1)!
  }

  /** For a sandbox that has been reset. */
  reset(): void {
    this.waits.takeCancelled()
    this.whole = new Allowance(SCRIPT_SCALE)
    this.overload = null
  }

  newTask(origin: TaskOrigin, allowance?: Allowance, name?: string): Task {
    return new Task(++this.tasksMade, origin, allowance, name)
  }

  call(task: Task, ...message: GuestCall): void {
    this.enter({ task }, () => this.sandbox.call(...message))
  }

  evaluate(task: Task, code: string): void {
    // Compiling is not the script's own work.
    this.enter({ task }, () => this.sandbox.evaluate(code), code.length / 40_000)
  }

  /** Runs once the code that is running has come to its waits, on the same budget. */
  afterwards(task: Task, ...message: GuestCall): void {
    this.ready.push(() => this.step({ task }, () => this.sandbox.call(...message)))
  }

  /** Returns the id by which the sandbox knows the wait. */
  wait(plan: WaitPlan, due = 0): number {
    if (this.waits.all.size >= LIMITS.waitingTasks) this.sandbox.interrupt(TOO_MANY)
    return this.waits.add(this.frame.task, plan, due).id
  }

  /** The promise of a wait has settled. Returns false if the wait was cancelled meanwhile. */
  settle(id: number): boolean {
    const wait = this.waits.all.get(id)
    if (wait?.plan.kind !== 'promise') return false
    this.ready.push(() => {
      if (this.waits.remove(wait)) this.step({ task: wait.task }, () => this.sandbox.call('resume', id))
    })
    return true
  }

  cancel(id: number): void {
    const task = this.waits.tasks.get(id) ?? this.stack.find((frame) => frame.task.id === id)?.task
    if (task && task.name !== null) this.cancelTask(task)
  }

  cancelTask(task: Task): void {
    task.cancelled = true
    for (const wait of task.waits) if (!isScheduled(wait)) this.waits.cancel(wait)
    this.cutShort.emit(task)
  }

  /** `id` is that of a `clock.run` task whose function has failed, or 0 for any other code. */
  fail(text: string, line: number, id: number): void {
    const { task } = this.frame
    this.errors.report(text, line || task.origin.line)
    if (id === 0 || id === task.id) this.cutShort.emit(task)
    this.cancel(id)
  }

  /** Returns false, having ended the task, if that was too much. */
  spend(quota: Quota, amount = 1, task = this.frame.task): boolean {
    const { now } = this.context.clock
    if (task.allowance.revoked) return false
    if (!task.allowance.spend(quota, amount, now)) {
      if (task === this.stack.at(-1)?.task) this.sandbox.interrupt(EXCESS[quota])
      else {
        this.endRunaway(task)
        this.reportRunaway(task, EXCESS[quota], null)
      }
      return false
    }
    if (this.whole.spend(quota, amount, now)) return true
    this.overload ??= EXCESS[quota].replace('This', 'The script')
    if (this.stack.length > 0) this.sandbox.interrupt(this.overload)
    else this.collapseIfRuined()
    return false
  }

  private wake({ id, task, plan, since }: Wait): void {
    if (plan.kind === 'note') return plan.play()
    if (this.context.clock.now - since < BUSY_WAIT_SECONDS && !this.spend('busyWakes', 1, task)) return
    const call = plan.kind === 'call' ? plan : undefined
    const { reschedules } = this.waits
    if (call && !reschedules.has(call.identity) && reschedules.size < LIMITS.waitingTasks)
      reschedules.set(call.identity, false)
    this.enter({ task, call }, () => this.sandbox.call('resume', id))
  }

  private enter(frame: Frame, action: () => void, headStart = 0): void {
    if (this.stack.length >= MAX_NESTING)
      return this.sandbox.interrupt('Tasks and callbacks keep starting one another with no wait between')
    if (this.stack.length > 0) return this.step(frame, action)
    const cancelled = this.waits.takeCancelled()
    if (cancelled.length > 0) {
      this.sandbox.budget.begin(TIDYING_HEAD_START)
      this.sandbox.call('forget', cancelled)
    }
    this.sandbox.budget.begin(headStart)
    this.step(frame, action)
    for (const next of this.ready) next()
    this.ready.length = 0
    if (this.sandbox.halt && !this.sandbox.wrecked) this.sandbox.resume()
    this.collapseIfRuined()
  }

  private step(frame: Frame, action: () => void): void {
    const { sandbox } = this
    if (frame.task.allowance.revoked || sandbox.wrecked || this.overload) return
    const stepsBefore = Math.max(0, sandbox.budget.steps)
    this.stack.push(frame)
    action()
    if (this.stack.length === 1) {
      sandbox.runPromiseJobs()
      if (!sandbox.halt) this.spend('steps', Math.max(0, sandbox.budget.steps - stepsBefore))
    }
    this.stack.pop()
    if (!sandbox.halt || sandbox.wrecked || this.overload) return
    const wasCrowd = this.endRunaway(frame.task)
    // The caller that made the crowd is to blame. It is interrupted next, and reported then.
    if (wasCrowd && this.stack.at(-1)?.task.origin === frame.task.origin) return
    this.reportRunaway(frame.task, sandbox.halt.reason, sandbox.halt.line)
    if (sandbox.budget.extend()) sandbox.resume()
  }

  /** Returns whether a crowd of tasks was ended with it. */
  private endRunaway(task: Task): boolean {
    const { allowance, origin } = task
    allowance.revoked = true
    const kin = [...this.waits.all.values()].filter((wait) => wait.task.origin === origin)
    for (const wait of kin) if (kin.length >= CROWD) wait.task.allowance.revoked = true
    this.waits.cancelWhere((wait) => wait.task.allowance.revoked)
    this.cutShort.emit(task)
    return kin.length >= CROWD
  }

  private reportRunaway({ origin }: Task, reason: string, line: number | null): void {
    this.errors.report(`${reason}. The task was ended.`, line || origin.line)
  }

  private collapseIfRuined(): void {
    const reason = this.overload ?? this.sandbox.wrecked
    if (!reason) return
    this.errors.report(`${reason}. The script was stopped.`, this.sandbox.halt?.line || null)
    this.collapsed.emit()
  }
}
