import { MOST_SAWS, prepareSaws, SAWS } from '../dsp/waves'
import { Kernels, type VoiceMemory } from '../kernels/kernels'
import * as layout from '../kernels/layout'

/** One bass's copy of the kernels. */
export class BassKernel extends Kernels {
  private readonly mid = new Float64Array(this.memory, layout.BASS_MID_SUM, layout.BLOCK)
  private readonly side = new Float64Array(this.memory, layout.BASS_SIDE_SUM, layout.BLOCK)
  private readonly saws = new Float32Array(this.memory, layout.BASS_SAWS)
  /** Copying them all at once would hold up the other instruments, so each comes when it is first played. */
  private readonly hasSaw = new Uint8Array(MOST_SAWS)
  private plainQueued = 0

  constructor() {
    super(layout.BASS_SAWS + MOST_SAWS * layout.SAW_BYTES)
  }

  override newSlot(): VoiceMemory {
    prepareSaws()
    // The sub-oscillator's.
    if (!this.hasSaw[1]) this.copySaw(1)
    return super.newSlot()
  }

  /** `increment` is the sub-oscillator's, and `saw` an index of `SAWS`. */
  tune(slot: VoiceMemory, increment: number, saw: number): void {
    if (!this.hasSaw[saw]) this.copySaw(saw)
    const state = (slot.address + layout.STATE) >> 2
    this.integers[state + layout.INCREMENT] = increment
    this.integers[state + layout.SAW] = saw * layout.SAW_BYTES
  }

  /** Like `queue`, with no oversampling. */
  queuePlain(slot: VoiceMemory): void {
    this.integers[layout.PLAIN_QUEUE / 4 + this.plainQueued++] = slot.address
  }

  /** Plays the slots that were queued, for the next frames of the `remaining` ones in this block. */
  takeMix(toMid: Float64Array, toSide: Float64Array, frames: number, remaining: number): void {
    this.exports.renderBass(this.queued, this.plainQueued, frames, remaining)
    this.queued = this.plainQueued = 0
    toMid.set(this.mid)
    toSide.set(this.side)
  }

  private copySaw(saw: number): void {
    this.saws.set(SAWS[saw]!, (saw * layout.SAW_BYTES) >> 2)
    this.hasSaw[saw] = 1
  }
}
