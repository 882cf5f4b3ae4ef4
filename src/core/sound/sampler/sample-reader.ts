import { GENERATOR, LOOP_MODE } from '../../model/sound/generators'
import type { Sample, SampleZone } from '../../model/sound/sampled'
import { FRACTION_BITS } from '../kernels/layout'
import { PagedSample, type SampleCache } from './sample-cache'

/** The frames in one step of a coarse offset. */
const COARSE = 32768
const FRACTION_MASK = (1 << FRACTION_BITS) - 1
/** Each frame of the output is drawn from one before it and two after it. */
const TAPS = 4
const NO_SAMPLE = PagedSample.of(new Float32Array(0))

/** Walks through a sample and round its loop. The kernel gets the frames of each span with the loop laid out straight. */
export class SampleReader {
  /** How far it moves for each frame of the output, and how far it is past a frame, both with `FRACTION_BITS`. */
  step = 0
  fraction = 0
  /** Set this before `start`: the share of the sample that is left out. */
  skip = 0
  /** What brings its frames to a full scale of 1. */
  scale = 1
  private sample = NO_SAMPLE
  /** The first of the taps. */
  private position = 0
  private end = 0
  private loopStart = 0
  private loopEnd = 0
  private loopMode: number = LOOP_MODE.none

  get ended(): boolean {
    return this.loopMode === LOOP_MODE.none && this.position >= this.end
  }

  /** Before `start`. */
  load({ frames }: Sample): void {
    this.sample = PagedSample.of(frames)
    this.scale = frames instanceof Int16Array ? 1 / 32768 : 1
  }

  start(zone: SampleZone, values: Float32Array): void {
    const { frames } = zone.sample
    const start = values[GENERATOR.startOffset]! + COARSE * values[GENERATOR.startCoarseOffset]!
    const end = frames.length + values[GENERATOR.endOffset]! + COARSE * values[GENERATOR.endCoarseOffset]!
    const loopStart =
      zone.loopStart + values[GENERATOR.loopStartOffset]! + COARSE * values[GENERATOR.loopStartCoarseOffset]!
    const loopEnd =
      zone.loopEnd + values[GENERATOR.loopEndOffset]! + COARSE * values[GENERATOR.loopEndCoarseOffset]!
    this.end = Math.min(frames.length, Math.max(0, end)) | 0
    this.loopStart = Math.min(frames.length, Math.max(0, loopStart)) | 0
    this.loopEnd = Math.min(frames.length, Math.max(0, loopEnd)) | 0
    const mode = values[GENERATOR.loopMode]! & 3
    this.loopMode = mode & 1 && this.loopEnd - this.loopStart >= 2 ? mode : LOOP_MODE.none
    const last = this.loopMode === LOOP_MODE.none ? this.end : this.loopEnd
    const first = Math.min(last, Math.max(0, start))
    this.position = ((first + this.skip * (last - first)) | 0) - 1
    this.fraction = 0
  }

  release(): void {
    if (this.loopMode === LOOP_MODE.whileHeld) this.loopMode = LOOP_MODE.none
  }

  /** So that a sound which was unloaded can be freed. */
  forget(): void {
    this.sample = NO_SAMPLE
  }

  /** Writes all that so many frames of output draw on, from the address `at` on, and moves past them. */
  read(cache: SampleCache, at: number, outputFrames: number): void {
    const { loopStart, loopEnd } = this
    const loops = this.loopMode !== LOOP_MODE.none
    const last = loops ? loopEnd : this.end
    const travel = (this.fraction + Math.imul(this.step, outputFrames)) | 0
    const passed = travel >>> FRACTION_BITS
    const full = at + 4 * (passed + TAPS)
    let from = this.position
    if (from < 0) {
      cache.clear(at, (at += 4))
      from = 0
    }
    while (at < full && from < last) {
      const count = cache.fetch(this.sample, from, at, Math.min((full - at) >> 2, last - from))
      at += 4 * count
      from = loops && from + count === last ? loopStart : from + count
    }
    cache.clear(at, full)
    this.fraction = travel & FRACTION_MASK
    this.position += passed
    if (loops && this.position >= loopEnd)
      this.position = loopStart + ((this.position - loopStart) % (loopEnd - loopStart))
  }
}
