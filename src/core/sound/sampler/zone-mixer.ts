import { instantiateKernels } from '../kernels/kernels'
import * as layout from '../kernels/layout'
import { MID, SIDE } from '../playing/strip'
import type { ZoneVoice } from './zone-voice'

const LANES = 4

/** Hands voices to the kernel four at a time, and sums them. It keeps nothing between two sums, so all can share it. */
export class ZoneMixer {
  private readonly kernels = instantiateKernels()
  private readonly floats = new Float32Array(this.kernels.memory.buffer)
  private readonly integers = new Int32Array(this.kernels.memory.buffer)
  private readonly sums = new Float64Array(this.kernels.memory.buffer, layout.ZONE_SUMS, 2 * layout.BLOCK)
  private readonly voices: (ZoneVoice | null)[] = [null, null, null, null]
  private lanes = 0
  private frames = 0
  private remaining = 0

  constructor() {
    this.kernels.prepareZones()
  }

  /** For the next frames, of the `remaining` ones in this block. */
  begin(frames: number, remaining: number): void {
    this.frames = frames
    this.remaining = remaining
  }

  add(voice: ZoneVoice): void {
    const { floats, integers } = this
    const lane = this.lanes++
    const { reader } = voice
    this.voices[lane] = voice
    integers[layout.ZONE_FRACTION / 4 + lane] = reader.fraction
    integers[layout.ZONE_STEP / 4 + lane] = reader.step
    integers[layout.ZONE_FILTERS / 4 + lane] = voice.filters ? -1 : 0
    floats[layout.ZONE_DAMPING / 4 + lane] = voice.damping
    floats[layout.ZONE_BAND / 4 + lane] = voice.bandState
    floats[layout.ZONE_LOW / 4 + lane] = voice.lowState
    this.setRamp(layout.ZONE_TANGENT / 4 + lane, voice.tangent)
    this.setRamp(layout.ZONE_RISE / 4 + lane, voice.rise)
    this.setRamp(layout.ZONE_MID / 4 + lane, voice.midGain)
    this.setRamp(layout.ZONE_SIDE / 4 + lane, voice.sideGain)
    reader.read(floats, (layout.ZONE_WINDOWS + lane * layout.WINDOW_BYTES) / 4, this.frames)
    if (this.lanes === LANES) this.run()
  }

  /** Puts the sum in `MID` and `SIDE`. */
  finish(): void {
    const { sums, frames } = this
    if (this.lanes > 0) this.run()
    this.kernels.sumZones(frames)
    for (let i = 0; i < frames; i++) {
      MID[i] = sums[2 * i]!
      SIDE[i] = sums[2 * i + 1]!
    }
  }

  private setRamp(index: number, ramp: ZoneVoice['rise']): void {
    this.floats[index] = ramp.target
    this.floats[index + LANES] = ramp.step
  }

  private run(): void {
    const { floats, voices, lanes } = this
    this.kernels.renderZones(lanes, this.frames, this.remaining)
    for (let lane = 0; lane < lanes; lane++) {
      voices[lane]!.bandState = floats[layout.ZONE_BAND / 4 + lane]!
      voices[lane]!.lowState = floats[layout.ZONE_LOW / 4 + lane]!
      voices[lane] = null
    }
    this.lanes = 0
  }
}
