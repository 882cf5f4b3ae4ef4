import { setImmediate } from 'node:timers/promises'
import { resampledRecording, type RecordedSpan } from '../../core/engine/bounce/recording'
import { encodeChunks, type EncodedChunk } from '../../core/engine/export/encode'
import { AS_RENDERED, measureLevels, needsLevels } from '../../core/engine/export/levels'
import type { ExportJob } from '../../core/engine/export/plan'
import { instrumentsHeard } from '../../core/engine/export/sampled-instruments'
import { stemName, survey, type Pace } from '../../core/engine/export/survey'
import { loopOf } from '../../core/engine/export/wav-loop'
import { wavHeader, wavLoopChunks } from '../../core/formats/wav-header'
import { decibels } from '../../core/util/numbers'
import { openSounds } from '../sounds/open-sound'
import { NO_FOLDERS, type SoundPlaces } from '../sounds/places'
import { frameReader } from './recording-file'
import { writeTogether } from './write-together'

export interface ExportRequest extends Omit<ExportJob, 'recording' | 'sounds'> {
  /** Left out, the set has no folder. */
  readonly places?: SoundPlaces
  /** For a bounce: the descriptor of a `RecordingFile`, and where the export lies in it. */
  readonly recorded?: RecordedSpan & { readonly file: number }
  /** Stems are written beside it, with its name and their own. */
  readonly path: string
  readonly signal?: AbortSignal
  /** With the share that is done, from 0 to 1, at most once for each hundredth. */
  readonly onProgress?: (share: number) => void
}

export interface ExportResult {
  readonly files: readonly string[]
  readonly seconds: number
  /** 1 is full scale. */
  readonly peak: number
  /** What the user should be told. */
  readonly notes: readonly string[]
}

const SURVEY_SHARE = 0.03

/** Renders to WAV on the calling thread. On a failure or a cancel it rejects, with every file as it was before. */
export async function exportAudio(request: ExportRequest): Promise<ExportResult> {
  const { options, path, signal, recorded } = request
  const job: ExportJob = {
    ...request,
    sounds: await openSounds(instrumentsHeard(request), request.places ?? NO_FOLDERS),
    recording:
      recorded &&
      resampledRecording(recorded, options.sampleRate, options.tail !== 'cut', frameReader(recorded.file)),
  }
  const part = pacer(request)
  const found = await survey(job, part(0, SURVEY_SHARE))
  const files = found.stems?.map((stem) => `${path.replace(/\.wav$/i, '')}-${stemName(stem)}.wav`) ?? [path]

  let written: Omit<EncodedChunk, 'data'> = { frames: 0, peak: 0, steadyBpm: undefined }
  let levels = AS_RENDERED
  // The files are opened first, so that a folder that cannot be written is refused before the wait.
  await writeTogether(files, async (handles) => {
    const measures = needsLevels(job)
    if (measures) levels = await measureLevels(job, found, part(SURVEY_SHARE, 0.5))
    const pace = part(measures ? 0.5 : SURVEY_SHARE, 0.99)
    for (const handle of handles) await handle.writeFile(wavHeader(options, 0))
    for await (const chunk of encodeChunks(job, found, levels)) {
      for (const [index, handle] of handles.entries()) await handle.writeFile(chunk.data[index]!)
      written = chunk
      await pace(Math.min(1, chunk.frames / found.frames))
    }
    const loop = loopOf(job, written.frames, written.steadyBpm)
    const trailer = loop ? wavLoopChunks(options, written.frames, loop) : new Uint8Array()
    const header = wavHeader(options, written.frames, trailer.length)
    for (const handle of handles) {
      await handle.writeFile(trailer)
      await handle.write(header, 0, header.length, 0)
    }
    signal?.throwIfAborted()
  })
  request.onProgress?.(1)

  const notes: string[] = []
  if (written.peak === 0)
    notes.push(
      recorded
        ? 'The export is silent. Check the level of the input’s strip, and the volume.'
        : 'The export is silent: only the built-in instruments are rendered, not what goes to a MIDI port.',
    )
  if (levels.gain < 1 && !options.normalise)
    notes.push(`The export was turned down by ${(-decibels(levels.gain)).toFixed(1)} dB so as not to clip.`)
  return { files, seconds: written.frames / options.sampleRate, peak: written.peak, notes }
}

/** Gives the pace of a part that takes the progress from `start` to `end`. */
function pacer({ signal, onProgress }: ExportRequest): (start: number, end: number) => Pace {
  let reported = -1
  return (start, end) => async (share) => {
    const percent = Math.floor(100 * (start + (end - start) * share))
    if (percent > reported) onProgress?.((reported = percent) / 100)
    // A cancel can only arrive through the event loop.
    await setImmediate()
    signal?.throwIfAborted()
  }
}
