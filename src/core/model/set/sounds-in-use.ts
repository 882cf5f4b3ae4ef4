// Which sounds a set needs.
import { instrumentAt } from '../destination'
import type { Performance } from '../events/performance'
import { CC } from '../midi/message'
import type { ControlLane, Pattern } from '../pattern/pattern'
import type { ControlTarget, MidiControl } from '../pattern/target'
import { findInstrument, type Instruments, type SoundFontSettings } from '../sound/instruments'
import { bankOfProgramChange } from '../sound/sampled'
import { filesOf, withFiles, type SoundFile } from '../sound/sound-files'
import { isSampled, ownSound, type SampledSettings, type SoundRequest } from '../sound/sound-finder'
import { patternsOf } from './clips'
import type { KnobSet } from './set'

/** A knob that was swept over all the programs would otherwise load the whole bank. The rest load as they are played. */
const MOST_CHANGES_AHEAD = 32

/** Every one that was there while it was recorded. */
export function sampledIn({ start, kinds }: Performance): SampledSettings[] {
  const later = kinds.flatMap((kind) => (kind.type === 'instruments' ? kind.instruments : []))
  return [...(start.instruments ?? []), ...later].filter(isSampled)
}

/** Each once. */
export function filesOfSet(set: KnobSet): SoundFile[] {
  return distinct(
    [...set.instruments.filter(isSampled), ...set.performances.flatMap(sampledIn)].flatMap(filesOf),
  )
}

/** The fields that name files, with others in the place of some. */
export function withFilesReplaced(
  set: KnobSet,
  others: ReadonlyMap<string, SoundFile>,
): Pick<KnobSet, 'instruments' | 'performances'> {
  const inList = (list: Instruments): Instruments => list.map((instrument) => withFiles(instrument, others))
  const performances = set.performances.map((performance): Performance => {
    if (
      !sampledIn(performance)
        .flatMap(filesOf)
        .some(({ file }) => others.has(file))
    )
      return performance
    const { start, kinds } = performance
    return {
      ...performance,
      start: { ...start, ...(start.instruments && { instruments: inList(start.instruments) }) },
      kinds: kinds.map((kind) =>
        kind.type === 'instruments' ? { ...kind, instruments: inList(kind.instruments) } : kind,
      ),
    }
  })
  return { instruments: inList(set.instruments), performances }
}

export function banksOfSet({ instruments }: KnobSet): SoundFile[] {
  return distinct(instruments.flatMap((each) => (each.type === 'soundFont' ? filesOf(each) : [])))
}

/** What should be at hand before a note needs it, the most urgent first. Some may be listed twice. */
export function soundsAhead({ instruments, controllers, slots, performances }: KnobSet): SoundRequest[] {
  const changes = slots.flatMap((slot) => {
    const settings = findInstrument(instruments, instrumentAt(slot.destination))
    return settings?.type === 'soundFont'
      ? patternsOf(slot).flatMap((each) => programChanges(each, settings))
      : []
  })
  return [
    ...instruments.filter(isSampled).map(ownSound),
    ...instruments.flatMap((each) => (each.type === 'soundFont' ? storedPrograms(controllers, each) : [])),
    ...changes,
    ...performances.flatMap(sampledIn).map(ownSound),
  ]
}

function storedPrograms(controllers: KnobSet['controllers'], settings: SoundFontSettings): SoundRequest[] {
  const own = controllers.filter(({ instrument }) => instrument === settings.id)
  return own.flatMap(({ target, value: program }, index) => {
    if (target.kind !== 'program') return []
    const selected = own.slice(0, index).find(({ target: other }) => selectsBankFor(other, target))
    return { settings, bank: bankOfProgramChange(settings.bank, selected?.value ?? -1), program }
  })
}

function selectsBankFor(control: ControlTarget, program: MidiControl): boolean {
  return control.kind === 'cc' && control.number === CC.bank && control.midiChannel === program.midiChannel
}

function programChanges({ lanes }: Pattern, settings: SoundFontSettings): SoundRequest[] {
  const controls = lanes.filter((lane) => lane.kind === 'control')
  return controls.flatMap((lane) => {
    const { target } = lane
    if (target.kind !== 'program') return []
    const bankLane = controls.find(({ target: other }) => selectsBankFor(other, target))
    const banks = (bankLane ? valuesOf(bankLane) : [-1]).map((bank) =>
      bankOfProgramChange(settings.bank, bank),
    )
    return valuesOf(lane)
      .flatMap((program) => banks.map((bank) => ({ settings, bank, program })))
      .slice(0, MOST_CHANGES_AHEAD)
  })
}

function valuesOf({ initial, values }: ControlLane): number[] {
  return [...new Set([...(initial === null ? [] : [initial]), ...new Set(values)].map(Math.round))]
}

function distinct(files: readonly SoundFile[]): SoundFile[] {
  return [...new Map(files.map((named) => [named.file, named])).values()]
}
