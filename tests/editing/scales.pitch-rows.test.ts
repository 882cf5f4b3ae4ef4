import { expect, test } from 'vitest'
import { addNotes, emptyNoteLane } from '../../src/core/model/pattern/notes'
import { kitOf } from '../../src/renderer/timeline/kit'
import {
  yOfPitch,
  labelledPitches,
  labelTop,
  pitchAtY,
  pitchesOf,
  steadyRows,
} from '../../src/renderer/timeline/scales'

const laneOf = (...pitches) =>
  addNotes(
    emptyNoteLane(10, null),
    pitches.map((pitch, time) => ({ time, pitch, duration: 1, velocity: 100, release: 0 })),
  )

test('a low lane of drums has a named row for each drum, and a tall one for every key', () => {
  const rows = steadyRows()(laneOf(36, 46, 70), 60, kitOf(undefined))
  expect(labelledPitches(rows, 60, pitchesOf(rows))).toEqual([70, 46, 42, 38, 36])
  expect(pitchesOf(rows).map((pitch) => pitchAtY(rows, yOfPitch(rows, pitch)))).toEqual(pitchesOf(rows))
  expect(pitchesOf(steadyRows()(laneOf(36, 46, 70), 600, kitOf(undefined)))).toContain(50)
})

test('the names of pitches never overlap, at the edges of a lane either', () => {
  for (let height = 30; height < 200; height++) {
    const rows = steadyRows()(laneOf(29, 36, 43, 48, 53), height)
    const tops = labelledPitches(rows, height, pitchesOf(rows)).map((pitch) => labelTop(rows, height, pitch))
    expect(Math.min(...tops.slice(1).map((top, index) => top - tops[index]))).toBeGreaterThanOrEqual(10)
    expect(tops[0]).toBeGreaterThanOrEqual(0)
    expect(tops.at(-1)).toBeLessThanOrEqual(height - 10)
  }
})
