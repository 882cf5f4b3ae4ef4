import type { AudioFile } from '../../core/formats/audio/audio-file'
import type { Bank } from '../../core/formats/soundfont/bank'
import type { SoundSummary } from '../../core/model/contract/sounds'
import { instrumentLabel, type SamplerSettings } from '../../core/model/sound/instruments'
import type { SampledSound } from '../../core/model/sound/sampled'
import type { SoundFile } from '../../core/model/sound/sound-files'
import {
  bytesOfSound,
  checkSoundMemory,
  soundSourceKey,
  type SampledSettings,
  type SoundFinder,
} from '../../core/model/sound/sound-finder'
import { samplerSound, summarise } from '../../core/sound/recordings'
import { SoundShelf } from '../../core/sound/sound-shelf'
import { LIMITS } from '../../core/util/limits'
import { formatCount } from '../../core/util/text'
import { messageOf, UserError } from '../../core/util/user-error'
import { readFailure } from '../files/file-errors'
import { findSoundFile, type SoundPlaces } from './places'
import { generalMidiBank, readAudioFile, readBankFile } from './read-sound'

/** A sound that is missing or damaged. The message begins with `file`, which is as the set names it. */
export class SoundFileError extends UserError {
  constructor(
    readonly file: string,
    cause: unknown,
  ) {
    super(messageOf(readFailure(file, cause)), { cause })
  }
}

/** An instrument's files, read and ready. A bank's preset is decoded only when it is asked for. */
interface OpenedSound {
  load(bank: number, program: number): SampledSound
  summarise(bank: number, program: number): SoundSummary
}

/**
 * For an export. The files are read first, and a refusal names each instrument that cannot play. A preset is then
 * decoded when a note needs it, while the render waits, so no note is ever too early for its sound.
 */
export async function openSounds(
  instruments: readonly SampledSettings[],
  places: SoundPlaces,
): Promise<SoundFinder> {
  const opened = new Map<string, OpenedSound>()
  const problems: string[] = []
  let bytes = 0
  const shelf = new SoundShelf(({ settings, bank, program }) => {
    const sound = opened.get(soundSourceKey(settings))?.load(bank, program)
    if (sound) checkSoundMemory((bytes += bytesOfSound(sound)))
    return sound
  })
  for (const [key, settings] of new Map(instruments.map((each) => [soundSourceKey(each), each]))) {
    try {
      opened.set(key, await openSound(settings, places))
    } catch (error) {
      problems.push(`${instrumentLabel(settings)} cannot play. ${messageOf(error)}`)
    }
    // Its files are decoded already, so they are counted now.
    if (settings.type === 'sampler') shelf.find(settings, 0, 0)
  }
  if (problems.length > 0) throw new UserError(problems.join(' '))
  return shelf
}

export async function openSound(settings: SampledSettings, places: SoundPlaces): Promise<OpenedSound> {
  if (settings.type === 'sampler') return openSampler(settings, places)
  const opened = await openNamedBank(settings, places)
  return {
    load(bank, program) {
      try {
        return opened.load(bank, program)
      } catch (error) {
        throw settings.file === undefined ? error : new SoundFileError(settings.file, error)
      }
    },
    summarise: (bank, program) => ({ preset: opened.find(bank, program).name, samples: [] }),
  }
}

export function openNamedBank({ file, hash }: Partial<SoundFile>, places: SoundPlaces): Promise<Bank> {
  return file === undefined ? generalMidiBank() : readNamed({ file, hash }, places, readBankFile)
}

async function openSampler(settings: SamplerSettings, places: SoundPlaces): Promise<OpenedSound> {
  const files = new Map<string, AudioFile>()
  let samples = 0
  for (const { file } of settings.zones) {
    if (files.has(file)) continue
    const audio = await readNamed({ file }, places, readAudioFile)
    files.set(file, audio)
    samples += audio.channels.length * audio.channels[0]!.length
    if (samples > LIMITS.audioSamples)
      throw new UserError(
        `The files of one instrument may hold ${formatCount(LIMITS.audioSamples)} samples together, and these hold more.`,
      )
  }
  const { rest } = settings
  const restBank = rest && (await openSound({ id: settings.id, type: 'soundFont', ...rest }, places))
  return {
    load: () => samplerSound(settings, files, rest && restBank?.load(rest.bank, rest.program)),
    summarise: () => ({
      preset: rest && restBank?.summarise(rest.bank, rest.program).preset,
      samples: [...files].map(([file, audio]) => summarise(file, audio)),
    }),
  }
}

async function readNamed<Content>(
  named: SoundFile,
  places: SoundPlaces,
  read: (path: string) => Promise<Content>,
): Promise<Content> {
  try {
    return await read(await findSoundFile(named, places))
  } catch (error) {
    throw new SoundFileError(named.file, error)
  }
}
