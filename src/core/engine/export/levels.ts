import { LONGEST_TAIL_SECONDS } from '../../model/contract/export'
import { peakOf } from '../../sound/dsp/stereo-buffer'
import type { ExportJob } from './plan'
import { renderChunks } from './render'
import type { Pace, Survey } from './survey'

/** What has to be known about the whole sound before its first sample is written. */
export interface Levels {
  /** The same for every stem, so that they keep their balance. */
  readonly gain: number
  /** For a loop, each channel's opening with the tail mixed in. It takes the place of the rendered one. */
  readonly openings: readonly Float32Array[]
}

/** −1 dBFS. */
const TARGET_PEAK = 0.891250938

export const AS_RENDERED: Levels = { gain: 1, openings: [] }

/** A wrapped tail is added after the limiter, and stems have none, so both could clip. */
export function needsLevels({ options }: ExportJob): boolean {
  return options.normalise || options.tail === 'wrap' || (options.stems && options.bitDepth !== 32)
}

/** Renders everything once without keeping it: that is repeatable, and needs neither memory nor disk. */
export async function measureLevels(job: ExportJob, survey: Survey, pace: Pace): Promise<Levels> {
  const { tail, sampleRate, normalise, bitDepth } = job.options
  const openingFrames = tail === 'wrap' ? Math.min(survey.frames, LONGEST_TAIL_SECONDS * sampleRate) : 0
  const channelCount = 2 * (survey.stems?.length ?? 1)
  const openings = Array.from({ length: channelCount }, () => new Float32Array(openingFrames))
  let peak = 0
  for await (const { frame, channels } of renderChunks(job, survey)) {
    const wraps = tail === 'wrap' && frame >= survey.frames
    channels.forEach((samples, channel) => {
      const opening = openings[channel]!
      const kept = wraps ? samples.length : Math.min(samples.length, Math.max(0, openingFrames - frame))
      // A tail that is longer than the loop goes round it more than once.
      for (let index = 0; index < kept; index++) opening[(frame + index) % survey.frames]! += samples[index]!
      peak = Math.max(peak, peakOf(samples.subarray(kept)))
    })
    await pace(Math.min(1, frame / survey.frames))
  }
  peak = Math.max(peak, ...openings.map(peakOf))
  const rescale = normalise ? peak > 0 : peak > 1 && bitDepth !== 32
  return { gain: rescale ? TARGET_PEAK / peak : 1, openings }
}
