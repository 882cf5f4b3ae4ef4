/** An append-only list of numbers, whose views cost nothing. */
export class GrowingColumn {
  length = 0
  private buffer = new Float64Array(64)

  push(value: number): void {
    if (this.length === this.buffer.length) {
      const larger = new Float64Array(this.length * 2)
      larger.set(this.buffer)
      this.buffer = larger
    }
    this.buffer[this.length++] = value
  }

  /** The values so far. It shares memory with the column, and later pushes leave it as it is. */
  view(): Float64Array {
    return this.buffer.subarray(0, this.length)
  }
}
