/** How fast the driver's clock may fall behind ours: 500 ppm, more than any crystal. */
const MAX_DRIFT = 0.0005
/** No delivery takes this long; one of the two clocks has stopped or jumped. */
const MAX_DELAY = 1

/**
 * Turns an input's `deltaTime`s into times on our clock. Delivery only ever adds delay, so the message that came
 * quickest shows best how the two clocks lie, and the others keep the spacing that the driver saw.
 */
export class DriverClock {
  private last = -Infinity

  stamp(deltaTime: number, arrival: number): number {
    const time = this.last + Math.max(0, deltaTime) * (1 + MAX_DRIFT)
    this.last = time <= arrival && arrival - time < MAX_DELAY ? time : arrival
    return this.last
  }
}
