import { LIMITS } from '../../util/limits'
import { UserError } from '../../util/user-error'
import type { InstrumentSettings, SamplerSettings, SoundFontSettings } from './instruments'
import { buffersOf, type SampledSound } from './sampled'

/** An instrument that plays recordings. */
export type SampledSettings = SoundFontSettings | SamplerSettings

/** Where the sample player gets its sounds. For a sampler, the bank and the program are 0. */
export interface SoundFinder {
  /** Undefined while it is on its way, and without zones if it cannot be had. Asking again does not allocate. */
  find(settings: SampledSettings, bank: number, program: number): SampledSound | undefined
}

export const NO_SOUNDS: SoundFinder = { find: () => undefined }

/** One sound: a sampler's, or a preset of an instrument's bank. */
export interface SoundRequest {
  readonly settings: SampledSettings
  readonly bank: number
  readonly program: number
}

export function isSampled(instrument: InstrumentSettings | undefined | null): instrument is SampledSettings {
  return instrument?.type === 'soundFont' || instrument?.type === 'sampler'
}

/** Whether a `soundFont` has been given another file or program, which overrides any program change. */
export function choosesAnotherProgram(
  before: InstrumentSettings | undefined,
  now: InstrumentSettings,
): boolean {
  if (before?.type !== 'soundFont' || now.type !== 'soundFont') return false
  return before.file !== now.file || before.bank !== now.bank || before.program !== now.program
}

/** What the instrument plays until a program change. */
export function ownSound(settings: SampledSettings): SoundRequest {
  const { bank, program } = settings.type === 'soundFont' ? settings : { bank: 0, program: 0 }
  return { settings, bank, program }
}

/** Equal for instruments that have the same sounds to choose from, whatever their names and programs. */
export function soundSourceKey(settings: SampledSettings): string {
  if (settings.type === 'soundFont') return JSON.stringify([settings.file, settings.hash])
  return JSON.stringify({ zones: settings.zones, rest: settings.rest })
}

export function soundKey({ settings, bank, program }: SoundRequest): string {
  return `${bank}:${program}:${soundSourceKey(settings)}`
}

export function bytesOfSound(sound: SampledSound): number {
  return buffersOf(sound).reduce((sum, buffer) => sum + buffer.byteLength, 0)
}

export function checkSoundMemory(bytes: number): void {
  if (bytes > LIMITS.soundBytes)
    throw new UserError(
      `The sounds of this set need more than ${LIMITS.soundBytes / 2 ** 30} GB, which is the limit.`,
    )
}
