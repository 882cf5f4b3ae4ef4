import type { Clock } from '../../time/clock'
import { SAME_TIME } from '../../time/timer-queue'
import { gridAtOrAfter, snapBeat } from '../beats'
import { isScheduled, type Task, type Wait, type WaitPlan } from './task'

/** Owns the timers of everything that a script waits for, and moves them when the transport stops, starts or jumps. */
export class Waits {
  /** In the order in which they began. */
  readonly all = new Map<number, Wait>()
  /** For each scheduled function that has run, whether it has ever scheduled another call. */
  readonly reschedules = new Map<string, boolean>()
  /** The tasks that wait for something, by id. */
  readonly tasks = new Map<number, Task>()
  private cancelledIds: number[] = []
  private made = 0
  private stoppedAtBeat: number | null = null

  constructor(
    private readonly clock: Clock,
    private readonly onDue: (wait: Wait) => void,
  ) {}

  add(task: Task, plan: WaitPlan, due: number): Wait {
    const wait: Wait = { id: ++this.made, task, plan, due, since: this.clock.now, timer: null }
    if (task.cancelled && !isScheduled(wait)) {
      this.cancelledIds.push(wait.id)
      return wait
    }
    this.all.set(wait.id, wait)
    task.waits.add(wait)
    this.tasks.set(task.id, task)
    if (plan.kind !== 'promise') this.move(wait, due)
    return wait
  }

  move(wait: Wait, due: number): void {
    wait.timer?.cancel()
    wait.timer = null
    wait.due = due
    if (wait.plan.kind === 'call' && !this.clock.running) return
    const fire = (): void => {
      this.remove(wait)
      this.onDue(wait)
    }
    wait.timer = wait.plan.kind === 'sleep' ? this.clock.at(due, fire) : this.clock.atBeat(due, fire)
  }

  /** Returns whether it was still waiting. */
  remove(wait: Wait): boolean {
    wait.timer?.cancel()
    wait.task.waits.delete(wait)
    if (wait.task.waits.size === 0) this.tasks.delete(wait.task.id)
    return this.all.delete(wait.id)
  }

  cancel(wait: Wait): void {
    if (this.remove(wait) && wait.plan.kind !== 'note') this.cancelledIds.push(wait.id)
  }

  cancelWhere(isEnded: (wait: Wait) => boolean): void {
    for (const wait of this.all.values()) if (isEnded(wait)) this.cancel(wait)
  }

  /** The waits that the sandbox can let go of. */
  takeCancelled(): number[] {
    return this.cancelledIds.length > 0 ? this.cancelledIds.splice(0) : this.cancelledIds
  }

  /** Drops the scheduled notes, and parks the scheduled functions. */
  stop(): void {
    this.stoppedAtBeat = this.clock.beat
    this.dropOneOffs()
    for (const wait of this.all.values()) if (wait.plan.kind === 'call') this.move(wait, wait.due)
  }

  /** From beat 0, each scheduled function is due at its `startBeat`. From any other, waits move as after a jump. */
  start(): void {
    const stoppedAtBeat = this.stoppedAtBeat
    this.stoppedAtBeat = null
    if (this.clock.beat !== 0) {
      if (stoppedAtBeat !== null) this.jump(stoppedAtBeat)
      return
    }
    this.dropOneOffs()
    for (const wait of this.all.values()) {
      if (wait.plan.kind === 'sync') this.move(wait, 0)
      else if (wait.plan.kind === 'call') this.move(wait, wait.plan.startBeat)
    }
  }

  /** Syncs take the next place on their grid. Scheduled events move by whole beats, so that they stay on theirs. */
  jump(fromBeat: number): void {
    const { beat } = this.clock
    const shift = Math.round(beat - fromBeat)
    for (const wait of this.all.values()) {
      const { plan } = wait
      if (plan.kind === 'sync') this.move(wait, gridAtOrAfter(beat, plan.step, plan.offset))
      if (!isScheduled(wait) || (plan.kind === 'call' && this.stoppedAtBeat !== null)) continue
      const due = wait.due + shift
      this.move(wait, snapBeat(due + Math.max(0, Math.ceil(beat - due - SAME_TIME))))
    }
  }

  private dropOneOffs(): void {
    this.cancelWhere(
      ({ plan }) =>
        plan.kind === 'note' || (plan.kind === 'call' && this.reschedules.get(plan.identity) === false),
    )
  }
}
