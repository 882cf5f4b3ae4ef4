/** Numbers the loops and slides in the order they begin. Of those that drive one control, the highest is heard. */
export class Ranks {
  private count = 0
  private floor = 0

  /** A loop keeps its number through Stop and Play, and undo gives it back. */
  next(): number {
    return ++this.count
  }

  /** The rank of something with that number which begins now. */
  of(number: number): number {
    return this.floor + number
  }

  /** Whatever begins from now on outranks whatever is going on already. */
  raise(): void {
    this.floor += this.count
  }
}
