import { readdir, realpath, stat } from 'node:fs/promises'
import { homedir } from 'node:os'
import { basename, dirname, join, resolve } from 'node:path'
import { kindByName } from '../../core/formats/audio/signatures'
import { soundName, type SoundFile } from '../../core/model/sound/sound-files'
import { UserError } from '../../core/util/user-error'
import { hashOfFile } from './file-hash'
import { pathInside } from './inside'

/** Where a set's sounds may be. */
export interface SoundPlaces {
  /** The set's own folder comes first. In the app, its earlier ones, the presets' and that of its unsaved sounds follow. */
  readonly folders: readonly string[]
  /** The user's banks. */
  readonly library: string
}

/** The command line has to find it too, so it is not among the app's settings. */
export function soundLibrary(): string {
  return resolve(process.env.KNOBLOOP_SOUND_LIBRARY || join(homedir(), 'Knobloop sounds'))
}

/** A set that is reached through a link has its sounds beside the real file. */
export async function folderOfSet(path: string): Promise<string> {
  return dirname(await realpath(path).catch(() => resolve(path)))
}

export async function placesOfSet(path: string): Promise<SoundPlaces> {
  return { folders: [await folderOfSet(path)], library: soundLibrary() }
}

export const NO_FOLDERS: SoundPlaces = { folders: [], library: soundLibrary() }

export async function isFile(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isFile() ?? false
}

export async function findInFolders(file: string, { folders }: SoundPlaces): Promise<string | undefined> {
  for (const folder of folders) {
    const path = await pathInside(folder, file)
    if (await isFile(path)) return path
  }
  return undefined
}

/** The path of a sound. The file in the set's folder counts whatever its hash, since the user may have edited it. */
export async function findSoundFile({ file, hash }: SoundFile, places: SoundPlaces): Promise<string> {
  const path =
    (await findInFolders(file, places)) ?? (hash && (await findInLibrary(file, hash, places.library)))
  if (path) return path
  throw new UserError(`It is not in the set’s folder${hash ? ', nor in your library of sounds' : ''}.`)
}

export async function banksInLibrary(library: string): Promise<string[]> {
  const names = await readdir(library, { recursive: true }).catch(() => [])
  const paths = names
    .filter((name) => kindByName(name) === 'bank' && !basename(name).startsWith('.'))
    .sort()
    .map((name) => join(library, name))
  const arePlain = await Promise.all(paths.map(isFile))
  return paths.filter((_, index) => arePlain[index])
}

/** Those of the same name are tried first. */
async function findInLibrary(file: string, hash: string, library: string): Promise<string | undefined> {
  const isNamesake = (path: string): number => Number(soundName(path) === soundName(file))
  for (const path of (await banksInLibrary(library)).sort((a, b) => isNamesake(b) - isNamesake(a)))
    if ((await hashOfFile(path).catch(() => undefined)) === hash) return path
  return undefined
}
