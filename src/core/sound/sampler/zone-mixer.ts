import { instantiateKernels } from '../kernels/kernels'
import * as layout from '../kernels/layout'
import { MID, SIDE } from '../playing/strip'
import { ZoneLane, LANE_WORDS, WORD } from './zone-lane'
import type { ZoneVoice } from './zone-voice'

const LANES = 4

/** Hands voices to the kernel four at a time, and sums them. It keeps nothing between two sums, so all can share it. */
export class ZoneMixer {
  private readonly kernels = instantiateKernels()
  private readonly floats = new Float32Array(this.kernels.memory.buffer)
  private readonly integers = new Int32Array(this.kernels.memory.buffer)
  private readonly mid = new Float64Array(this.kernels.memory.buffer, layout.ZONE_MID_SUM, layout.BLOCK)
  private readonly side = new Float64Array(this.kernels.memory.buffer, layout.ZONE_SIDE_SUM, layout.BLOCK)
  /** Those of the voices in the lanes. */
  private readonly words = Array.from({ length: LANES }, () => new ZoneLane().words)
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
    const words = (this.words[lane] = voice.lane.words)
    integers[layout.ZONE_FRACTION / 4 + lane] = reader.fraction
    integers[layout.ZONE_STEP / 4 + lane] = reader.step
    integers[layout.ZONE_FILTERS / 4 + lane] = voice.lane.filters ? -1 : 0
    for (let word = 0; word < LANE_WORDS; word++)
      floats[layout.ZONE_DAMPING / 4 + LANES * word + lane] = words[word]!
    reader.read(floats, (layout.ZONE_WINDOWS + lane * layout.WINDOW_BYTES) / 4, this.frames)
    if (this.lanes === LANES) this.run()
  }

  /** Puts the sum in `MID` and `SIDE`. */
  finish(): void {
    if (this.lanes > 0) this.run()
    this.kernels.sumZones(this.frames)
    MID.set(this.mid)
    SIDE.set(this.side)
  }

  private run(): void {
    const { floats, words, lanes } = this
    this.kernels.renderZones(lanes, this.frames, this.remaining)
    for (let lane = 0; lane < lanes; lane++) {
      words[lane]![WORD.band] = floats[layout.ZONE_BAND / 4 + lane]!
      words[lane]![WORD.low] = floats[layout.ZONE_LOW / 4 + lane]!
    }
    this.lanes = 0
  }
}
