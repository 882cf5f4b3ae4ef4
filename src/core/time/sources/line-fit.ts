/**
 * The widest band of ticks, in standard deviations, that counts as polling jitter. Even jitter fills 3.5; a bell
 * curve, half as much again.
 */
const BOUNDED_WIDTH = 4
const SEARCHED_DEVIATIONS = 4
const SEARCH_STEPS = 12

export interface Tick {
  readonly index: number
  readonly time: number
}

/** A steady pulse: tick `index` falls at `time`, and the others `period` apart. */
export interface Pulse extends Tick {
  readonly period: number
}

export function timeOfTick({ index, time, period }: Pulse, tick: number): number {
  return time + (tick - index) * period
}

export interface LineFit extends Pulse {
  readonly count: number
  /** The sum of the squared distances of the ticks' indices from their mean. */
  readonly spread: number
}

/** The least-squares line through one tick or more. With one, the period is NaN. */
export function fitLine(ticks: readonly Tick[]): LineFit {
  const count = ticks.length
  let index = 0
  let time = 0
  for (const tick of ticks) {
    index += tick.index / count
    time += (tick.time - ticks[0]!.time) / count
  }
  time += ticks[0]!.time
  let spread = 0
  let covariance = 0
  for (const tick of ticks) {
    spread += (tick.index - index) ** 2
    covariance += (tick.index - index) * (tick.time - time)
  }
  return { index, time, period: covariance / spread, count, spread }
}

/**
 * Looks for the tick at which the tempo changed: the one where letting the line bend explains most of what the
 * straight `fit` leaves over. `size` is in seconds, and for a steady pulse is about as large as the jitter.
 */
export function findBend(
  ticks: readonly Tick[],
  fit: LineFit,
  minimumSide: number,
): { at: number; size: number } {
  const best = { at: 0, size: 0 }
  // Sums over the ticks after the candidate, with x their index from the mean and r their distance from the line.
  let [n, x, xx, r, rx] = [0, 0, 0, 0, 0]
  for (let at = ticks.length - 1; at >= minimumSide; at--) {
    const tick = ticks[at]!
    const from = tick.index - fit.index
    if (n >= minimumSide) {
      const ramp = x - n * from
      const rampByX = xx - from * x
      const unexplained = rampByX - from * ramp - ramp ** 2 / fit.count - rampByX ** 2 / fit.spread
      const size = Math.abs(rx - from * r) / Math.sqrt(unexplained)
      if (size > best.size) Object.assign(best, { at, size })
    }
    const residual = tick.time - timeOfTick(fit, tick.index)
    n++
    x += from
    xx += from * from
    r += residual
    rx += residual * from
  }
  return best
}

/**
 * Jitter that comes from polling, as on USB, has hard limits. Then the narrowest band that holds every tick gives the
 * period several times more exactly than least squares. Any other jitter leaves the fit's period as it is.
 */
export function sharpenPeriod(ticks: readonly Tick[], fit: LineFit): number {
  const residuals = (period: number): number[] =>
    ticks.map(({ index, time }) => time - fit.time - (index - fit.index) * period)
  const width = (period: number): number => {
    const all = residuals(period)
    return Math.max(...all) - Math.min(...all)
  }
  const deviation = Math.hypot(...residuals(fit.period)) / Math.sqrt(fit.count)
  const reach = (SEARCHED_DEVIATIONS * deviation) / Math.sqrt(fit.spread)
  let [low, high] = [fit.period - reach, fit.period + reach]
  // The width is convex in the period.
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const third = (high - low) / 3
    if (width(low + third) < width(high - third)) high -= third
    else low += third
  }
  const period = (low + high) / 2
  return width(period) < BOUNDED_WIDTH * deviation ? period : fit.period
}
