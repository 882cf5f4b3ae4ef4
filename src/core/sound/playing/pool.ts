/** Making all of an instrument's voices at once would hold up the sound of the others. */
export const VOICES_AT_A_TIME = 16

/** Objects that are made ahead of need and used again. Those in use are the first `count`, oldest first. */
export class Pool<Item> {
  count = 0
  private readonly items: Item[] = []

  /** It makes one `batch` now, and one with each `grow`. */
  constructor(
    private readonly size: number,
    private readonly create: () => Item,
    private readonly batch = size,
  ) {
    this.grow()
  }

  get isFull(): boolean {
    return this.count === this.size
  }

  at(index: number): Item {
    return this.items[index]!
  }

  /** Returns whether there were any left to make. */
  grow(): boolean {
    const wanted = Math.min(this.batch, this.size - this.items.length)
    for (let made = 0; made < wanted; made++) this.items.push(this.create())
    return wanted > 0
  }

  /** The pool must not be full. */
  take(): Item {
    if (this.count === this.items.length) this.grow()
    return this.items[this.count++]!
  }

  free(index: number): void {
    const { items } = this
    const freed = items[index]!
    this.count--
    for (let at = index; at < this.count; at++) items[at] = items[at + 1]!
    items[this.count] = freed
  }
}
