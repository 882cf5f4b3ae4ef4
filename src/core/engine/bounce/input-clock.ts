/** The input's time is judged in windows of this length. */
const WINDOW_SECONDS = 0.25
/** How many windows on each side of a moment have a say in whether sound was lost there. */
const FEWEST_WINDOWS = 4
const MOST_WINDOWS = 40
/** Chromium moves sound in buffers of 10 ms. */
const LOST_SECONDS = 0.006
/** Over less than this, two clocks drift apart by less than can be measured. */
const DRIFT_SECONDS = 20

/** What a recording needs before and after the part that is kept, for all of that to be judged. */
export const MARGIN_SECONDS = (FEWEST_WINDOWS + 1) * WINDOW_SECONDS

/** Frame `n` of the recording came in at `origin + n / rate`. */
interface InputTiming {
  readonly origin: number
  readonly rate: number
}

/**
 * Ties an audio input's frames to the computer's clock. Sound can be held up on its way but never hurried, so the
 * quickest arrivals tell the truth. When even those are late from some moment on, frames were lost there.
 */
export class InputClock {
  frames = 0
  /** For each window, the least time from a frame's place in the recording to its arrival. */
  private readonly lags: number[] = []

  constructor(readonly sampleRate: number) {}

  add(frames: number, arrivedAt: number): void {
    this.frames += frames
    const seconds = this.frames / this.sampleRate
    const window = Math.floor(seconds / WINDOW_SECONDS)
    while (this.lags.length <= window) this.lags.push(Infinity)
    this.lags[window] = Math.min(this.lags[window]!, arrivedAt - seconds)
  }

  /** How far into the recording sound was first lost, in seconds, or null. What lies before `from` does not count. */
  findDropout(from: number): number | null {
    const { lags } = this
    const first = Math.floor(from / WINDOW_SECONDS)
    for (let window = first + FEWEST_WINDOWS; window + FEWEST_WINDOWS <= lags.length; window++) {
      const before = Math.min(...lags.slice(Math.max(first, window - MOST_WINDOWS), window))
      const after = Math.min(...lags.slice(window, window + MOST_WINDOWS))
      if (after - before > LOST_SECONDS) return window * WINDOW_SECONDS
    }
    return null
  }

  /** A sound card's second is not quite the computer's: 100 parts in a million are 60 ms in ten minutes. */
  timing(from: number): InputTiming {
    const { lags, sampleRate } = this
    const first = Math.floor(from / WINDOW_SECONDS)
    const count = lags.length - first
    if (count * WINDOW_SECONDS < DRIFT_SECONDS)
      return { origin: lags[this.quickest(first, lags.length)]!, rate: sampleRate }
    const third = Math.floor(count / 3)
    const early = this.quickest(first, first + third)
    const late = this.quickest(lags.length - third, lags.length)
    const drift = (lags[late]! - lags[early]!) / ((late - early) * WINDOW_SECONDS)
    return { origin: lags[early]! - drift * (early + 0.5) * WINDOW_SECONDS, rate: sampleRate / (1 + drift) }
  }

  private quickest(start: number, end: number): number {
    let best = start
    for (let window = start; window < end; window++) if (this.lags[window]! < this.lags[best]!) best = window
    return best
  }
}
