import { GrowingColumn } from '../../util/columns'

/** The peak of each short step of a recording. */
export class InputLevels {
  readonly stepFrames: number
  private readonly column = new GrowingColumn()
  private peak = 0
  private filled = 0

  constructor(
    private readonly sampleRate: number,
    stepSeconds: number,
  ) {
    this.stepFrames = Math.round(stepSeconds * sampleRate)
  }

  get peaks(): Float64Array {
    return this.column.view()
  }

  /** Left and right in turn. */
  add(samples: Float32Array): void {
    for (let index = 0; index < samples.length; index++) {
      const size = Math.abs(samples[index]!)
      if (size > this.peak) this.peak = size
      if (++this.filled < 2 * this.stepFrames) continue
      this.column.push(this.peak)
      this.peak = this.filled = 0
    }
  }

  /** Times are in seconds from the recording's start. */
  peakBetween(start: number, end: number): number {
    const steps = this.peaks.subarray(Math.max(0, this.stepAt(start)), Math.max(0, this.stepAt(end) + 1))
    return steps.reduce((most, peak) => Math.max(most, peak), 0)
  }

  /** The end of the last step that is above a level, or 0. */
  lastAbove(level: number): number {
    return ((this.peaks.findLastIndex((peak) => peak > level) + 1) * this.stepFrames) / this.sampleRate
  }

  private stepAt(seconds: number): number {
    return Math.floor((seconds * this.sampleRate) / this.stepFrames)
  }
}
