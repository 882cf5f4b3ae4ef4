import type { OpenedDocument, SongOptions } from '../../core/formats/document'
import { SLOT_COUNT } from '../../core/model/set/slot'
import { UserError } from '../../core/util/user-error'
import { choose, listChoices, numbered } from './choose-source'

export interface SongFlags extends SongOptions {
  /** Numbers or names, with commas between. */
  readonly parts?: string
}

/** The document with only the parts that were asked for. Refuses flags that do not fit it. */
export function chooseParts(document: OpenedDocument, { split, timing, parts }: SongFlags): OpenedDocument {
  if (!split && !timing) return document
  if (document.kind !== 'pattern' || !document.song)
    throw new UserError('--split, --parts and --timing apply only to a MIDI file.')
  const all = document.song.parts
  const choices = numbered(all)
  const numbers = parts?.split(',').map((wanted) => choose('part', choices, wanted.trim()))
  const chosen = numbers ? [...new Set(numbers)].map((number) => all[number - 1]!) : all
  if (chosen.length > SLOT_COUNT)
    throw new UserError(
      `${chosen.length} parts do not fit in ${SLOT_COUNT} slots. Leave out --split to merge them, or choose with --parts: ${listChoices(choices)}.`,
    )
  return { ...document, song: { ...document.song, parts: chosen } }
}
