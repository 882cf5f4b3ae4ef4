import { Exponential } from './exponential'

/** Decay and release are the times to cover all but 1 % of the way. */
const TIME_CONSTANTS = 4.6
const INAUDIBLE = 1e-4
/** A note that is let go at once still sounds. */
export const SHORTEST_GATE = 0.005

/** A voice's loudness, a block at a time. Times are in seconds, and may change while it runs. */
export class Envelope {
  attack = 0
  decay = 1
  sustain = 1
  release = 1
  level = 0
  held = false
  finished = false
  private age = 0
  /** From 0 to 1 through the attack. */
  private rise = 0
  private readonly kept = new Exponential()

  constructor(private readonly sampleRate: number) {}

  start(): void {
    this.level = this.age = this.rise = 0
    this.held = true
    this.finished = false
  }

  advance(frames: number): void {
    const seconds = frames / this.sampleRate
    const releasing = !this.held && this.age >= SHORTEST_GATE
    this.age += seconds
    if (this.rise < 1 && !releasing) {
      this.rise = Math.min(1, this.rise + seconds / this.attack)
      // It slows towards the top, as a charging capacitor does, and so has no corner there.
      this.level = this.rise * (2 - this.rise)
      return
    }
    const goal = releasing ? 0 : this.sustain
    const distance = this.level - goal
    const time = releasing ? this.release : this.decay
    this.kept.power = (-TIME_CONSTANTS * seconds) / time
    this.kept.update()
    this.level = Math.abs(distance) < 1e-9 ? goal : goal + distance * this.kept.value
    if (this.level < INAUDIBLE) this.finished = true
  }
}
