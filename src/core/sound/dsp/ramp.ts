/**
 * A straight line across a block. Set `target`, then `begin`. A sample loop adds `step` to `value` before each
 * frame, and stores `value` back.
 */
export class Ramp {
  value = 0
  step = 0
  target = 0
  /** The last target. Setting off from here, and not from `value`, keeps rounding from building up. */
  reached = 0

  /** Over 0 frames, it jumps. */
  begin(frames: number): void {
    this.value = frames > 0 ? this.reached : this.target
    this.step = this.value === this.target ? 0 : (this.target - this.value) / frames
    this.reached = this.target
  }

  get isZero(): boolean {
    return this.target === 0 && this.step === 0
  }
}

export function beginRamps(ramps: readonly Ramp[], frames: number): void {
  for (let index = 0; index < ramps.length; index++) ramps[index]!.begin(frames)
}
