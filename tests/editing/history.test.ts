import { describe, expect, it } from 'vitest'
import { editContext } from '../../src/core/model/editing/context'
import { editSelection } from '../../src/core/model/editing/edit-selection'
import { emptyNoteLane, mapColumns } from '../../src/core/model/pattern/notes'
import { DEFAULT_MAPPING_OPTIONS } from '../../src/core/model/set/mapping'
import { emptySet } from '../../src/core/model/set/set'
import { EMPTY_SLOT } from '../../src/core/model/set/slot'
import { SetStore } from '../../src/core/model/set/store'
import { LIMITS } from '../../src/core/util/limits'
import { notes, patternOf, setWith } from '../desktop/sets'
import { simulate } from '../support/engine'

const NOTES = 1000
const COLUMN_BYTES = 8 * NOTES

function newStore(historyBytes?) {
  const store = new SetStore(emptySet(), () => 0, historyBytes)
  const notices = []
  store.forgot.listen((text) => notices.push(text))
  const step = (direction) => store.takeStep(direction, store.nextStep(direction), () => null)
  const undoAll = () => {
    let steps = 0
    for (; store.labels.undo; steps++) step('undo')
    return steps
  }
  return { store, notices, step, undoAll }
}

function newPattern(notes = NOTES) {
  const lane = mapColumns(emptyNoteLane(1, null), () => new Float64Array(notes).fill(60))
  return {
    unit: 'beats',
    length: notes,
    window: null,
    lanes: [{ ...lane, times: lane.times.map((_, index) => index) }],
  }
}

const put = (store, pattern) => store.edit('Edit', { loops: { 1: { pattern } } })

describe('the size of the history', () => {
  it('is bounded, and a notice says once how far back Undo goes', () => {
    const { store, notices, undoAll } = newStore(16 * COLUMN_BYTES)
    const patterns = Array.from({ length: 10 }, () => newPattern())
    for (const pattern of patterns) put(store, pattern)
    expect(notices).toEqual([expect.stringContaining('only 3 steps')])
    expect(undoAll()).toBe(3)
    expect(store.loop(1).pattern).toBe(patterns[6])
  })

  it('counts a column once, however many steps share it', () => {
    const { store, notices, undoAll } = newStore(10 * COLUMN_BYTES)
    put(store, newPattern())
    const selection = { start: 0, end: NOTES, lanes: [{ lane: 'notes:1' }] }
    const context = editContext(store.set, EMPTY_SLOT, 120)
    for (let count = 0; count < 10; count++)
      put(
        store,
        editSelection(store.loop(1).pattern, selection, { kind: 'move', by: 0, semitones: 1 }, context)
          .pattern,
      )
    expect(notices).toEqual([])
    expect(undoAll()).toBe(11)
  })

  it('always has room for the latest step', () => {
    const { store, step } = newStore(1)
    const pattern = newPattern()
    put(store, pattern)
    put(store, null)
    step('undo')
    expect(store.loop(1).pattern).toBe(pattern)
  })

  it('has room for 200 overdubs of a lane of 10,000 notes', () => {
    const { store, notices, undoAll } = newStore()
    const [lane] = newPattern(10_000).lanes
    for (let pass = 0; pass < 205; pass++)
      put(store, { ...newPattern(1), lanes: [mapColumns(lane, (column) => column.slice())] })
    expect(notices).toEqual([])
    expect(undoAll()).toBe(200)
  })
})

describe('a change outside the history', () => {
  const mapping = (number, automatic = true) => ({
    ...DEFAULT_MAPPING_OPTIONS,
    source: { kind: 'cc', number },
    target: { kind: 'knob', number },
    automatic,
  })
  function withAssignedKnobs() {
    const made = newStore()
    for (const number of [1, 2])
      made.store.edit(`Assign ${number}`, {
        fields: { mappings: [...made.store.set.mappings, mapping(number)] },
      })
    return {
      ...made,
      change: (change) => made.store.update({ fields: { mappings: change(made.store.set.mappings) } }),
    }
  }

  it('that adds a mapping stays, while the assigning of others is undone and redone', () => {
    const { store, step, undoAll, change } = withAssignedKnobs()
    change((mappings) => [...mappings, mapping(3, false)])
    expect(undoAll()).toBe(2)
    expect(store.set.mappings).toEqual([mapping(3, false)])
    step('redo')
    expect(store.set.mappings).toEqual([mapping(1), mapping(3, false)])
  })

  it('that corrects an assigned knob leaves Undo able to free it', () => {
    const { store, step, change } = withAssignedKnobs()
    change((mappings) => mappings.map((each) => ({ ...each, source: { ...each.source, kind: 'cc14' } })))
    step('undo')
    expect(store.set.mappings).toMatchObject([{ source: { kind: 'cc14', number: 1 } }])
  })

  it('that replaces an assigned knob with a learned one takes away only that step', () => {
    const { store, undoAll, change } = withAssignedKnobs()
    change((mappings) => mappings.with(0, mapping(1, false)))
    expect(undoAll()).toBe(1)
    expect(store.set.mappings).toEqual([mapping(1, false)])
  })

  it.each([
    [90, 120],
    [100, 100],
  ])('of a tempo of 90 to %i leaves it at %i after Undo', (tempo, undone) => {
    const { store, undoAll } = newStore()
    store.edit('Set tempo', { fields: { tempo: 90 } })
    store.update({ fields: { tempo } })
    undoAll()
    expect(store.set.tempo).toBe(undone)
  })

  it('that fills the set makes Undo wait for room, since a larger set could not be saved', () => {
    const { store, step } = newStore()
    put(store, newPattern())
    put(store, null)
    store.update({ fields: { performances: [{ id: 1, times: { length: LIMITS.events } }] } })
    expect(() => step('undo')).toThrow('past its limit')
    store.update({ fields: { performances: [] } })
    step('undo')
    expect(store.loop(1).pattern.length).toBe(NOTES)
  })
})

it('deleting one note of a million, ten times, tells the musician how far Undo goes', async () => {
  const pattern = patternOf(1e5, notes(1e6, 1e5))
  const { engine, at } = await simulate(setWith([{ pattern }]))
  for (let time = 0; time < 10; time++) {
    const selection = { start: time * 100, end: time * 100 + 0.05, lanes: [{ lane: 'notes:1' }] }
    at(time, { type: 'selection.edit', selection, edit: { kind: 'delete' } })
  }
  expect(engine.takeUpdate().notices).toEqual([
    { level: 'warning', text: expect.stringMatching(/Undo goes back only \d steps/) },
  ])
})
