import { CENT } from './staged-envelope'

/** What 0 cents stands for. */
export const LOWEST_HERTZ = 8.1758

/** A SoundFont's LFO: after a delay, a triangle that sets off upwards. */
export class Triangle {
  /** From −1 to 1. */
  value = 0
  /** The length of the next step. */
  seconds = 0
  private delay = 0
  private hertz = 0
  private age = 0
  private phase = 0

  /** `first` is the generator of its delay, which that of its frequency follows. */
  constructor(private readonly first: number) {}

  start(): void {
    this.value = this.age = this.phase = 0
  }

  read(values: Float32Array): void {
    this.delay = Math.exp(CENT * Math.min(5000, values[this.first]!))
    this.hertz = LOWEST_HERTZ * Math.exp(CENT * Math.min(4500, values[this.first + 1]!))
  }

  advance(): void {
    this.age += this.seconds
    if (this.age <= this.delay) return
    this.phase += this.hertz * Math.min(this.seconds, this.age - this.delay)
    if (this.phase > 0.75) this.phase -= 1
    this.value = 1 - Math.abs(4 * this.phase - 1)
  }
}
