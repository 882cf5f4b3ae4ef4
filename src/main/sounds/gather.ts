import { createReadStream } from 'node:fs'
import { mkdir, stat } from 'node:fs/promises'
import { dirname } from 'node:path'
import { kindByName, soundFormatOf } from '../../core/formats/audio/signatures'
import type { SoundFile } from '../../core/model/sound/sound-files'
import { UserError } from '../../core/util/user-error'
import { writeAtomically } from '../files/atomic-write'
import { writeFailure } from '../files/file-errors'
import { readHead } from '../files/plain-file'
import { fileVersion, haveSameContent, noteCopy } from './file-hash'
import { pathInside } from './inside'
import { findInFolders, findSoundFile, isFile, type SoundPlaces } from './places'

/** A larger bank stays in the library, and is not copied for each set. */
export const LARGE_BANK_BYTES = 64 * 1024 * 1024

/**
 * Copies a set's sounds into the folder where it is about to be saved. One that is missing stays missing, under its
 * name. No file is ever replaced.
 */
export async function gatherSounds(
  files: readonly SoundFile[],
  from: SoundPlaces,
  folder: string,
): Promise<void> {
  for (const named of files) {
    const source = await sourceToGather(named, from)
    if (!source) continue
    const target = await pathInside(folder, named.file).catch(() => {
      throw new UserError(
        `${named.file} would be written through a link, outside ${folder}. Choose another folder.`,
      )
    })
    if (target === source) continue
    if (!(await isFile(target))) await copySound(source, target)
    else if (!(await haveSameContent(source, target)))
      throw new UserError(`${folder} already has another ${named.file}. Choose another folder for this set.`)
  }
}

async function sourceToGather(named: SoundFile, from: SoundPlaces): Promise<string | undefined> {
  const source = await findSoundFile(named, from).catch(() => undefined)
  // A stranger's set may name any file beside it. Only a sound, under a sound's name, goes along.
  if (!source || !kindByName(named.file) || !soundFormatOf(await readHead(source))) return undefined
  const isInLibrary = (await findInFolders(named.file, from)) === undefined
  return isInLibrary && (await stat(source)).size > LARGE_BANK_BYTES ? undefined : source
}

export async function copySound(source: string, target: string): Promise<void> {
  await mkdir(dirname(target), { recursive: true }).catch((error: unknown) => {
    throw writeFailure(target, error)
  })
  const version = await fileVersion(source)
  await writeAtomically(target, async (handle) => {
    for await (const chunk of createReadStream(source, { highWaterMark: 2 ** 20 }))
      await handle.writeFile(chunk as Buffer)
  })
  await noteCopy(target, version)
}
