/** e to a power that is mostly the same as in the block before. Set `power`, then `update`. */
export class Exponential {
  power = 0
  value = 1
  private known = 0

  update(): void {
    if (this.power === this.known) return
    this.known = this.power
    this.value = Math.exp(this.power)
  }
}
