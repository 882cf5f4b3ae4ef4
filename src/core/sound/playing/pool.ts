/** Objects that are made up front and used again. Those in use are the first `count`, oldest first. */
export class Pool<Item> {
  count = 0
  private readonly items: Item[]

  constructor(size: number, create: () => Item) {
    this.items = Array.from({ length: size }, create)
  }

  get isFull(): boolean {
    return this.count === this.items.length
  }

  at(index: number): Item {
    return this.items[index]!
  }

  /** The pool must not be full. */
  take(): Item {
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
