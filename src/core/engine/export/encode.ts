import { peakOf } from '../../sound/dsp/stereo-buffer'
import { WavEncoder } from '../../formats/wav-encoder'
import type { Levels } from './levels'
import type { ExportJob } from './plan'
import { renderChunks } from './render'
import type { Survey } from './survey'

export interface EncodedChunk {
  /** The next bytes of each file's samples. */
  readonly data: readonly Uint8Array[]
  /** These are of everything so far. */
  readonly frames: number
  readonly peak: number
  readonly steadyBpm: number | undefined
}

export async function* encodeChunks(
  job: ExportJob,
  survey: Survey,
  levels: Levels,
): AsyncGenerator<EncodedChunk> {
  const { options, set } = job
  // Each stem has its own dither, or the noise would add up in step when they are mixed.
  const encoders = (survey.stems ?? [null]).map((_, index) => new WavEncoder(options, set.seed + index))
  let peak = 0
  for await (const { frame, channels, steadyBpm } of renderChunks(job, survey)) {
    const { length } = channels[0]!
    if (options.tail === 'wrap' && frame >= survey.frames) return
    levels.openings.forEach((opening, index) => channels[index]!.set(opening.subarray(frame, frame + length)))
    peak = Math.max(peak, ...channels.map(peakOf))
    yield {
      data: encoders.map((encoder, index) =>
        encoder.encode(channels[2 * index]!, channels[2 * index + 1]!, levels.gain),
      ),
      frames: frame + length,
      peak: peak * levels.gain,
      steadyBpm,
    }
  }
}
