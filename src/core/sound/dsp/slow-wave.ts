/** A wave close to a sine, for vibrato and the like, moved on a block at a time. */
export class SlowWave {
  hertz = 0
  /** From 0 to 1. */
  phase = 0
  /** From −1 to 1. */
  value = 0

  constructor(private readonly sampleRate: number) {}

  advance(frames: number): void {
    this.phase += (this.hertz * frames) / this.sampleRate
    this.phase -= Math.floor(this.phase)
    const x = 1 - 2 * this.phase
    const parabola = 4 * x * (1 - Math.abs(x))
    this.value = parabola * (0.775 + 0.225 * Math.abs(parabola))
  }
}
