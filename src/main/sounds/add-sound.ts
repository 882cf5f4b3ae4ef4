import { stat } from 'node:fs/promises'
import { basename, join } from 'node:path'
import {
  AUDIO_EXTENSIONS,
  BANK_EXTENSIONS,
  soundFormatOf,
  soundKindOf,
} from '../../core/formats/audio/signatures'
import { splitFileName } from '../../core/util/text'
import type { BankPreset } from '../../core/formats/soundfont/bank'
import { gatheredName, type SoundFile } from '../../core/model/sound/sound-files'
import { UserError } from '../../core/util/user-error'
import { readFailure } from '../files/file-errors'
import { readHead } from '../files/plain-file'
import { hashOfFile, haveSameContent } from './file-hash'
import { copySound, LARGE_BANK_BYTES } from './gather'
import { banksInLibrary, findInFolders, type SoundPlaces } from './places'
import { readAudioFile, readBankFile } from './read-sound'

/** A file that a set can now name. */
export type AddedSound =
  | { readonly kind: 'audio'; readonly source: SoundFile }
  /** With its first preset. */
  | ({ readonly kind: 'bank'; readonly source: SoundFile } & BankPreset)

/** The digits of the hash in a file's name. The longer is for when a damaged or edited file has taken the shorter. */
const MARK_LENGTHS = [8, 16]

/**
 * Checks one of the user's files and copies it, so that the set no longer needs the original: to the last of the
 * folders, where it waits for the set to be saved, or to the library if it is a large bank.
 */
export async function addSound(path: string, places: SoundPlaces): Promise<AddedSound> {
  try {
    const head = await readHead(path)
    if (soundKindOf(head, path) !== 'bank') {
      await readAudioFile(path)
      const file = await keep(path, extensionOf(path, AUDIO_EXTENSIONS, soundFormatOf(head)), places)
      return { kind: 'audio', source: { file } }
    }
    const opened = await readBankFile(path)
    const preset = opened.find(0, 0)
    opened.load(preset.bank, preset.program)
    const isLarge = (await stat(path)).size > LARGE_BANK_BYTES
    const file = await (isLarge ? keepInLibrary : keep)(path, extensionOf(path, BANK_EXTENSIONS), places)
    return { kind: 'bank', source: { file, hash: await hashOfFile(path) }, ...preset }
  } catch (error) {
    throw readFailure(basename(path), error)
  }
}

/** How a set names a bank of the library. */
export async function nameInLibrary(path: string): Promise<Required<SoundFile>> {
  const hash = await hashOfFile(path)
  return {
    file: gatheredName(path, hash.slice(0, MARK_LENGTHS[0]), extensionOf(path, BANK_EXTENSIONS)),
    hash,
  }
}

/** Its own, if that is one of the usual ones. */
function extensionOf(path: string, usual: readonly string[], format?: string): string {
  return [splitFileName(path).extension, format].find((each) => each && usual.includes(each)) ?? usual[0]!
}

async function keep(path: string, extension: string, places: SoundPlaces): Promise<string> {
  const { file, isThere } = await freeName(path, extension, places)
  if (!isThere) await copySound(path, join(places.folders.at(-1)!, file))
  return file
}

async function keepInLibrary(path: string, extension: string, places: SoundPlaces): Promise<string> {
  const { file, isThere } = await freeName(path, extension, places)
  if (isThere) return file
  for (const other of await banksInLibrary(places.library))
    if (await haveSameContent(path, other)) return file
  await copySound(path, join(places.library, basename(file)))
  return file
}

async function freeName(
  path: string,
  extension: string,
  places: SoundPlaces,
): Promise<{ file: string; isThere: boolean }> {
  const hash = await hashOfFile(path)
  for (const length of MARK_LENGTHS) {
    const file = gatheredName(path, hash.slice(0, length), extension)
    const taken = await findInFolders(file, places).catch(() => {
      throw new UserError(
        'The set’s “sounds” folder is a link to another place, so no sound can be kept in it.',
      )
    })
    if (!taken || (await haveSameContent(path, taken))) return { file, isThere: taken !== undefined }
  }
  throw new UserError('The set’s folder has changed copies of it already. Give it another name.')
}
