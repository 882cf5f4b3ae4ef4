/** More than fall between two of the window's polls, unless it is held up for a second. */
const BLOCKS_KEPT = 512

/** The audio input's peak in each block, as it arrives. Adding allocates nothing. */
export class InputMeter {
  private readonly peaks = new Float32Array(BLOCKS_KEPT)
  private count = 0

  add(left: Float32Array, right: Float32Array): void {
    let peak = 0
    for (let index = 0; index < left.length; index++) {
      const size = Math.max(Math.abs(left[index]!), Math.abs(right[index]!))
      if (size > peak) peak = size
    }
    // The oldest block is folded into the next, so that a clip is never missed.
    if (this.count === BLOCKS_KEPT) {
      this.peaks[1] = Math.max(this.peaks[0]!, this.peaks[1]!)
      this.peaks.copyWithin(0, 1)
      this.count--
    }
    this.peaks[this.count++] = peak
  }

  /** Those since the last call. */
  take(): Float32Array {
    const peaks = this.peaks.slice(0, this.count)
    this.count = 0
    return peaks
  }
}
