import { safeFileName } from '../../util/text'
import type { Sound } from './sound'

/** A file, as a set names it. */
export interface SoundFile {
  /** Relative to the set's folder. */
  readonly file: string
  /** A bank's SHA-256. */
  readonly hash?: string | undefined
}

const HASH_MARK = /-([0-9a-f]{8}){1,2}$/

/** What a file is called in the window: without its folder, its hash and its extension. */
export function soundName(file: string): string {
  return file
    .replace(/^.*[/\\]/s, '')
    .replace(/(?<=.)\.[^.]*$/s, '')
    .replace(HASH_MARK, '')
}

/** Such as `sounds/kick-3fa9c1d2.wav`. Sets share their folder, and the hash keeps one's kick from another's. */
export function gatheredName(original: string, hashMark: string, extension: string): string {
  return `sounds/${safeFileName(soundName(original).normalize()) || 'sound'}-${hashMark}.${extension}`
}

/** Of a sound or an instrument. The General MIDI bank is not among them. */
export function filesOf(sound: Sound): SoundFile[] {
  const named =
    sound.type === 'sampler' ? [...sound.zones, sound.rest ?? {}] : sound.type === 'soundFont' ? [sound] : []
  return named.flatMap(({ file, hash }: Partial<SoundFile>) => (file === undefined ? [] : { file, hash }))
}

/** With other files in the place of some, which are given by name. */
export function withFiles<Whole extends Sound>(sound: Whole, others: ReadonlyMap<string, SoundFile>): Whole {
  const replaced = <Naming extends Partial<SoundFile>>(naming: Naming): Naming => ({
    ...naming,
    ...(naming.file !== undefined && others.get(naming.file)),
  })
  if (!filesOf(sound).some(({ file }) => others.has(file))) return sound
  if (sound.type !== 'sampler') return replaced(sound as Whole & Partial<SoundFile>)
  return { ...sound, zones: sound.zones.map(replaced), ...(sound.rest && { rest: replaced(sound.rest) }) }
}
