import type { SampleRecording } from '../../model/sound/sampled'
import { LIMITS } from '../../util/limits'
import { formatCount } from '../../util/text'
import { UserError } from '../../util/user-error'

/** How a file asks a sampler to play it. */
export type SamplerHints = Pick<SampleRecording, 'root' | 'loop'>

export interface AudioFile extends SamplerHints {
  readonly channels: readonly Float32Array[]
  readonly sampleRate: number
}

const MOST_CHANNELS = 8
const LOWEST_RATE = 1000
const HIGHEST_RATE = 768_000

/** Each reader calls it with what the header claims, before any memory is taken. */
export function checkAudioShape(channels: number, sampleRate: number, frames: number): void {
  if (!(channels >= 1 && channels <= MOST_CHANNELS))
    throw new UserError(`It claims ${channels} channels. A sample may have 1 to ${MOST_CHANNELS}.`)
  if (!(sampleRate >= LOWEST_RATE && sampleRate <= HIGHEST_RATE))
    throw damaged(`it claims a sample rate of ${sampleRate} Hz`)
  if (frames * channels > LIMITS.audioSamples)
    throw new UserError(
      `It holds more than ${formatCount(LIMITS.audioSamples)} samples, about 10 minutes of stereo at 48 kHz, which is the limit. Trim it first.`,
    )
}

export function damaged(cause: string): UserError {
  return new UserError(`It is damaged: ${cause}.`)
}

export function cutShort(): UserError {
  return new UserError('It is cut short, as after a failed copy or download.')
}

export function unsupported(what: string): UserError {
  return new UserError(`It is ${what}, which Knobloop does not read. Convert it to 16- or 24-bit WAV.`)
}
