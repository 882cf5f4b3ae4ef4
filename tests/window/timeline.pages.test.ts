import fc from 'fast-check'
import { expect, test } from 'vitest'
import { emptyControlLane } from '../../src/core/model/pattern/curves'
import { DIRECTIONS, positionAt, travelAt } from '../../src/core/model/pattern/motion'
import { EMPTY_SLOT } from '../../src/core/model/set/slot'
import { beatAt } from '../../src/core/time/clock'
import { alongBeats, pageBars } from '../../src/renderer/timeline/pages'
import { passesIn } from '../../src/renderer/timeline/repeats'
import { neverMoves } from '../../src/renderer/timeline/still'

test('on the bar ruler, each loop shows under the playhead what is heard', () => {
  const loop = { start: 0.5, end: 2.2 }
  const origin = { time: 3, beat: 8, bpm: 97 }
  fc.assert(
    fc.property(
      fc.constantFrom(...DIRECTIONS),
      fc.constantFrom('beats', 'seconds'),
      fc.constantFrom(0.125, 0.75, 1, 3, -1),
      fc.nat(900).map((step) => 3.0013 + step / 100),
      (direction, unit, speed, time) => {
        const motion = { unit, at: 9, travel: 0.4, speed }
        const beat = beatAt(origin, time)
        const travel = travelAt(motion, unit === 'beats' ? beat : time)
        const under = passesIn(
          { start: 8, end: 24 },
          { loop, direction, motion: alongBeats(motion, origin) },
          99,
        )
          .filter(({ place }) => beat >= place.start && beat < place.end)
          .map(({ place, source, mirrored }) => {
            const into = ((beat - place.start) / (place.end - place.start)) * (source.end - source.start)
            return mirrored ? source.end - into : source.start + into
          })
        const isOver = direction === 'oneShot' && (travel < 0 || travel > 1.7)
        expect(under).toEqual(isOver ? [] : [expect.closeTo(positionAt(loop, direction, travel))])
      },
    ),
    { seed: 3, numRuns: 300 },
  )
})

test.each([
  [4, []],
  [4, [[4], [3]]],
  [6, [[12], [4]]],
  [8, [[16, { speed: 0.5 }]]],
  [8, [[16, { direction: 'pingPong' }]]],
  [8, [[9.3, {}, 'seconds']]],
  [32, [[4096]]],
])('a page has %i bars for the loops %j', (bars, loops) => {
  const slots = loops.map(([length, settings, unit = 'beats']) => ({
    ...EMPTY_SLOT,
    ...settings,
    pattern: { unit, length, window: null, lanes: [] },
  }))
  expect(pageBars([EMPTY_SLOT, ...slots], 4, 120)).toBe(bars)
})

test.each([
  ['set once by a song', null, [2], [100], true],
  ['set at the top of each pass', 64, [0, 2], [100, 100], true],
  ['switched in mid-loop', 64, [2], [100], false],
  ['turned', null, [0, 2], [100, 101], false],
  ['just added', 64, [], [], false],
])('whether a lane that is %s never moves', (_, initial, times, values, isStill) => {
  const empty = emptyControlLane({ kind: 'cc', midiChannel: 1, number: 7 }, initial)
  expect(neverMoves({ ...empty, times: Float64Array.from(times), values: Float64Array.from(values) })).toBe(
    isStill,
  )
})
