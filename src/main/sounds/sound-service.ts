import { readdir } from 'node:fs/promises'
import { basename, join } from 'node:path'
import { kindByName } from '../../core/formats/audio/signatures'
import type { Bank } from '../../core/formats/soundfont/bank'
import type { BankListing, SoundResult } from '../../core/model/contract/sounds'
import { soundName, type SoundFile } from '../../core/model/sound/sound-files'
import type { SampledSettings, SoundRequest } from '../../core/model/sound/sound-finder'
import { messageOf } from '../../core/util/user-error'
import { readFailure } from '../files/file-errors'
import { addSound, nameInLibrary } from './add-sound'
import { fileVersion } from './file-hash'
import { gatherSounds } from './gather'
import { openNamedBank, openSound, openSounds, SoundFileError } from './open-sound'
import { banksInLibrary, findSoundFile, type SoundPlaces } from './places'
import { readBankFile } from './read-sound'

/** By version, since listing a bank means reading all of it. */
const libraryListings = new Map<string, BankListing>()

/** What the sounds thread does. */
export const soundService = {
  add: addSound,
  gather: gatherSounds,

  async load({ settings, bank, program }: SoundRequest, places: SoundPlaces): Promise<SoundResult> {
    try {
      const opened = await openSound(settings, places)
      return { sound: opened.load(bank, program), summary: opened.summarise(bank, program) }
    } catch (error) {
      return {
        problem: { file: error instanceof SoundFileError ? error.file : undefined, text: messageOf(error) },
      }
    }
  },

  async check(instruments: readonly SampledSettings[], places: SoundPlaces): Promise<void> {
    await openSounds(instruments, places)
  },

  /** Copies a set's files to a folder that outlasts it. Gives their new names, by the old. */
  async copyTo(
    folder: string,
    files: readonly SoundFile[],
    places: SoundPlaces,
  ): Promise<Map<string, SoundFile>> {
    const copies = new Map<string, SoundFile>()
    for (const named of files) {
      const path = await findSoundFile(named, places).catch((error: unknown) => {
        throw new SoundFileError(named.file, error)
      })
      copies.set(named.file, (await addSound(path, { ...places, folders: [folder] })).source)
    }
    return copies
  },

  /** An empty source is the General MIDI bank. */
  listBank(source: Partial<SoundFile>, places: SoundPlaces): Promise<BankListing> {
    const name = source.file === undefined ? 'General MIDI' : soundName(source.file)
    return openNamedBank(source, places).then(
      (bank) => listingOf(name, source, bank),
      (error: unknown) => ({ name, source, presets: [], problem: messageOf(error) }),
    )
  },

  async listLibrary(library: string): Promise<BankListing[]> {
    const listings: BankListing[] = []
    for (const path of await banksInLibrary(library)) listings.push(await listLibraryBank(path))
    return listings
  },

  /** For each of the files that is missing, the path of a sound of the same name in `folder`, if there is one. */
  async findNamesakes(
    files: readonly SoundFile[],
    places: SoundPlaces,
    folder: string,
  ): Promise<Map<string, string>> {
    const names = await readdir(folder).catch(() => [])
    const found = new Map<string, string>()
    for (const named of files) {
      if (await findSoundFile(named, places).catch(() => false)) continue
      const name = names.find(
        (each) =>
          kindByName(each) === kindByName(named.file) &&
          soundName(each).normalize() === soundName(named.file),
      )
      if (name) found.set(named.file, join(folder, name))
    }
    return found
  },
}

function listingOf(name: string, source: Partial<SoundFile>, { presets }: Bank): BankListing {
  return {
    name,
    source,
    presets,
    problem: null,
  }
}

async function listLibraryBank(path: string): Promise<BankListing> {
  const name = soundName(path)
  try {
    const version = await fileVersion(path)
    if (!libraryListings.has(version)) {
      const bank = await readBankFile(path)
      libraryListings.set(version, listingOf(name, await nameInLibrary(path), bank))
    }
    return libraryListings.get(version)!
  } catch (error) {
    return {
      name,
      source: { file: basename(path) },
      presets: [],
      problem: messageOf(readFailure(basename(path), error)),
    }
  }
}
