import fc from 'fast-check'
import { expect, test } from 'vitest'
import { emptyControlLane, valueAt } from '../../src/core/model/pattern/curves'
import { shapeValue } from '../../src/core/model/pattern/depth'
import { heardCurve } from '../../src/core/model/pattern/heard-curve'
import { DIRECTIONS } from '../../src/core/model/pattern/motion'
import { addNotes, emptyNoteLane } from '../../src/core/model/pattern/notes'
import { laneKey } from '../../src/core/model/pattern/pattern'
import { followLane, onsetsIn, trace } from '../../src/renderer/timeline/trace'
import { lastByte, looping, onsets } from '../looper/playing'

const peakAt = (middle) => {
  const times = Float64Array.from({ length: 40 }, (_, step) => step / 40)
  return { times, values: times.map((time) => Math.round(20 + 100 * Math.exp(-60 * (time - middle) ** 2))) }
}
const EMPTY = emptyControlLane({ kind: 'cc', midiChannel: 1, number: 74 }, 20)
const patternOf = (...lanes) => ({ unit: 'seconds', length: 1, window: null, lanes })

test('a gesture is drawn as the engine plays it, pass after pass', async () => {
  const gestures = fc.record({
    depth: fc.constantFrom(1, 0.5),
    speed: fc.constantFrom(1, 0.5, 3),
    fade: fc.constantFrom(0, 0.3),
    blend: fc.constantFrom(0, 0.5, 2),
    vary: fc.constantFrom(0, 1),
  })
  await fc.assert(
    fc.asyncProperty(gestures, fc.constantFrom(...DIRECTIONS), async (gesture, direction) => {
      const settings = { ...EMPTY.settings, ...gesture }
      const lane = { ...EMPTY, ...peakAt(0.3), takes: [peakAt(0.7), peakAt(0.5)], settings }
      const pattern = patternOf(lane)
      const sim = await looping(pattern, { direction })
      const start = sim.engine.slot(1).status.laneStarts[laneKey(lane)]
      const { slots, instruments, seed } = sim.engine.set
      const reading = (pass) => {
        const curve = heardCurve(pattern, lane, { ...slots[0], bpm: 120, instruments, seed }, pass)
        return (position) => shapeValue(curve, valueAt(curve, position), instruments)
      }
      const end = direction === 'oneShot' ? 1 : 4
      const drawn = trace(
        lane,
        { start: 0, end },
        97,
        followLane(pattern, lane, direction, reading, () => start),
      )
      const heard = sim.heard(0, end)
      for (let pixel = 0; pixel < 97; pixel++) {
        const time = ((pixel + 0.5003) * end) / 97
        const sent = heard.findLast(([at]) => at <= time)
        expect(Math.round(valueAt(drawn, time)), `at ${time}`).toBe(lastByte(sent))
      }
    }),
    { seed: 5, numRuns: 25 },
  )
})

test.each(DIRECTIONS)(
  'the notes that trigger a gesture are foreseen in a loop that plays %s',
  async (direction) => {
    const notes = [0, 0.3, 0.7].map((time) => ({ time, pitch: 36, duration: 0.1, velocity: 99, release: 0 }))
    const lane = addNotes(emptyNoteLane(1, null), notes)
    const sim = await looping(patternOf(lane), { direction, speed: 2 })
    const course = { loop: { start: 0, end: 1 }, direction, motion: sim.engine.slot(1).status.motion }
    const view = { start: 0.12, end: 1.9 }
    const played = onsets(sim.heard(view.start, view.end))
    expect(onsetsIn(view, lane, course, 36)).toEqual(played.map((time) => expect.closeTo(time)))
    expect(onsetsIn(view, lane, course, 38)).toEqual([])
  },
)
