// Every edit of a whole large lane, as a multiple of one pass that copies a column and changes each value.
import type { Selection, SelectionEdit } from '../src/core/model/contract/selection-commands'
import { readExcerpt } from '../src/core/model/editing/excerpt'
import { editContext } from '../src/core/model/editing/context'
import { editSelection } from '../src/core/model/editing/edit-selection'
import { pasteExcerpt } from '../src/core/model/editing/paste'
import { emptyControlLane } from '../src/core/model/pattern/curves'
import { emptyNoteLane } from '../src/core/model/pattern/notes'
import { DEFAULT_LANE_SETTINGS, laneKey, type Lane, type Pattern } from '../src/core/model/pattern/pattern'
import { shapeLane } from '../src/core/model/pattern/shape'
import type { ControlTarget } from '../src/core/model/pattern/target'
import { emptySet } from '../src/core/model/set/set'
import { EMPTY_SLOT } from '../src/core/model/set/slot'

const SIZES = process.argv[2] ? process.argv.slice(2).map(Number) : [250_000, 1_000_000]
/** A note has five columns, and is read, taken out and put back. Its own expression is moved note by note. */
const MOST_PASSES = { plain: 100, withExpression: 500 }
const STEP = 0.25

const quantise = { grid: STEP, strength: 1, swing: 0 }
const context = editContext(emptySet(), { ...EMPTY_SLOT, quantise }, 120)
const column = (count: number, value: (index: number) => number) =>
  new Float64Array(count).map((_, index) => value(index))
const onset = (index: number) => 1 + index * STEP + 0.02 * Math.sin(index)

const notes = (count: number): Lane => ({
  ...emptyNoteLane(1, null),
  times: column(count, onset),
  durations: column(count, (index) => 0.1 + (index % 3) * 0.05),
  pitches: column(count, (index) => 40 + ((index * 7) % 24)),
  velocities: column(count, (index) => 1 + (index % 127)),
  releases: new Float64Array(count),
})
const curve = (target: ControlTarget, count: number, time = onset): Lane => ({
  ...emptyControlLane(target, 0),
  times: column(count, time),
  values: column(count, (index) => (index * 5) % 128),
})
const cc = (number: number): ControlTarget => ({ kind: 'cc', midiChannel: 1, number })

/** Each has `size` events in all. */
const MATERIAL: Record<string, (size: number) => Lane[]> = {
  notes: (size) => [notes(size)],
  'notes with bends': (size) => [
    notes(size / 5),
    curve(
      { kind: 'bend', midiChannel: 1 },
      size * 0.8,
      (index) => onset(index >> 2) + (index % 4) * 0.03 - 0.001,
    ),
  ],
  'notes with key pressure': (size) => [
    notes(size / 2),
    ...Array.from({ length: 24 }, (_, key) =>
      curve(
        { kind: 'polyPressure', midiChannel: 1, number: 40 + ((key * 7) % 24) },
        Math.floor(size / 48),
        (index) => onset(24 * index + key) + 0.05,
      ),
    ),
  ],
  curve: (size) => [curve(cc(75), size)],
  '14-bit curve': (size) => [
    curve(cc(1), size / 2),
    curve(cc(33), size / 2, (index) => onset(index) + 0.001),
  ],
  data: (size) => [
    {
      kind: 'data',
      settings: DEFAULT_LANE_SETTINGS,
      times: column(size, onset),
      events: Array(size).fill(1),
    },
  ],
}

function editsOf(pattern: Pattern): Record<string, () => unknown> {
  const lanes = pattern.lanes.map((lane) => ({ lane: laneKey(lane) }))
  const selection: Selection = { start: 0, end: pattern.length - 4, lanes }
  const edit = (edit: SelectionEdit) => () => editSelection(pattern, selection, edit, context)
  const lane = pattern.lanes[0]!
  return {
    move: edit({ kind: 'move', by: 1, semitones: 0 }),
    delete: edit({ kind: 'delete' }),
    duplicate: edit({ kind: 'duplicate' }),
    'copy and paste': () => pasteExcerpt(pattern, readExcerpt(pattern, selection, context), 1, context),
    stretch: edit({ kind: 'stretch', factor: 2 }),
    reverse: edit({ kind: 'reverse' }),
    ...(lane.kind === 'notes' && {
      transpose: edit({ kind: 'move', by: 0, semitones: 1 }),
      velocity: edit({ kind: 'velocity', factor: 0.5, offset: 0 }),
      lengthen: edit({ kind: 'lengthen', by: 0.1 }),
      quantise: () => shapeLane(pattern, { ...lane }, context),
    }),
    ...(lane.kind === 'control' && {
      scale: edit({ kind: 'scale', factor: 0.5, offset: 0 }),
      fill: edit({ kind: 'fill', shape: 'square', beats: 4, low: 0, high: 1, seed: 0 }),
    }),
  }
}

function onePass(values: Float64Array): Float64Array {
  const raised = new Float64Array(values.length)
  for (let index = 0; index < values.length; index++) raised[index] = values[index]! + 1
  return raised
}

/** The least processor time of a few runs, which other programs disturb less than they do the clock. */
function milliseconds(work: () => unknown, runs: number): number {
  const times = Array.from({ length: runs }, () => {
    const before = process.cpuUsage()
    work()
    const { user, system } = process.cpuUsage(before)
    return (user + system) / 1000
  })
  return Math.min(...times)
}

for (const size of SIZES) {
  const values = column(size, onset)
  const pass = milliseconds(() => Array.from({ length: 10 }, () => onePass(values)), 3) / 10
  console.log(`${size} events. One pass takes ${pass.toFixed(1)} ms. Each edit, in passes and ms:`)
  for (const [name, make] of Object.entries(MATERIAL)) {
    const lanes = make(size)
    const length = 4 * Math.ceil(lanes[0]!.times.at(-1)! / 4) + 8
    const results = Object.entries(editsOf({ unit: 'beats', length, window: null, lanes })).map(
      ([edit, work]) => {
        const taken = milliseconds(work, 2)
        const met =
          taken / pass <=
          MOST_PASSES[lanes[0]!.kind === 'notes' && lanes.length > 1 ? 'withExpression' : 'plain']
        if (!met) process.exitCode = 1
        return `${edit} ${(taken / pass).toFixed(0)}× ${taken.toFixed(0)}${met ? '' : ' MISSED'}`
      },
    )
    console.log(`  ${name}: ${results.join(', ')}`)
  }
}
