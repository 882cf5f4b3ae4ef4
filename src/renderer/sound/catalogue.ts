import { familyName } from '../../core/formats/smf/general-midi'
import type { BankListing } from '../../core/model/contract/sounds'
import type { KnobSet } from '../../core/model/set/set'
import { INSTRUMENT_TYPES, type InstrumentType } from '../../core/model/sound/instrument-types'
import { instrumentLabel, type InstrumentId } from '../../core/model/sound/instruments'
import { presetsOf } from '../../core/model/sound/presets'
import { KIT_BANK } from '../../core/model/sound/sampled'
import { soundOf, soundSchema, type Sound } from '../../core/model/sound/sound'
import { counted } from '../../core/util/text'
import { mixerInstruments, slotsPlaying } from '../mixer/strips'

export interface CatalogueEntry {
  readonly name: string
  /** Shown beside the name, and searched with it. */
  readonly summary: string
  readonly sound: Sound
  /** The instrument of the set that plays it, which a slot then shares. */
  readonly shared?: InstrumentId
}

export interface CatalogueSection {
  readonly label: string
  readonly entries: readonly CatalogueEntry[]
}

/** Every sound that a slot can be given. */
export function catalogueOf(
  set: KnobSet,
  ownPresets: readonly Sound[],
  banks: readonly BankListing[],
): CatalogueSection[] {
  const types = Object.keys(INSTRUMENT_TYPES) as InstrumentType[]
  const presets = types.flatMap((type) =>
    presetsOf(type).map((preset) => soundSchema.parse({ type, ...preset })),
  )
  return [
    { label: 'Your presets', entries: ownPresets.map(presetEntry) },
    { label: 'Synthesisers', entries: presets.map(presetEntry) },
    ...banks.map(bankSection),
    { label: 'Share from this set', entries: sharedEntries(set) },
  ].filter(({ entries }) => entries.length > 0)
}

function presetEntry(sound: Sound): CatalogueEntry {
  return { name: sound.name ?? '', summary: INSTRUMENT_TYPES[sound.type].label, sound }
}

function bankSection({ name: label, source, presets }: BankListing): CatalogueSection {
  // Only in General MIDI does a program's number say what it sounds like.
  const isGeneralMidi = source.file === undefined
  const entries = presets
    .toSorted(
      (a, b) =>
        Number(a.bank === KIT_BANK) - Number(b.bank === KIT_BANK) || a.program - b.program || a.bank - b.bank,
    )
    .map(({ bank, program, name }) => ({
      name,
      summary: bank === KIT_BANK ? 'Drums' : isGeneralMidi ? familyName(program)! : label,
      sound: { type: 'soundFont', ...source, bank, program, name } as const,
    }))
  return { label, entries }
}

function sharedEntries(set: KnobSet): CatalogueEntry[] {
  return mixerInstruments(set).map((instrument) => {
    const name = instrumentLabel(instrument)
    const slots = slotsPlaying(set, instrument.id)
    const summary =
      slots.length === 1 ? `Shared with slot ${slots[0]}` : `Shared with ${counted(slots.length, 'slot')}`
    return { name, summary, sound: soundOf(instrument, set.channels, name), shared: instrument.id }
  })
}
