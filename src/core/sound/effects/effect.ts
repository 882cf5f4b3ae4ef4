import { BlockProcessor } from '../dsp/block-processor'
import { Ramp } from '../dsp/ramp'
import { advanceParameters, type SmoothedParameter } from '../dsp/smoothed-parameter'
import { StereoBuffer } from '../dsp/stereo-buffer'
import { BLOCK } from '../kernels/layout'

/** −100 dB. */
const INAUDIBLE = 1e-5
/** Longer than the fade of the voices that feed it. */
const FADE_SECONDS = 0.012

/** Works on its bus in place. It wakes on the first sample that is not zero, and sleeps when its tail has died. */
export abstract class Effect extends BlockProcessor {
  readonly settings: readonly SmoothedParameter[]
  /** The longest time, in frames, for which it can hold a sound without giving any out. */
  protected memory = 0
  private quietFrames = 0
  private heard = false
  /** The blocks until a fade is over. A second panic starts the count again. */
  private fadeBlocks = 0
  private fadeLevel = 1
  private readonly level: SmoothedParameter
  private readonly gain = new Ramp()

  constructor(
    settings: { readonly level: SmoothedParameter },
    protected readonly sampleRate: number,
    readonly bus = new StereoBuffer(),
  ) {
    super()
    this.settings = Object.values(settings)
    this.level = settings.level
  }

  /** Forgets all that it holds. */
  protected abstract clear(): void
  /** Aims its ramps; `frames` is 0 in the first block. */
  protected abstract aim(frames: number): void
  protected abstract filter(start: number, end: number): void

  /** Returns whether the bus may hold any sound. */
  process(frames: number): boolean {
    const { left, right } = this.bus
    let sounded = false
    for (let at = 0; at < frames; at = this.advance(at, frames)) {
      if (!this.awake) {
        while (at < frames && left[at] === 0 && right[at] === 0) at++
        if (at === frames) break
        this.wake()
      }
      sounded = true
    }
    return sounded
  }

  /** Fades out its tail, and whatever the fading voices still send it. */
  silence(): void {
    if (!this.awake) this.wake()
    this.fadeBlocks = Math.ceil((FADE_SECONDS * this.sampleRate) / BLOCK) + 1
  }

  protected tick(first: boolean): void {
    this.quietFrames = first || this.heard ? 0 : this.quietFrames + BLOCK
    this.heard = false
    const fading = this.fadeBlocks > 0
    if (fading ? --this.fadeBlocks === 0 : this.quietFrames > this.memory) {
      this.awake = false
      this.fadeLevel = 1
      return this.clear()
    }
    if (fading) this.fadeLevel -= this.fadeLevel / this.fadeBlocks
    advanceParameters(this.settings, first)
    this.gain.target = this.level.value * this.fadeLevel
    this.gain.begin(first ? 0 : BLOCK)
    this.aim(first ? 0 : BLOCK)
  }

  protected run(start: number, end: number): void {
    const { left, right } = this.bus
    for (let i = start; i < end && !this.heard; i++) this.heard = left[i] !== 0 || right[i] !== 0
    this.filterAtLevel(start, end)
  }

  protected filterAtLevel(start: number, end: number): void {
    const { left, right } = this.bus
    this.filter(start, end)
    for (let i = start; i < end && !this.heard; i++)
      this.heard = Math.abs(left[i]!) + Math.abs(right[i]!) > INAUDIBLE
    this.applyLevel(start, end)
  }

  protected applyLevel(start: number, end: number): void {
    const { left, right } = this.bus
    const { step } = this.gain
    let gain = this.gain.value
    for (let i = start; i < end; i++) {
      gain += step
      left[i]! *= gain
      right[i]! *= gain
    }
    this.gain.value = gain
  }
}
