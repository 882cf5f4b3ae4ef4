const MEMORY_SECONDS = 2

/** Reads the engine's clock from the window's, by the times that its messages carry. */
export class EngineTime {
  private readings: { readonly at: number; readonly offset: number }[] = []
  private offset = 0

  /** Delivery only ever adds delay, so the recent message that was delayed least gives the best offset. */
  observe(engineTime: number, localTime: number): void {
    this.readings = this.readings.filter(({ at }) => localTime - at < MEMORY_SECONDS)
    this.readings.push({ at: localTime, offset: engineTime - localTime })
    this.offset = Math.max(...this.readings.map(({ offset }) => offset))
  }

  at(localTime: number): number {
    return localTime + this.offset
  }
}
