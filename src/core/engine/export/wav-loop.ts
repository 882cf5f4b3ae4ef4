import type { WavLoop } from '../../formats/wav-header'
import type { ExportJob } from './plan'
import { isolate, lengthOf } from './source'

/** Undefined unless the export's end leads back to its start. `bpm` is undefined if the tempo changed. */
export function loopOf(job: ExportJob, frames: number, bpm: number | undefined): WavLoop | undefined {
  const { sampleRate, tail } = job.options
  /** How many times that fits, to within a frame. */
  const wholeTimes = (seconds: number): number | undefined => {
    const count = Math.round(frames / sampleRate / seconds)
    return count > 0 && Math.abs(count * seconds * sampleRate - frames) <= 1 ? count : undefined
  }
  if (
    tail === 'ring' ||
    (tail === 'cut' && !(repeats(job) && wholeTimes(lengthOf(job.set, job.options.source))))
  )
    return undefined
  const beats = bpm && wholeTimes(60 / bpm)
  return { rhythm: beats ? { beats, bpm, signature: job.set.signature } : undefined }
}

function repeats({ set, options: { source }, input }: ExportJob): boolean {
  if (source.kind === 'song' || source.kind === 'performance' || input?.length) return false
  const playing = isolate(set, source).slots.filter((slot) => slot.playing && slot.pattern)
  return playing.some(({ direction }) => direction !== 'oneShot')
}
