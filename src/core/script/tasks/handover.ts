import type { Clock } from '../../time/clock'
import { SAME_TIME } from '../../time/timer-queue'
import type { Scheduler } from './scheduler'
import type { Task, Wait } from './task'

/** A new loop adopts an old one's next moment only if that is no later than its own, or within this many beats. */
const PATIENCE_BEATS = 4

interface Deferred {
  readonly task: Task | null
  readonly action: () => void
}

/**
 * Carries the music across a re-run. New code runs at once, in mid-beat, so its first notes would be extra ones.
 * They are held back until its waits are known. A task whose wait matches an old one *continues* that one: it takes
 * over the old wait's moment, its held notes are dropped, and its steps through arrays are undone.
 */
export class Handover {
  private readonly notes: Deferred[] = []
  private readonly undos: Deferred[] = []
  private readonly old: Set<Wait>
  private readonly oldOneOffs: ReadonlySet<string>
  private readonly before: ReadonlySet<Wait>
  private readonly continuing = new Set<Task | null>()
  /** For each old task, the new one that continues it. */
  private readonly heirs = new Map<Task, Task>()

  /** `isReplaceable` picks the waits that the new code may take over. */
  constructor(
    private readonly clock: Clock,
    private readonly scheduler: Scheduler,
    isReplaceable: (wait: Wait) => boolean,
  ) {
    const { all, reschedules } = scheduler.waits
    this.before = new Set(all.values())
    this.old = new Set([...all.values()].filter(isReplaceable).sort((a, b) => a.task.id - b.task.id))
    this.oldOneOffs = new Set([...reschedules].filter(([, again]) => !again).map(([identity]) => identity))
  }

  holdNote(task: Task | null, action: () => void): void {
    this.notes.push({ task, action })
  }

  onContinuing(task: Task, undo: () => void): void {
    this.undos.push({ task, action: undo })
  }

  finish(): void {
    const { waits } = this.scheduler
    const fresh = new Set([...waits.all.values()].filter((wait) => !this.before.has(wait)))
    this.pair(fresh, (wait) => `${roleOf(wait)} ${wait.plan.kind} ${wait.due.toFixed(7)}`)
    this.pair(fresh, (wait) => `${roleOf(wait)} ${wait.plan.kind}`)
    this.pair(fresh, roleOf)

    // Notes that the old code scheduled still play. Where the new code scheduled one for the same moment, its sound is
    // used, unless it came from a step through an array that is about to be undone.
    const stepped = new Set(this.undos.map(({ task }) => task))
    const oldNotes = this.group((wait) => this.heirs.has(wait.task) && notePlace(wait))
    for (const wait of fresh) {
      const { plan } = wait
      if (!this.continuing.has(wait.task)) continue
      const twin = oldNotes.get(notePlace(wait))?.shift()?.plan
      if (plan.kind === 'note' && twin?.kind === 'note' && !stepped.has(wait.task)) twin.play = plan.play
      if (plan.kind === 'note' || (plan.kind === 'call' && this.oldOneOffs.has(plan.identity)))
        waits.cancel(wait)
    }
    for (const note of this.old) {
      const heir = this.heirs.get(note.task)
      if (heir && note.plan.kind === 'note' && waits.remove(note)) waits.add(heir, note.plan, note.due)
    }
    for (const { task, action } of this.undos.reverse()) if (this.continuing.has(task)) action()
    for (const { task, action } of this.notes)
      if (!this.continuing.has(task) && !task?.allowance.revoked) action()
  }

  private group(keyOf: (wait: Wait) => string | false): Map<string | false, Wait[]> {
    const groups = new Map<string | false, Wait[]>()
    for (const wait of this.old) {
      const key = keyOf(wait)
      if (key && !groups.get(key)?.push(wait)) groups.set(key, [wait])
    }
    return groups
  }

  private pair(fresh: Set<Wait>, keyOf: (wait: Wait) => string | false): void {
    const candidates = this.group((wait) => roleOf(wait) && keyOf(wait))
    for (const wait of fresh) {
      const old = roleOf(wait) && candidates.get(keyOf(wait))?.shift()
      if (!old) continue
      fresh.delete(wait)
      this.old.delete(old)
      this.takeOver(wait, old)
    }
  }

  private takeOver(wait: Wait, old: Wait): void {
    const { scheduler } = this
    const { plan, task } = wait
    scheduler.waits.cancel(old)
    if (old.plan.kind !== 'call') scheduler.cancelTask(old.task)
    if (plan.kind === old.plan.kind && (plan.kind === 'call' || plan.kind === 'sleep')) {
      const now = plan.kind === 'call' ? this.clock.beat : this.clock.now
      const patience = plan.kind === 'call' ? PATIENCE_BEATS : (PATIENCE_BEATS * 60) / this.clock.tempo
      const keepsOwn = plan.isOnGrid && wait.due < old.due && wait.due > now + SAME_TIME
      if (!keepsOwn && old.due > Math.max(wait.due, now + patience) + SAME_TIME) return
      if (!keepsOwn) scheduler.waits.move(wait, old.due)
    }
    const position = old.task.rhythms.get(old.plan.kind === 'call' ? old.plan.identity : '')
    if (position !== undefined) task.rhythms.set(plan.kind === 'call' ? plan.identity : '', position)
    this.continuing.add(task)
    this.heirs.set(old.task, task)
  }
}

/** Waits with the same role can stand in for each other. */
function roleOf({ plan, task }: Wait): string | false {
  if (plan.kind === 'call') return `function ${plan.name}`
  return (plan.kind === 'sleep' || plan.kind === 'sync') && `task ${task.name ?? ''}`
}

function notePlace({ plan, due }: Wait): string | false {
  return plan.kind === 'note' && `${plan.instrument} ${due.toFixed(7)}`
}
