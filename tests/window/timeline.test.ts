import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { DIRECTIONS, positionAt } from '../../src/core/model/pattern/motion'
import { addNotes, emptyNoteLane } from '../../src/core/model/pattern/notes'
import { spanLength } from '../../src/core/model/pattern/pattern'
import { shapeLane } from '../../src/core/model/pattern/shape'
import { noteBeyond, noteUnder, storedTime } from '../../src/renderer/timeline/edit/note-search'
import { gridFor, linesIn } from '../../src/renderer/timeline/grid'
import { columnEdges, columnExtremes } from '../../src/renderer/timeline/paint/columns'
import { runsOf } from '../../src/renderer/timeline/paint/runs'
import { positionAmongRepeats, repeatsIn } from '../../src/renderer/timeline/repeats'
import { yOfPitch, pitchAtY, pitchRows } from '../../src/renderer/timeline/scales'
import { ScriptHistory } from '../../src/renderer/timeline/script-history'
import { spansCrossed } from '../../src/renderer/timeline/spans'

const SEEDED = { seed: 7, numRuns: 200 }
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true })

function notes(...list: [time: number, pitch: number, duration?: number][]) {
  return addNotes(
    emptyNoteLane(1, null),
    list.map(([time, pitch, duration = 0.25]) => ({ time, pitch, duration, velocity: 100, release: 0 })),
  )
}

describe('a lane that is shorter than its slot', () => {
  const loop = { start: 1, end: 2.5 }

  test('is drawn again until the longest loop ends, as far as it is in view', () => {
    const repeats = { loop, until: 5, direction: 'forward' } as const
    expect(repeatsIn({ start: 3, end: 9 }, repeats, 100)).toEqual([
      { pass: 1, place: { start: 3, end: 4 }, source: { start: 1.5, end: 2.5 }, mirrored: false },
      { pass: 2, place: { start: 4, end: 5 }, source: { start: 1, end: 2 }, mirrored: false },
    ])
    expect(repeatsIn({ start: 0, end: 2.5 }, repeats, 100)).toEqual([])
    expect(repeatsIn({ start: 0, end: 9 }, { ...repeats, until: loop.end }, 100)).toEqual([])
    expect(repeatsIn({ start: 0, end: 9 }, repeats, 1)).toEqual([])
  })

  test('shows under its playhead what is heard, in every direction', () => {
    const ends = fc.integer({ min: 10, max: 60 }).map((quarters) => quarters / 4)
    const travels = fc.nat(4000).map((step) => step / 40 + 0.001)
    fc.assert(
      fc.property(fc.constantFrom(...DIRECTIONS), ends, travels, (direction, until, travel) => {
        const repeats = { loop, until, direction }
        const shownAt = positionAmongRepeats(repeats, travel)
        const first = { place: loop, source: loop, mirrored: false }
        const { place, source, mirrored } = [first, ...repeatsIn({ start: 0, end: 20 }, repeats, 100)].find(
          ({ place }) => shownAt >= place.start && shownAt < place.end,
        )!
        const into = shownAt - place.start
        expect(mirrored ? source.end - into : source.start + into).toBeCloseTo(
          positionAt(loop, direction, travel),
        )
      }),
      SEEDED,
    )
  })
})

describe('a zoomed-out curve', () => {
  test('keeps a peak and a dip of one event among 100,000', () => {
    const times = new Float64Array(100_000).map((_, index) => index / 1000)
    const values = new Float64Array(100_000).fill(64)
    values[31_337] = 127
    values[77_001] = 0
    const { lows, highs } = columnExtremes(values, columnEdges(times, { start: 0, end: 100 }, 100), 64)
    expect([highs.indexOf(127), highs.lastIndexOf(127), lows.indexOf(0)]).toEqual([31, 31, 77])
  })

  test('has the true extremes in every column', () => {
    fc.assert(
      fc.property(
        fc.array(fc.integer(), { minLength: 1, maxLength: 400, size: 'max' }),
        fc.integer({ min: 1, max: 30 }),
        (list, count) => {
          const edges = columnEdges(Float64Array.from(list.keys()), { start: 0, end: list.length }, count)
          const held = Array.from({ length: count }, (_, column) =>
            [0, ...list].slice(edges[column], edges[column + 1]! + 1),
          )
          const { lows, highs } = columnExtremes(Float64Array.from(list), edges, 0)
          expect([...lows]).toEqual(held.map((values) => Math.min(...values)))
          expect([...highs]).toEqual(held.map((values) => Math.max(...values)))
        },
      ),
      SEEDED,
    )
  })

  test('holds its value through columns without events', () => {
    const edges = columnEdges(Float64Array.of(1.5), { start: 0, end: 4 }, 4)
    const { lows, highs } = columnExtremes(Float64Array.of(9), edges, 2)
    expect([[...lows], [...highs]]).toEqual([
      [2, 2, 9, 9],
      [2, 9, 9, 9],
    ])
  })
})

test('columns begin at the right events, however unevenly those lie', () => {
  fc.assert(
    fc.property(fc.array(between(0, 10), { maxLength: 300, size: 'max' }), (list) => {
      const times = Float64Array.from(list).sort()
      const expected = Array.from(
        { length: 33 },
        (_, edge) => list.filter((time) => time < 1 + edge / 4).length,
      )
      expect([...columnEdges(times, { start: 1, end: 9 }, 32)]).toEqual(expected)
    }),
    SEEDED,
  )
})

