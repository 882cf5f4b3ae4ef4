import { CC } from '../../model/midi/message'
import type { ControlLane, Lane, Pattern } from '../../model/pattern/pattern'
import { freeId } from '../../model/set/instrument-use'
import type { KnobSet } from '../../model/set/set'
import {
  countAdded,
  MAX_INSTRUMENTS,
  type InstrumentId,
  type Instruments,
} from '../../model/sound/instruments'
import { parametersOf } from '../../model/sound/parameters'
import { KIT_BANK } from '../../model/sound/sampled'
import { fitToRange } from '../../util/range'
import type { PatternPart } from '../document'
import { DEFAULT_VOLUME, levelOfVolume, panOfController } from './levels'
import { programName } from './programs'

/** Values by word, with the lanes that they replace. */
interface LiftedSettings {
  readonly values: Readonly<Record<string, number>>
  readonly lifted: readonly Lane[]
}

const NO_SETTINGS: LiftedSettings = { values: {}, lifted: [] }

type Member = Pick<PatternPart, 'pattern' | 'generalMidi'>
type Seat = Pick<PatternPart, 'pattern' | 'instrument'>

interface Ensemble {
  /** For each part that got an instrument, that and what is left of its pattern. */
  readonly seats: readonly (Seat | undefined)[]
  /** The set's, and then the new ones. */
  readonly instruments: Instruments
  /** The faders and pans of the new ones. */
  readonly channels: Readonly<Record<string, number>>
}

/**
 * Gives the parts that have a program an instrument of the General MIDI bank, for as long as the set has room.
 * A program, volume or pan that never changes becomes the instrument's setting, so the mixer and the browser show it
 * and can change it. One that does change stays a lane.
 */
export function ensembleFor(parts: readonly Member[], set: KnobSet): Ensemble {
  const placed = new Map<Member, Seat>()
  const channels: Record<string, number> = {}
  let { instruments } = set
  for (const part of parts) {
    const choice = part.generalMidi
    if (!choice || placed.has(part) || countAdded(instruments) >= MAX_INSTRUMENTS) continue
    const group = parts.filter((other) => other.generalMidi?.key === choice.key)
    const { values, lifted } = choice.isMerged ? NO_SETTINGS : settingsIn(group.map(({ pattern }) => pattern))
    const { bank, program } = choice
    const preset = choice.isMerged && bank !== KIT_BANK ? 'Ensemble' : programName(bank, program)
    const id = freeId({ ...set, instruments }, idFor(preset))
    instruments = [...instruments, { id, type: 'soundFont', bank, program, preset }]
    for (const parameter of parametersOf(id, instruments))
      if (values[parameter.word] !== undefined)
        channels[parameter.name] = fitToRange(parameter, values[parameter.word]!)
    for (const member of group) {
      const lanes = member.pattern.lanes.filter((lane) => !lifted.includes(lane))
      placed.set(member, { instrument: id, pattern: { ...member.pattern, lanes } })
    }
  }
  return { seats: parts.map((part) => placed.get(part)), instruments, channels }
}

/** Such as `frenchHorn`. */
function idFor(name: string): InstrumentId {
  return name
    .replace(/ \d/, '')
    .replace(/^.|[ -]./g, (start, index) => (index === 0 ? start.toLowerCase() : start[1]!.toUpperCase()))
}

/** Where several MIDI channels play, each keeps its own lanes. */
function settingsIn(patterns: readonly Pattern[]): LiftedSettings {
  const lanes = patterns.flatMap((pattern) => pattern.lanes)
  const notes = lanes.filter((lane) => lane.kind === 'notes')
  if (new Set(notes.map(({ midiChannel }) => midiChannel)).size !== 1) return NO_SETTINGS
  const firstNote = Math.min(...notes.map(({ times }) => times[0] ?? Infinity))
  const lanesOf = (what: number | 'program'): ControlLane[] =>
    lanes
      .filter((lane) => lane.kind === 'control')
      .filter(({ target }) => 'midiChannel' in target && target.midiChannel === notes[0]!.midiChannel)
      .filter(({ target }) => (target.kind === 'cc' ? target.number : target.kind) === what)
  const isSteady = (lane: ControlLane): boolean => steadyValue(lane, firstNote) !== undefined

  const choosers = [...lanesOf('program'), ...lanesOf(CC.bank), ...lanesOf(CC.bankFine)]
  const [[volume], [pan]] = [lanesOf(CC.volume), lanesOf(CC.pan)]
  const values: Record<string, number> = {}
  if (!volume || isSteady(volume))
    values.level = levelOfVolume(volume ? steadyValue(volume, firstNote)! : DEFAULT_VOLUME)
  if (pan && isSteady(pan)) values.pan = panOfController(steadyValue(pan, firstNote)!)
  const mixed = [volume ?? [], pan ?? []].flat().filter(isSteady)
  return { values, lifted: [...mixed, ...(choosers.every(isSteady) ? choosers : [])] }
}

/** The value that every note hears, if they all hear the same. */
function steadyValue({ times, values }: ControlLane, firstNote: number): number | undefined {
  const first = times.findLastIndex((time) => time <= firstNote)
  return first >= 0 && values.subarray(first).every((value) => value === values[first])
    ? values[first]
    : undefined
}
