import type { ExportOptions } from '../../model/contract/export'
import { mostWavFrames, wavBytes, type WavFormat } from '../../formats/wav-header'
import type { KnobSet } from '../../model/set/set'
import type { SoundFinder } from '../../model/sound/sound-finder'
import { UserError } from '../../util/user-error'
import { lengthOf, secondsOfBars, type InputMessage } from './source'

/** The audio input's sound in a bounce, at the export's sample rate and from its time 0. */
export interface Recording {
  readonly frames: number
  /** With the frames from `from` on, and zeros past the end. */
  fill(from: number, left: Float32Array, right: Float32Array): void
}

export interface ExportJob {
  readonly set: KnobSet
  readonly options: ExportOptions
  readonly input?: readonly InputMessage[]
  readonly recording?: Recording
  readonly sounds?: SoundFinder
}

/** The size of one file, without a tail that rings out. */
export interface ExportPlan {
  readonly seconds: number
  readonly frames: number
  readonly bytes: number
}

/** Throws a `UserError` for an export that cannot be made. */
export function planExport(
  set: KnobSet,
  options: ExportOptions,
  input?: readonly InputMessage[],
): ExportPlan {
  const { source, length } = options
  if (!length) return planSeconds(lengthOf(set, source, input), options)
  return planSeconds(
    length.unit === 'bars' ? secondsOfBars(set, source, length.count) : length.count,
    options,
  )
}

export function planSeconds(seconds: number, format: WavFormat): ExportPlan {
  const frames = Math.round(seconds * format.sampleRate)
  if (!(frames >= 1)) throw new UserError('There is nothing to export: the length is less than one sample.')
  const most = mostWavFrames(format)
  if (frames > most) {
    const minutes = Math.floor(most / format.sampleRate / 60)
    throw new UserError(
      `A WAV file cannot be larger than 4 GB, which is ${minutes} minutes in this format. ` +
        'Choose a shorter length, a lower sample rate or fewer bits.',
    )
  }
  return { seconds, frames, bytes: wavBytes(format, frames) }
}
