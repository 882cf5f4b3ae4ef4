/** Making more at once would hold up the sound. */
const AT_A_TIME = 16

/** Objects that are made ahead of need, by `grow`, and used again. Those in use are the first `count`, oldest first. */
export class Pool<Item> {
  count = 0
  private readonly items: Item[] = []

  constructor(
    private readonly size: number,
    private readonly create: () => Item,
  ) {}

  get isFull(): boolean {
    return this.count === this.size
  }

  at(index: number): Item {
    return this.items[index]!
  }

  /** Returns whether there were any left to make. */
  grow(): boolean {
    const wanted = Math.min(AT_A_TIME, this.size - this.items.length)
    for (let made = 0; made < wanted; made++) this.items.push(this.create())
    return wanted > 0
  }

  /** The pool must not be full. If `grow` has not kept up, it makes one. */
  take(): Item {
    if (this.count === this.items.length) this.items.push(this.create())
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
