import { expect, test } from 'vitest'
import { addNotes, emptyNoteLane } from '../../src/core/model/pattern/notes'
import { slopeTime } from '../../src/renderer/timeline/paint/sweep'
import { pitchNames } from '../../src/renderer/timeline/pitch-names'
import {
  depthOfPitch,
  labelledPitches,
  labelTop,
  pitchAtDepth,
  pitchesOf,
  steadyRows,
} from '../../src/renderer/timeline/scales'

const laneOf = (...pitches) =>
  addNotes(
    emptyNoteLane(10, null),
    pitches.map((pitch, time) => ({ time, pitch, duration: 1, velocity: 100, release: 0 })),
  )

test.each([0.1, 0.5, 2, 20])(
  'every value of a knob that is swept in %f s is reached by a slope',
  (seconds) => {
    // A controller that looks at its knob 100 times a second, and sends only changes.
    const level = (tick) => Math.round(63.5 * (1 - Math.cos((Math.PI * tick) / 100 / seconds))) / 127
    const ticks = Array.from({ length: seconds * 100 }, (_, tick) => tick + 1).filter(
      (tick) => level(tick) !== level(tick - 1),
    )
    const change = (index) => (ticks[index] ? level(ticks[index]) - level(ticks[index] - 1) : 0)
    ticks.forEach((tick, index) => {
      const gap = (tick - (ticks[index - 1] ?? 0)) / 100
      expect(slopeTime('seconds', gap, [change(index - 1), change(index), change(index + 1)])).toBe(
        Math.min(gap, 0.48),
      )
    })
  },
)

test('a square, a ramp’s return and a step of a sequence are jumps', () => {
  expect(slopeTime('beats', 1 / 16, [-0.8, 0.8, -0.8])).toBe(0)
  expect(slopeTime('beats', 1 / 32, [0.03, -0.84, 0.03])).toBe(0)
  expect(slopeTime('beats', 1 / 4, [0.1, 0.1, 0.1])).toBe(0)
})

test('pitches are named as they are heard', () => {
  const names = (destination) =>
    [24, 36, 42, 81].map(pitchNames({ destination, transpose: 2 }, laneOf()).name)
  expect(names({ kind: 'instrument', instrument: 'keys' })).toEqual(['D1', 'D2', 'G♯2', 'B5'])
  expect(names({ kind: 'instrument', instrument: 'drums' })).toEqual([
    'Kick',
    'Kick',
    'Closed hat',
    'Triangle',
  ])
  expect(names({ kind: 'port', port: '', midiChannel: null })).toEqual([
    'C1',
    'Kick',
    'Closed hat',
    'Triangle',
  ])
})

test('a low lane of drums has a named row for each drum, and a tall one for every key', () => {
  const rows = steadyRows()(laneOf(36, 46, 70), 60, true)
  expect(labelledPitches(rows, 60, pitchesOf(rows))).toEqual([70, 46, 42, 38, 36])
  expect(pitchesOf(rows).map((pitch) => pitchAtDepth(rows, depthOfPitch(rows, pitch)))).toEqual(
    pitchesOf(rows),
  )
  expect(pitchesOf(steadyRows()(laneOf(36, 46, 70), 600, true))).toContain(50)
})

test('the names of pitches never overlap, at the edges of a lane either', () => {
  for (let height = 30; height < 200; height++) {
    const rows = steadyRows()(laneOf(29, 36, 43, 48, 53), height, false)
    const tops = labelledPitches(rows, height, pitchesOf(rows)).map((pitch) => labelTop(rows, height, pitch))
    expect(Math.min(...tops.slice(1).map((top, index) => top - tops[index]))).toBeGreaterThanOrEqual(10)
    expect(tops[0]).toBeGreaterThanOrEqual(0)
    expect(tops.at(-1)).toBeLessThanOrEqual(height - 10)
  }
})
