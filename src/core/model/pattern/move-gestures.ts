import { fitToRange, fromFraction, toFraction } from '../../util/range'
import { INSTRUMENT_TYPES } from '../sound/instrument-types'
import { builtInFor, isBuiltIn, type Instruments, type InstrumentSettings } from '../sound/instruments'
import type { ParameterSpec } from '../sound/parameter-spec'
import { specsOf } from '../sound/parameter-table'
import { convertLane } from './edits'
import { findLane } from './lanes'
import { laneKey, type ControlLane, type Lane, type Pattern } from './pattern'

/** Words for the same thing on different types. */
const STAND_INS = new Map([
  ['cutoff', 'brightness'],
  ['brightness', 'cutoff'],
])

/**
 * Every word that any type has. On an instrument that lacks one, its lane lies silent in this unit, and so is still
 * there for the next instrument.
 */
const ANY_SPECS = new Map(
  Object.values(INSTRUMENT_TYPES).flatMap(({ parameters }) => Object.entries<ParameterSpec>(parameters)),
)

interface Counterpart {
  readonly name: string
  convert(value: number): number
}

/** What a channel of one instrument is on another. Undefined for a channel that is not the first one's. */
export function counterpartOf(
  name: string,
  from: InstrumentSettings,
  to: InstrumentSettings,
): Counterpart | undefined {
  const word = name.slice(from.id.length + 1)
  if (name !== `${from.id}.${word}` || !ANY_SPECS.has(word)) return undefined
  const specs = specsOf(to.type)
  const newWord = [word, STAND_INS.get(word)].find((each) => each && specs[each]) ?? word
  const before = specsOf(from.type)[word] ?? ANY_SPECS.get(word)!
  const after = specs[newWord] ?? ANY_SPECS.get(newWord)!
  // 800 Hz stays 800 Hz. Where the unit differs, the knob makes the same movement.
  const convert = (value: number): number =>
    before.unit === after.unit ? fitToRange(after, value) : fromFraction(after, toFraction(before, value))
  return { name: `${to.id}.${newWord}`, convert }
}

/** Puts the lanes that turn one instrument on another. The same pattern if there are none. */
export function moveGestures(pattern: Pattern, from: InstrumentSettings, to: InstrumentSettings): Pattern {
  return changeLanes(pattern, (lane) => (lane.kind === 'control' ? moveLane(lane, from, to) : lane))
}

/** The same lane if it does not turn the first instrument. */
export function moveLane(lane: ControlLane, from: InstrumentSettings, to: InstrumentSettings): ControlLane {
  const counterpart = lane.target.kind === 'channel' && counterpartOf(lane.target.name, from, to)
  return counterpart
    ? convertLane(lane, { kind: 'channel', name: counterpart.name }, counterpart.convert)
    : lane
}

/** Like `moveGestures`, and a script's notes go along too. */
export function moveEverything(pattern: Pattern, from: InstrumentSettings, to: InstrumentSettings): Pattern {
  return changeLanes(moveGestures(pattern, from, to), (lane) =>
    lane.kind === 'notes' && lane.instrument === from.id ? { ...lane, instrument: to.id } : lane,
  )
}

/** For a pattern that leaves its set: only the built-in instruments mean the same everywhere. */
export function onBuiltIns(pattern: Pattern, instruments: Instruments): Pattern {
  return instruments
    .filter(({ id }) => !isBuiltIn(id))
    .reduce((moved, instrument) => moveEverything(moved, instrument, builtInFor(instrument)), pattern)
}

/** A lane whose new place is taken stays where it is. */
function changeLanes(pattern: Pattern, change: (lane: Lane) => Lane): Pattern {
  return pattern.lanes.reduce((changed, lane, index) => {
    const moved = change(lane)
    return findLane(changed, laneKey(moved))
      ? changed
      : { ...changed, lanes: changed.lanes.with(index, moved) }
  }, pattern)
}
