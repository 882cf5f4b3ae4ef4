import {
  DEFAULT_LANE_SETTINGS,
  type ControlLane,
  type NoteLane,
  type Pattern,
} from '../../src/core/model/pattern/pattern'
import { emptySet, type KnobSet } from '../../src/core/model/set/set'
import { EMPTY_SLOT, type SlotData } from '../../src/core/model/set/slot'

const column = (length: number, value: (index: number) => number) =>
  Float64Array.from({ length }, (_, index) => value(index))

/** CC 74, at uneven times as a hand would play it. */
export function sweep(events: number, length: number): ControlLane {
  return {
    kind: 'control',
    takes: [],
    settings: DEFAULT_LANE_SETTINGS,
    target: { kind: 'cc', midiChannel: 1, number: 74 },
    initial: null,
    times: column(events, (index) => ((index + Math.sin(index) ** 2 / 2) * length) / events),
    values: column(events, (index) => index % 128),
  }
}

/** Evenly spaced notes, each lasting `share` of its step. */
export function notes(count: number, length: number, share = 0.5): NoteLane {
  return {
    kind: 'notes',
    settings: DEFAULT_LANE_SETTINGS,
    midiChannel: 1,
    instrument: null,
    times: column(count, (index) => (index * length) / count),
    durations: column(count, () => (share * length) / count),
    pitches: column(count, (index) => 60 + (index % 12)),
    velocities: column(count, () => 100),
    releases: column(count, () => 0),
  }
}

export function patternOf(length: number, ...lanes: Pattern['lanes']): Pattern {
  return { unit: 'seconds', length, window: null, lanes }
}

export function setWith(slots: Partial<SlotData>[], fields: Partial<KnobSet> = {}): KnobSet {
  const set = emptySet()
  return { ...set, ...fields, slots: set.slots.map((_, index) => ({ ...EMPTY_SLOT, ...slots[index] })) }
}

/** A slot with a hundred events a second, a fifth of them notes. */
export function longTake(events: number): Partial<SlotData> {
  const length = events / 100
  return { pattern: patternOf(length, notes(events / 5, length), sweep((events * 4) / 5, length)) }
}
