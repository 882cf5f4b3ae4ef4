import type { OpenedDocument, SongOptions } from '../../core/formats/document'
import type { ExportSource } from '../../core/model/contract/export'
import { clipAt, clipNumbers } from '../../core/model/set/clips'
import { slotAtClip, type KnobSet } from '../../core/model/set/set'
import { SLOT_COUNT } from '../../core/model/set/slot'
import { UserError } from '../../core/util/user-error'

export interface SourceOptions {
  readonly slot?: string
  readonly clip?: string
  readonly scene?: string
  readonly song?: boolean
  readonly performance?: string
}

export function chooseSource(set: KnobSet, { slot, scene, song, performance }: SourceOptions): ExportSource {
  if (slot !== undefined) return { kind: 'slot', slot: choose('slot', filledSlots(set), slot) }
  if (scene !== undefined) return { kind: 'scene', scene: choose('scene', numbered(set.scenes), scene) }
  if (song && set.song.length === 0)
    throw new UserError('It has no song. Leave out --song to play its slots.')
  if (song) return { kind: 'song' }
  if (performance === undefined) return { kind: 'set' }
  const number = choose('performance', numbered(set.performances), performance)
  return { kind: 'performance', id: set.performances[number - 1]!.id }
}

/** The set with the clip that `--slot` is to play as that slot's present one: the one named, or else the first if the present one is empty. */
export function chooseClip(set: KnobSet, source: ExportSource, wanted: string | undefined): KnobSet {
  if (source.kind !== 'slot' && wanted !== undefined)
    throw new UserError('--clip needs --slot, to say whose clip it is.')
  if (source.kind !== 'slot') return set
  const slot = set.slots[source.slot - 1]!
  const choices = clipNumbers(slot).map((number) => ({ number, name: clipAt(slot, number).clipName }))
  const usual = slot.pattern ? slot.clip : choices[0]!.number
  const clip = wanted === undefined ? usual : choose('clip', choices, wanted)
  return {
    ...set,
    selectedClip: null,
    slots: set.slots.with(source.slot - 1, slotAtClip(set, source.slot, clip)),
  }
}

interface NamedOption {
  readonly number: number
  readonly name: string
}

export function filledSlots(set: KnobSet): NamedOption[] {
  return numbered(set.slots).filter(({ number }) => clipNumbers(set.slots[number - 1]!).length > 0)
}

export function listChoices(choices: readonly NamedOption[]): string {
  return choices.map(({ number, name }) => (name ? `${number} (${name})` : number)).join(', ') || 'none'
}

function numbered(items: readonly { readonly name: string }[]): NamedOption[] {
  return items.map(({ name }, index) => ({ number: index + 1, name }))
}

function choose(kind: string, choices: readonly NamedOption[], wanted: string): number {
  const fold = (text: string): string => text.normalize().toLowerCase()
  const byNumber = choices.find(({ number }) => String(number) === wanted)
  const [match, other] = byNumber
    ? [byNumber]
    : choices.filter(({ name }) => name && fold(name) === fold(wanted))
  if (match && !other) return match.number
  const cause = match
    ? `More than one ${kind} is named "${wanted}"`
    : `There is no ${kind} "${wanted}" with anything in it`
  throw new UserError(`${cause}. It has: ${listChoices(choices)}.`)
}

export interface SongFlags extends SongOptions {
  /** Numbers or names, with commas between. */
  readonly parts?: string
}

/** The document with only the parts that were asked for. Refuses flags that do not fit it. */
export function chooseParts(
  document: OpenedDocument,
  { split, timing, parts, generalMidi }: SongFlags,
): OpenedDocument {
  if (!split && !timing && !generalMidi) return document
  if (document.kind !== 'pattern' || !document.song)
    throw new UserError(
      generalMidi
        ? '--general-midi applies only to a MIDI file.'
        : '--split, --parts and --timing apply only to a MIDI file.',
    )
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
