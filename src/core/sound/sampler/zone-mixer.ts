import { instantiateKernels } from '../kernels/kernels'
import * as layout from '../kernels/layout'
import { SampleCache } from './sample-cache'
import { ZoneLane, LANE_WORDS, WORD } from './zone-lane'
import type { ZoneVoice } from './zone-voice'

const LANES = 4

/** Hands voices to the kernel four at a time, and sums them. No voice is kept between two sums, so all can share it. */
export class ZoneMixer {
  private readonly kernels = instantiateKernels(layout.ZONE_BYTES)
  private readonly cache = new SampleCache(this.kernels)
  private readonly floats = new Float32Array(this.kernels.memory.buffer)
  private readonly integers = new Int32Array(this.kernels.memory.buffer)
  private readonly mid = new Float64Array(this.kernels.memory.buffer, layout.ZONE_MID_SUM, layout.SPAN)
  private readonly side = new Float64Array(this.kernels.memory.buffer, layout.ZONE_SIDE_SUM, layout.SPAN)
  /** Those of the voices in the lanes. */
  private readonly words = Array.from({ length: LANES }, () => new ZoneLane().words)
  private lanes = 0
  private frames = 0

  constructor() {
    this.kernels.prepareZones()
  }

  /** For the last `frames` of a span. */
  begin(frames: number): void {
    this.frames = frames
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
    reader.read(this.cache, layout.ZONE_WINDOWS + lane * layout.WINDOW_BYTES, this.frames)
    if (this.lanes === LANES) this.run()
  }

  /** The sum of a whole span replaces these two, and a shorter one is added to their ends. */
  finish(toMid: Float64Array, toSide: Float64Array): void {
    const { mid, side, frames } = this
    if (this.lanes > 0) this.run()
    this.kernels.sumZones(frames)
    if (frames === layout.SPAN) {
      toMid.set(mid)
      return toSide.set(side)
    }
    for (let i = 0; i < frames; i++) {
      toMid[layout.SPAN - frames + i]! += mid[i]!
      toSide[layout.SPAN - frames + i]! += side[i]!
    }
  }

  private run(): void {
    const { floats, words, lanes } = this
    this.kernels.renderZones(lanes, this.frames)
    for (let lane = 0; lane < lanes; lane++) {
      words[lane]![WORD.band] = floats[layout.ZONE_BAND / 4 + lane]!
      words[lane]![WORD.low] = floats[layout.ZONE_LOW / 4 + lane]!
    }
    this.lanes = 0
  }
}
