/** A straight line to a target. A sample loop adds `step` to `value` before each frame, and stores `value` back. */
export class Ramp {
  value = 0
  step = 0
  target = 0

  /** Sets off from the last target, so that rounding never builds up. Over 0 frames it jumps. */
  aim(target: number, frames: number): void {
    this.value = frames > 0 ? this.target : target
    this.step = frames > 0 ? (target - this.target) / frames : 0
    this.target = target
  }

  get isZero(): boolean {
    return this.target === 0 && this.step === 0
  }
}
