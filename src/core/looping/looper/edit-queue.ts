import type { Pattern } from '../../model/pattern/pattern'
import type { Job } from '../../util/job'

export type PatternEdit = (pattern: Pattern) => Job<Pattern>

/** Makes edits in order. Each copies the lane that it changes, which for a large lane is spread over several calls. */
export class EditQueue<Tag> {
  private readonly waiting: { readonly edit: PatternEdit; readonly tag: Tag }[] = []
  private running: { readonly job: Job<Pattern>; readonly of: Pattern } | null = null

  constructor(
    private readonly read: () => Pattern | null,
    /** Gets the result of consecutive edits with the same tag. */
    private readonly write: (pattern: Pattern, tag: Tag) => void,
  ) {}

  get isEmpty(): boolean {
    return this.waiting.length === 0
  }

  add(edits: readonly PatternEdit[], tag: Tag): void {
    for (const edit of edits) this.waiting.push({ edit, tag })
  }

  /** Does a slice of the work: for a small pattern, all the edits that have the first one's tag. */
  work(): void {
    const [stored, first] = [this.read(), this.waiting[0]]
    if (!stored) this.waiting.length = 0
    if (!stored || !first) return
    let pattern = stored
    while (this.waiting[0]?.tag === first.tag) {
      const resumed = this.running?.of === pattern ? this.running.job : undefined
      const job = resumed ?? this.waiting[0].edit(pattern)
      const { done, value } = job.next()
      this.running = done ? null : { job, of: pattern }
      if (!done) break
      this.waiting.shift()
      pattern = value
      if (resumed) break
    }
    if (pattern !== stored) this.write(pattern, first.tag)
  }

  finish(): void {
    while (!this.isEmpty) this.work()
  }
}
