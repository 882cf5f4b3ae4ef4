import { BlockProcessor } from '../dsp/block-processor'
import { Drive, DRIVE_RAMPS } from '../dsp/drive'
import { Ramp } from '../dsp/ramp'
import {
  advanceParameters,
  createParameters,
  type SmoothedParameter,
  type SmoothedParameters,
} from '../dsp/smoothed-parameter'
import { TwoPole } from '../dsp/two-pole'
import type { Buses } from '../dsp/buses'
import { Kernels, type VoiceMemory } from '../kernels/kernels'
import { BLOCK } from '../kernels/layout'
import { Strip } from './strip'

/** −120 dB. */
const INAUDIBLE = 1e-6
const FADE_SECONDS = 0.01
/** A driver's float can be anything, and one NaN would stay in the filters for good. */
const LOUDEST = 8
const NO_SAMPLES: Float32Array = new Float32Array(0)

/** The left or the right. */
class Side {
  readonly memory: VoiceMemory
  readonly drive: Drive
  readonly filter = new TwoPole()

  constructor(kernels: Kernels, sampleRate: number) {
    this.memory = kernels.newSlot()
    this.drive = new Drive(this.memory, 0.5, sampleRate)
  }
}

/** Sound from outside, through a drive, a filter and a strip of the mixer. */
export class AudioInput extends BlockProcessor {
  /** Frame for frame beside the arrays that `Synth.render` fills. Past their end is silence. */
  left = NO_SAMPLES
  right = NO_SAMPLES
  /** The frame of those at which the next `process` begins. */
  position = 0
  /** Whether it is let into the mix. A change fades. */
  open = false
  readonly parameters: readonly SmoothedParameter[]
  readonly strip: Strip
  readonly named: SmoothedParameters<'input'>
  private readonly kernels = new Kernels()
  private readonly sides: readonly [Side, Side]
  private readonly gate = new Ramp()
  /** In the block so far. */
  private heard = false

  constructor(
    buses: Buses,
    private readonly sampleRate: number,
  ) {
    super()
    this.named = createParameters('input', sampleRate)
    this.parameters = Object.values(this.named)
    this.strip = new Strip(this.named, buses)
    this.sides = [new Side(this.kernels, sampleRate), new Side(this.kernels, sampleRate)]
  }

  /** The first frame in the span that would wake it, or `end`. */
  firstSound(start: number, end: number): number {
    const { left, right } = this
    const last = this.open ? Math.min(end, left.length) : start
    for (let frame = start; frame < last; frame++) if (left[frame] !== 0 || right[frame] !== 0) return frame
    return end
  }

  /** Adds to the buses. */
  process(frames: number): void {
    const { position } = this
    for (let at = 0; at < frames; at = this.advance(at, frames)) {
      if (this.awake) continue
      at = this.firstSound(position + at, position + frames) - position
      if (at === frames) return
      this.wake()
    }
  }

  protected tick(first: boolean): void {
    const { named, gate, sampleRate } = this
    this.awake = first || this.heard
    this.heard = false
    const frames = first ? 0 : BLOCK
    const fade = first ? 1 : BLOCK / (FADE_SECONDS * sampleRate)
    gate.target = this.open ? Math.min(1, gate.reached + fade) : Math.max(0, gate.reached - fade)
    gate.begin(frames)
    advanceParameters(this.parameters, first)
    for (let index = 0; index < 2; index++) {
      const { memory, drive, filter } = this.sides[index]!
      if (first) {
        memory.clearState()
        filter.reset('low')
      }
      drive.gain = named.drive.value * (3 + 7 * named.drive.value)
      drive.aim()
      memory.beginRamps(frames, DRIVE_RAMPS)
      filter.cutoff = named.cutoff.value / sampleRate
      filter.resonance = named.resonance.value
      filter.aim(frames)
    }
    this.strip.aim(frames)
  }

  protected run(start: number, end: number): void {
    const { mid, side } = this.strip.buses
    const frames = end - start
    const left = this.sides[0]
    const right = this.sides[1]
    this.admit(this.left, left.memory, this.position + start, frames)
    this.admit(this.right, right.memory, this.position + start, frames)
    this.kernels.runDrives(frames, this.untilTick)
    left.filter.process(left.memory.samples, frames)
    right.filter.process(right.memory.samples, frames)
    for (let i = 0; i < frames; i++) {
      mid[i] = (right.memory.samples[i]! + left.memory.samples[i]!) / 2
      side[i] = (right.memory.samples[i]! - left.memory.samples[i]!) / 2
      if (Math.abs(mid[i]!) + Math.abs(side[i]!) > INAUDIBLE) this.heard = true
    }
    this.strip.mix(start, frames, this.untilTick)
  }

  private admit(from: Float32Array, to: VoiceMemory, start: number, frames: number): void {
    const { gate } = this
    const done = BLOCK - this.untilTick
    for (let i = 0; i < frames; i++) {
      const sample = start + i < from.length ? from[start + i]! : 0
      to.samples[i] = Math.abs(sample) <= LOUDEST ? sample * (gate.value + (done + i + 1) * gate.step) : 0
      if (to.samples[i] !== 0) this.heard = true
    }
    this.kernels.queue(to)
  }
}
