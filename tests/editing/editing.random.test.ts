import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readExcerpt } from '../../src/core/model/editing/excerpt'
import { editContext } from '../../src/core/model/editing/context'
import { editSelection } from '../../src/core/model/editing/edit-selection'
import { pasteExcerpt } from '../../src/core/model/editing/paste'
import { emptyControlLane, valueAt } from '../../src/core/model/pattern/curves'
import { addNotes, emptyNoteLane, noteAt } from '../../src/core/model/pattern/notes'
import { DEFAULT_LANE_SETTINGS, laneKey } from '../../src/core/model/pattern/pattern'
import { emptySet } from '../../src/core/model/set/set'
import { EMPTY_SLOT } from '../../src/core/model/set/slot'
import { round } from '../support/engine'

const LENGTH = 8
const check = (...args) => fc.assert(fc.property(...args), { seed: 17, numRuns: 200 })
const int = (min, max) => fc.integer({ min, max })
const time = int(0, LENGTH * 100 - 1).map((step) => step / 100)
const times = fc
  .uniqueArray(time, { minLength: 1, maxLength: 30 })
  .map((list) => Float64Array.from(list).sort())

const curve = (number, at, lag = 0) => ({
  ...emptyControlLane({ kind: 'cc', midiChannel: 1, number }, 64),
  times: at.map((each) => each + lag),
  values: at.map((each) => Math.round(each * 100 * number * 37) % 128),
})
const notes = fc.array(
  fc.record({
    time,
    duration: int(1, 100).map((n) => n / 100),
    pitch: int(30, 90),
    velocity: int(1, 127),
    release: int(0, 127),
  }),
  { maxLength: 30 },
)
const patterns = fc.tuple(notes, times, times).map(([played, knob, pair]) => ({
  unit: 'beats',
  length: LENGTH,
  window: null,
  lanes: [
    addNotes(emptyNoteLane(1, null), played),
    curve(75, knob),
    curve(1, pair),
    curve(33, pair, 0.002),
    { kind: 'data', settings: DEFAULT_LANE_SETTINGS, times: knob, events: [...knob.keys()] },
  ],
}))
const selections = fc.tuple(int(0, 31), int(1, 32)).map(([start, length]) => ({
  start: start / 4,
  end: Math.min(LENGTH, (start + length) / 4),
  lanes: ['notes:1', 'cc:1:75', 'cc:1:1', 'data'].map((lane) => ({ lane })),
}))
const contexts = fc
  .constantFrom(0, 0.25, 0.5)
  .map((grid) => editContext(emptySet(), { ...EMPTY_SLOT, quantise: { grid, strength: 1, swing: 0 } }, 120))
const edits = fc.oneof(
  fc.constantFrom('delete', 'duplicate', 'reverse', 'flip').map((kind) => ({ kind })),
  fc.record({ kind: fc.constant('move'), by: int(-16, 16).map((n) => n / 4), semitones: int(-127, 127) }),
  fc.record({ kind: fc.constant('stretch'), factor: fc.constantFrom(1 / 64, 0.5, 0.75, 1.5, 2) }),
  fc.record({ kind: fc.constantFrom('scale', 'velocity'), factor: int(0, 3), offset: int(-1, 1) }),
  fc.record({ kind: fc.constant('lengthen'), by: int(-1, 1) }),
  fc
    .constantFrom('sine', 'square', 'random')
    .map((shape) => ({ kind: 'fill', shape, beats: 1, low: 0, high: 1, seed: 1 })),
)

const notesOf = ({ lanes: [lane] }) =>
  [...lane.times.keys()]
    .map((index) =>
      Object.values(noteAt(lane, index))
        .map((n) => round(n))
        .join(),
    )
    .sort()
/** Between the times that points can have. */
const samples = ({ lanes }, start, end) =>
  Array.from({ length: Math.round((end - start) * 100) }, (_, step) =>
    lanes
      .slice(1, 4)
      .map((lane) => valueAt(lane, start + step / 100 + 0.005))
      .join(),
  )

test('any run of edits leaves a valid pattern, with both bytes of every value', () =>
  check(
    patterns,
    selections,
    fc.array(edits, { maxLength: 6 }),
    contexts,
    (pattern, selection, run, context) => {
      const { pattern: edited } = run.reduce(
        (now, edit) => editSelection(now.pattern, now.selection, edit, context),
        { pattern, selection },
      )
      expect(edited.lanes.map(laneKey)).toEqual(pattern.lanes.map(laneKey))
      for (const lane of edited.lanes) {
        expect(
          lane.times.every((at, index) => at >= (lane.times[index - 1] ?? 0) && at < edited.length),
        ).toBe(true)
        const bytes = [...(lane.values ?? []), ...(lane.pitches ?? []), ...(lane.velocities ?? [])]
        expect(bytes.filter((value) => value !== (value & 127))).toEqual([])
      }
      expect(edited.lanes[2].times.length).toBe(edited.lanes[3].times.length)
    },
  ))

test('an edit in place leaves the curves outside its span alone', () =>
  check(patterns, selections, edits, contexts, (pattern, selection, edit, context) => {
    fc.pre(!['move', 'stretch', 'duplicate'].includes(edit.kind))
    const outside = (each) => [...samples(each, 0, selection.start), ...samples(each, selection.end, LENGTH)]
    expect(outside(editSelection(pattern, selection, edit, context).pattern)).toEqual(outside(pattern))
  }))

test('notes that are moved over others and back are all as they were', () =>
  check(
    patterns,
    selections,
    int(-8, 8),
    int(-12, 12),
    contexts,
    (pattern, selection, beats, semitones, context) => {
      const there = editSelection(pattern, selection, { kind: 'move', by: beats, semitones }, context)
      const back = { kind: 'move', by: selection.start - there.selection.start, semitones: -semitones }
      expect(notesOf(editSelection(there.pattern, there.selection, back, context).pattern)).toEqual(
        notesOf(pattern),
      )
    },
  ))

test('reversing or flipping curves twice changes nothing', () =>
  check(
    patterns,
    selections,
    fc.constantFrom('reverse', 'flip'),
    contexts,
    (pattern, selection, kind, context) => {
      const once = editSelection(pattern, selection, { kind }, context).pattern
      const { start, end } = selection
      if (kind === 'reverse')
        expect(samples(once, start, end)).toEqual(samples(pattern, start, end).reverse())
      expect(samples(editSelection(once, selection, { kind }, context).pattern, 0, LENGTH)).toEqual(
        samples(pattern, 0, LENGTH),
      )
    },
  ))

test('a cut that is pasted back changes nothing', () =>
  check(patterns, selections, contexts, (pattern, selection, context) => {
    const cut = editSelection(pattern, selection, { kind: 'delete' }, context).pattern
    const pasted = pasteExcerpt(
      cut,
      readExcerpt(pattern, selection, context),
      selection.start,
      context,
    ).pattern
    expect(notesOf(pasted)).toEqual(notesOf(pattern))
    expect(samples(pasted, 0, LENGTH)).toEqual(samples(pattern, 0, LENGTH))
    expect(pasted.lanes[4].events).toEqual(pattern.lanes[4].events)
  }))
