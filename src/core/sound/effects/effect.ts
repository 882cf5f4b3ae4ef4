import { BlockProcessor } from '../dsp/block-processor'
import type { Buses } from '../dsp/buses'
import { Ramp } from '../dsp/ramp'
import { advanceParameters, type SmoothedParameter } from '../dsp/smoothed-parameter'
import type { StereoBuffer } from '../dsp/stereo-buffer'
import { BLOCK, MIXER_PEAK } from '../kernels/layout'

/** −100 dB. */
const INAUDIBLE = 1e-5
/** Longer than the fade of the voices that feed it. */
const FADE_SECONDS = 0.012

/** Works on its bus, and adds that to the dry one. It wakes on the first sample that is not zero, and sleeps when its tail has died. */
export abstract class Effect extends BlockProcessor {
  readonly parameters: readonly SmoothedParameter[]
  /** The highest level that it has added to the dry bus since this was last set to 0. */
  peak = 0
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
    parameters: { readonly level: SmoothedParameter },
    protected readonly sampleRate: number,
    protected readonly buses: Buses,
    readonly bus: StereoBuffer,
  ) {
    super()
    this.parameters = Object.values(parameters)
    this.level = parameters.level
  }

  /** Forgets all that it holds. */
  protected abstract clear(): void
  /** Aims its ramps; `frames` is 0 in the first block. */
  protected abstract aim(frames: number): void
  /** Works on the bus in place. */
  protected abstract filter(start: number, end: number): void

  process(frames: number): void {
    const { left, right } = this.bus
    for (let at = 0; at < frames; at = this.advance(at, frames)) {
      if (this.awake) continue
      while (at < frames && left[at] === 0 && right[at] === 0) at++
      if (at === frames) return
      this.wake()
    }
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
    advanceParameters(this.parameters, first)
    this.gain.target = this.level.value * this.fadeLevel
    this.gain.begin(first ? 0 : BLOCK)
    this.aim(first ? 0 : BLOCK)
  }

  protected run(start: number, end: number): void {
    const { left, right } = this.bus
    for (let i = start; i < end && !this.heard; i++) this.heard = left[i] !== 0 || right[i] !== 0
    this.buses.setGain(0, this.gain)
    this.filter(start, end)
    this.addReturn(start, end)
  }

  protected addReturn(start: number, end: number): void {
    const { left, right } = this.bus
    const { doubles, kernels } = this.buses
    for (let i = start; i < end && !this.heard; i++)
      this.heard = Math.abs(left[i]!) + Math.abs(right[i]!) > INAUDIBLE
    doubles[MIXER_PEAK / 8] = this.peak
    kernels.mixReturn(this.bus.address, start, end, this.untilTick)
    this.peak = doubles[MIXER_PEAK / 8]!
  }
}
