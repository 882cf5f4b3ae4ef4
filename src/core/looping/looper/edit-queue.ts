import type { Pattern } from '../../model/pattern/pattern'
import type { Job } from '../../util/job'
import { applyEdits, type OverdubEdit } from './overdub-edits'

/** How a write goes into the history. */
export interface OverdubStep {
  /** The same for all the writes of one pass. */
  readonly transaction: object
  /** Nothing was played since the last write: this one only finishes that. */
  readonly inPlace: boolean
}

interface Batch {
  readonly edits: OverdubEdit[]
  /** Null when only a take's last notes were completed. */
  step: OverdubStep | null
}

/** Writes edits into the pattern in order. That copies their lanes, which for large ones is spread over several calls. */
export class EditQueue {
  private readonly batches: Batch[] = []
  private running: { readonly job: Job<Pattern>; readonly of: Pattern } | null = null
  private lastTransaction: object | undefined

  constructor(
    private readonly read: () => Pattern | null,
    private readonly write: (pattern: Pattern, step: OverdubStep | null) => void,
  ) {}

  get isEmpty(): boolean {
    return this.batches.length === 0
  }

  /** Those that are not in the pattern yet. */
  get edits(): readonly OverdubEdit[] {
    return this.batches.length === 1 ? this.batches[0]!.edits : this.batches.flatMap(({ edits }) => edits)
  }

  /** All that waits is part of a step which is in the history already, and none of it has been begun. */
  get mayWait(): boolean {
    const { batches, running, lastTransaction } = this
    return (
      batches.length === 1 &&
      !running &&
      !!lastTransaction &&
      batches[0]!.step?.transaction === lastTransaction
    )
  }

  add(edits: readonly OverdubEdit[], step: OverdubStep | null): void {
    if (edits.length === 0) return
    const last = this.running && this.batches.length === 1 ? undefined : this.batches.at(-1)
    if (!step || last?.step?.transaction !== step.transaction)
      return void this.batches.push({ edits: [...edits], step })
    for (const edit of edits) last.edits.push(edit)
    if (!step.inPlace) last.step = step
  }

  /** Does a slice of the work: for a small pattern, the whole of the first batch. */
  work(): void {
    const [stored, batch] = [this.read(), this.batches[0]]
    if (!stored) {
      this.batches.length = 0
      this.running = null
    }
    if (!stored || !batch) return
    const job = this.running?.of === stored ? this.running.job : applyEdits(stored, batch.edits)
    const { done, value } = job.next()
    this.running = done ? null : { job, of: stored }
    if (!done) return
    this.batches.shift()
    this.lastTransaction = batch.step?.transaction
    if (value !== stored) this.write(value, batch.step)
  }

  finish(): void {
    while (!this.isEmpty) this.work()
  }
}
