import { safeFileName } from '../../util/text'
import type { SampledSettings } from './sound-finder'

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

/** The General MIDI bank is not among them. */
export function filesOf(settings: SampledSettings): SoundFile[] {
  const named = settings.type === 'soundFont' ? [settings] : [...settings.zones, settings.rest ?? {}]
  return named.flatMap(({ file, hash }: Partial<SoundFile>) => (file === undefined ? [] : { file, hash }))
}

/** With other files in the place of some. */
export function withFiles(
  settings: SampledSettings,
  others: ReadonlyMap<string, SoundFile>,
): SampledSettings {
  const replaced = <Naming extends Partial<SoundFile>>(naming: Naming): Naming => ({
    ...naming,
    ...(naming.file !== undefined && others.get(naming.file)),
  })
  if (settings.type === 'soundFont') return replaced(settings)
  return {
    ...settings,
    zones: settings.zones.map(replaced),
    ...(settings.rest && { rest: replaced(settings.rest) }),
  }
}
