import { lengthOf, type InputMessage } from '../../core/engine/export/source'
import { aboutFile, type OpenedDocument } from '../../core/formats/document'
import { readMidiLog } from '../../core/formats/midi-log'
import { asPlayableSet } from '../../core/formats/playable'
import type { ExportSource } from '../../core/model/contract/export'
import type { KnobSet } from '../../core/model/set/set'
import { UserError } from '../../core/util/user-error'
import { readFileBytes } from '../files/plain-file'
import { readDocumentFile } from '../files/read-file'
import { chooseClip, chooseSource, type SourceOptions, chooseParts, type SongFlags } from './choose-source'
import { tellNotes } from './report'

export interface LoadOptions extends SourceOptions, SongFlags {
  readonly input?: string
}

export interface Loaded {
  readonly document: OpenedDocument
  readonly set: KnobSet
  readonly source: ExportSource
  readonly input: readonly InputMessage[]
}

/** Reads the file and the `--input` that a command was given, and says what was left out. */
export async function load(file: string, options: LoadOptions): Promise<Loaded> {
  if (options.input !== undefined && options.performance !== undefined)
    throw new UserError('A performance is already recorded, so --input cannot be played into it.')
  const whole = await readDocumentFile(file, options)
  const document = aboutFile(file, () => chooseParts(whole, options))
  tellNotes(file, document.notes)
  const opened = aboutFile(file, () => asPlayableSet(document))
  const source = aboutFile(file, () => chooseSource(opened, options))
  const set = aboutFile(file, () => chooseClip(opened, source, options.clip))
  const input =
    options.input === undefined ? [] : readMidiLog(await readFileBytes(options.input), options.input)
  return { document, set, source, input }
}

/** Like `load`, but if the set was saved with every slot stopped, they all play: silence would be of no use. */
export async function loadToPlay(file: string, options: LoadOptions): Promise<Loaded> {
  const loaded = await load(file, options)
  const { set, source } = loaded
  if (source.kind === 'set' && set.followsSong && set.song.length > 0)
    tellNotes(file, ['Only its slots play. For its song, add --song.'])
  const isIdle = source.kind === 'set' && set.script.trim() === '' && !set.slots.some((slot) => slot.playing)
  if (!isIdle || !set.slots.some((slot) => slot.pattern)) return loaded
  tellNotes(file, ['It was saved with every slot stopped, so all of them play.'])
  return {
    ...loaded,
    set: { ...set, slots: set.slots.map((slot) => ({ ...slot, playing: slot.pattern !== null })) },
  }
}

/** One pass, in seconds. */
export async function naturalLength({ set, source, input }: Loaded): Promise<number> {
  if (source.kind === 'set' && input.length === 0 && !set.slots.some((slot) => slot.playing && slot.pattern))
    throw new UserError(
      'No slot is playing, so there is no loop to take a length from. Give one with --seconds.',
    )
  if (source.kind !== 'song') return lengthOf(set, source, input)
  const { songLength } = await import('../../core/engine/export/survey')
  return songLength(set, input)
}

/** Puts the file's name before any refusal on the way. */
export async function workingOn(file: string, work: () => Promise<void>): Promise<void> {
  await work().catch((error: unknown) =>
    aboutFile(file, () => {
      throw error
    }),
  )
}
