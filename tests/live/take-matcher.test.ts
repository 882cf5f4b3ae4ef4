import { beforeEach, expect, test, vi } from 'vitest'
import { matchCurves } from '../../src/core/model/pattern/match'
import { EMPTY_CLIP } from '../../src/core/model/set/clips'
import { TakeMatcher } from '../../src/main/live/engine/take-matcher'
import { bar, cc, lane, notesAt, peak, playing, sentOn } from '../looper/gesture-lanes'

vi.mock('../../src/core/model/pattern/match', { spy: true })

const matches = () => vi.mocked(matchCurves).mock.calls.length
const takes = (settings?, target?) => lane([peak(1), peak(2), peak(3)], settings, target)
const turn = (sim, time, settings) =>
  sim.at(time, { type: 'lane.update', slot: 1, lane: 'cc:1:74', settings })

/** Each match takes `seconds`. `rooms` lists how many matches had been done whenever room was made. */
function matcherFor({ engine }, seconds = 0) {
  const rooms = []
  const matcher = new TakeMatcher({ now: () => matches() * seconds, makeRoom: () => rooms.push(matches()) })
  return { rooms, work: () => matcher.work(engine.set) }
}

beforeEach(() => void vi.mocked(matchCurves).mockClear())

test.each([
  [{}, {}],
  [{ direction: 'pingPong' }, {}],
  [{ direction: 'reverse', closeSeam: true }, { smoothing: 0.3 }],
  [{ closeSeam: true }, { trigger: { slot: null, pitch: null } }],
  [{}, { length: 3.5 }],
])('with %j and %j, blending and varying find every match done', async (slot, settings) => {
  const sim = await playing([{ pattern: bar(takes(settings), notesAt([0])), ...slot }])
  const { rooms, work } = matcherFor(sim)
  expect([work(), rooms, matches()]).toEqual([false, [0], 2])
  turn(sim, 1, { blend: 0.5 })
  turn(sim, 5, { blend: 1.5 })
  turn(sim, 9, { vary: 1 })
  expect(sentOn(sim, 9, 40).length).toBeGreaterThan(100)
  expect(matches()).toBe(2)
})

test('a clip that is not playing is matched too', async () => {
  const otherClips = { 2: { ...EMPTY_CLIP, pattern: bar(takes()) } }
  const sim = await playing([{ pattern: bar(notesAt([0])), otherClips }])
  matcherFor(sim).work()
  expect(matches()).toBe(2)
})

test('slow matches are done one at a time, each with room of its own', async () => {
  const { rooms, work } = matcherFor(await playing([bar(takes(), takes({}, cc(71)))]), 0.01)
  expect([work(), work(), work(), work(), work()]).toEqual([true, true, true, false, false])
  expect(rooms).toEqual([0, 1, 2, 3])
})

test('no room is made for a lane without takes, or while a setting is turned', async () => {
  const sim = await playing([bar(takes(), lane([peak(1)], {}, cc(71)))])
  const { rooms, work } = matcherFor(sim)
  work()
  for (const settings of [{ depth: 0.5 }, { blend: 0.2 }, { speed: 2 }, { fade: 0.1 }]) {
    turn(sim, 1, settings)
    work()
  }
  expect(rooms).toEqual([0])
})

test('a copy that is shaped otherwise costs nothing more, however often the set changes', async () => {
  const pattern = bar(takes())
  const otherClips = { 1: { ...EMPTY_CLIP, pattern, closeSeam: true } }
  const sim = await playing([{ pattern, clip: 2, otherClips }])
  const { rooms, work } = matcherFor(sim)
  for (const blend of [0, 0.2, 1.4]) {
    turn(sim, 1, { blend })
    work()
  }
  expect([rooms, matches()]).toEqual([[0], 2])
})

test('two slots that blend the same takes, one forward and one to and fro, match them once each', async () => {
  const pattern = bar(takes({ blend: 0.5 }))
  const sim = await playing([pattern, { pattern, direction: 'pingPong' }])
  sim.until(40)
  expect(matches()).toBe(2)
})