test('zoomed out, notes join only across gaps too small to see', () => {
  const lane = notes([0, 60, 1], [0.5, 72], [1.25, 60, 1], [4, 60])
  expect([...runsOf(lane, 0.5).durations]).toEqual([2.25, 0.25, 0.25])
  expect([...runsOf(lane, 2).durations]).toEqual([4.25, 0.25])
  expect([...runsOf(lane, 2).pitches]).toEqual([60, 72])
})

describe('the grid', () => {
  test('has a line on every numbered one, and never crowds, at any zoom and signature', () => {
    const bars = fc.constantFrom(4, 3, 3.5, 1.25, 5, 0.125)
    fc.assert(
      fc.property(fc.constantFrom('beats', 'seconds'), bars, between(-12, 16), (unit, bar, zoom) => {
        const pixels = 2 ** zoom
        const { step, major } = gridFor(unit, bar, 0, pixels)
        expect(major / step).toBeCloseTo(Math.round(major / step), 6)
        expect(step * pixels).toBeGreaterThan(10)
        expect(linesIn({ start: 0, end: 1000 / pixels }, 0, step).length).toBeLessThan(100)
      }),
      SEEDED,
    )
  })

  test('counts from the loop’s start', () => {
    expect(linesIn({ start: 0, end: 9 }, 5, 4)).toEqual([1, 5])
  })
})

describe('the span of a hand', () => {
  test('splits at the loop’s end', () => {
    expect(spansCrossed({ start: 2, end: 6 }, 'forward', 3, 5)).toEqual([
      { start: 5, end: 6 },
      { start: 2, end: 3 },
    ])
  })

  test('covers where the playhead has been, in every direction', () => {
    const loop = { start: 1, end: 5 }
    fc.assert(
      fc.property(
        fc.constantFrom(...DIRECTIONS),
        between(0, 30),
        between(0.01, 9),
        (direction, since, held) => {
          const spans = spansCrossed(loop, direction, since, since + held)
          const recent = positionAt(loop, direction, since + held - Math.min(held, 4) / 2)
          expect(spans.reduce((sum, span) => sum + spanLength(span), 0)).toBeCloseTo(Math.min(held, 4))
          expect(spans.some(({ start, end }) => recent >= start - 1e-9 && recent <= end + 1e-9)).toBe(true)
        },
      ),
      SEEDED,
    )
  })
})

describe('finding notes', () => {
  test('each pitch is picked where it is drawn', () => {
    const rows = pitchRows(notes([0, 21], [1, 108]))
    for (let pitch = 21; pitch <= 108; pitch++) expect(pitchAtY(rows, yOfPitch(rows, pitch))).toBe(pitch)
  })

  test('the pointer finds a long note behind later ones, and nothing in a gap', () => {
    const lane = notes([0, 48, 4], [1, 60], [2, 60])
    const slack = { time: 0.01, pitch: 0.6 }
    expect(noteUnder(lane, 3, 48.3, slack)?.time).toBe(0)
    expect(noteUnder(lane, 1.5, 60, slack)).toBeUndefined()
  })

  test('the keys visit every note of a chord, both ways', () => {
    const lane = notes([0, 67], [0, 60], [0, 64], [1, 50])
    const walk = (time: number, direction: number) => {
      const pitches = []
      for (
        let note = noteBeyond(lane, time, 0, direction);
        note;
        note = noteBeyond(lane, note.time, note.pitch, direction)
      )
        pitches.push(note.pitch)
      return pitches
    }
    expect([walk(-1, 1), walk(9, -1)]).toEqual([
      [60, 64, 67, 50],
      [50, 67, 64, 60],
    ])
  })

  test('a quantised note leads back to the take, across the loop’s end too', () => {
    const lane = notes([1.06, 60], [3.97, 60])
    const pattern = { unit: 'beats', length: 4, window: null, lanes: [lane] }
    const heard = shapeLane(pattern, lane, { quantise: { grid: 0.25, strength: 1, swing: 0 } })
    const stored = [0.1, 1.1].map((time) =>
      storedTime(lane, noteUnder(heard, time, 60, { time: 0, pitch: 1 })!, 4),
    )
    expect(stored).toEqual([3.97, 1.06])
  })
})

test('the script’s roll shows notes and slides, and forgets old ones', () => {
  const history = new ScriptHistory()
  for (let time = 0; time < 600; time += 0.25) {
    const stamp = { time, beat: time * 2, from: 'script' } as const
    history.add({ ...stamp, type: 'note', instrument: 'bass', frequency: 440, amplitude: 0.5, duration: 0.1 })
    history.add({ ...stamp, type: 'value', channel: 'bass.cutoff', value: 100 + time })
  }
  const [noteLane, curve] = history.lanesAt(600)
  expect(noteLane).toMatchObject({ kind: 'notes', instrument: 'bass' })
  expect(curve!.times.at(-1)).toBeCloseTo(599.75, 6)
  expect(curve!.times[0]).toBeGreaterThan(560)
  expect(curve!.times[0]).toBeLessThan(592)
})
