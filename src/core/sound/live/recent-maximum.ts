/** The largest value of the last one to two periods. However long values stay away, the last period's are kept. */
export class RecentMaximum {
  private current = -Infinity
  private previous = -Infinity
  private periodStart = -Infinity

  constructor(private readonly period: number) {}

  get value(): number {
    return Math.max(this.current, this.previous)
  }

  add(value: number, now: number): void {
    if (Math.abs(now - this.periodStart) >= this.period) {
      this.previous = this.current
      this.current = value
      this.periodStart = now
    } else if (value > this.current) this.current = value
  }

  clear(): void {
    this.current = this.previous = this.periodStart = -Infinity
  }
}
