/** Added to what goes round a feedback loop, so that it never dwindles into denormal numbers, which are slow. */
export const DENORMAL_GUARD = 1e-20

export class DelayLine {
  readonly samples: Float32Array
  readonly mask: number
  /** Where the next sample goes. */
  position = 0

  constructor(longestDelay: number) {
    this.samples = new Float32Array(2 ** Math.ceil(Math.log2(longestDelay + 1)))
    this.mask = this.samples.length - 1
  }

  clear(): void {
    this.samples.fill(0)
    this.position = 0
  }

  /** What was written `delay` writes ago. */
  read(delay: number): number {
    return this.samples[(this.position - delay) & this.mask]!
  }

  write(sample: number): void {
    this.samples[this.position] = sample
    this.position = (this.position + 1) & this.mask
  }
}
