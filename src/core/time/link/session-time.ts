import { clamp } from '../../util/numbers'
import type { Reading } from './measurement'
import { MICRO } from './timeline'

const READINGS_KEPT = 8
/** No working crystal is further out than this. */
const MAX_DRIFT = 500e-6
/** In seconds squared. It holds the drift near 0 until the readings span long enough to tell it from their noise. */
const DRIFT_DAMPING = 10
/** A reading this far from the line is no drift: one of the clocks has jumped. */
const JUMP_SECONDS = 0.02
const FIRST_INTERVAL_SECONDS = 4
const LONGEST_INTERVAL_SECONDS = 30

/** A session's time on this computer's clock: the line through the latest readings, so that drift is foreseen. */
export class SessionTime {
  /** How much faster the session's clock runs: 100 ppm is 0.0001. */
  drift = 0
  private readings: Reading[]
  private centre: Reading

  constructor(first: Reading) {
    this.readings = [first]
    this.centre = first
  }

  /** Seconds until the next reading. The first come sooner, while the drift is unknown. */
  get interval(): number {
    return Math.min(FIRST_INTERVAL_SECONDS * this.readings.length, LONGEST_INTERVAL_SECONDS)
  }

  offsetAt(time: number): number {
    return this.centre.offset + this.drift * (time - this.centre.time)
  }

  microsAt(time: number): number {
    return (time + this.offsetAt(time)) * MICRO
  }

  add(reading: Reading): void {
    const hasJumped = Math.abs(reading.offset - this.offsetAt(reading.time)) > JUMP_SECONDS
    const readings = (this.readings = [...(hasJumped ? [] : this.readings), reading].slice(-READINGS_KEPT))
    const sum = (term: (reading: Reading) => number): number =>
      readings.reduce((total, each) => total + term(each), 0)
    const time = sum((each) => each.time) / readings.length
    const offset = sum((each) => each.offset) / readings.length
    const covariance = sum((each) => (each.time - time) * (each.offset - offset))
    const spread = sum((each) => (each.time - time) ** 2)
    this.centre = { time, offset }
    this.drift = clamp(covariance / (spread + DRIFT_DAMPING), -MAX_DRIFT, MAX_DRIFT)
  }
}
