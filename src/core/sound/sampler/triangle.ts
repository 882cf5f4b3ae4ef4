import { CENT } from './staged-envelope'

/** What 0 cents stands for. */
export const LOWEST_HERTZ = 8.1758

/** A SoundFont's LFO: after a delay, a triangle that sets off upwards. */
export class Triangle {
  /** From −1 to 1. */
  value = 0
  /** The note's age in seconds. Set it, then `advance`. */
  now = 0
  private delay = 0
  private hertz = 0
  private then = 0
  private phase = 0

  /** `first` is the generator of its delay, which that of its frequency follows. */
  constructor(private readonly first: number) {}

  start(): void {
    this.value = this.then = this.phase = 0
  }

  read(values: Float32Array): void {
    this.delay = Math.exp(CENT * Math.min(5000, values[this.first]!))
    this.hertz = LOWEST_HERTZ * Math.exp(CENT * Math.min(4500, values[this.first + 1]!))
  }

  advance(): void {
    if (this.now <= this.delay) return
    this.phase += this.hertz * (this.now - Math.max(this.then, this.delay))
    this.phase -= Math.floor(this.phase + 0.25)
    this.then = this.now
    this.value = 1 - Math.abs(4 * this.phase - 1)
  }
}
