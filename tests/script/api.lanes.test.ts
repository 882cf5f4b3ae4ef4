import { expect, test } from 'vitest'
import { bar, cc, highest, lane, notesAt, peak, sentOn, setOf } from '../looper/gesture-lanes'
import { play } from './play'

const CUTOFF = { kind: 'channel', name: 'bass.cutoff' }
const { slots } = setOf([
  bar(notesAt([0]), lane([peak(1), peak(3)], {}, cc(74)), lane([peak(2)], { fade: 0.5 }, CUTOFF)),
])

test('a script reads a slot’s lanes', async () => {
  const script = await play(
    `print(slot(1).lanes.join()); const { fade, takes, trigger } = slot(1).lane('bass.cutoff'); print(fade, takes, trigger)`,
    { slots },
  )
  expect(script.texts()).toEqual(['cc:1:74,bass.cutoff', '0.5 0 null'])
})

test('what it assigns is heard, and is no step to undo', async () => {
  const source = `
    const knob = slot(1).lane('cc:1:74')
    knob.blend = 0.5
    await clock.sleep(4)
    knob.speed = 2
    await clock.sleep(3)
    knob.trigger = { pitch: 36 }`
  const script = await play(source, { slots })
  expect([0, 4].map((start) => highest(sentOn(script, start, start + 3)))).toEqual([
    [2, 120],
    [5, 120],
  ])
  script.until(8)
  expect(script.pattern().lanes[1].settings.trigger).toEqual({ slot: null, pitch: 36 })
  expect(script.engine.live.history.undo).toBeNull()
})

test.each([
  [`slot(1).lane('pad.level')`, `lane: slot 1 has no lane 'pad.level'; it has 'cc:1:74', 'bass.cutoff'`],
  [`slot(1).lane('cc:1:74').vary = 2`, 'lane: vary must be from 0 to 1, not 2'],
  [`slot(1).lane('cc:1:74').fade = NaN`, 'lane: fade must be a number, not NaN'],
  [
    `slot(1).lane('cc:1:74').trigger = { note: 36 }`,
    'lane: trigger must be null, or { slot, pitch }, not an object',
  ],
  [`slot(1).lane('cc:1:74').takes = 0`, 'lane: takes cannot be assigned; choose one with blend'],
  [`pattern_time.new().lanes`, 'pattern_time: only a slot has lanes'],
])('%s is refused', async (source, text) => {
  expect((await play(source, { slots })).errors()).toEqual([{ text: expect.stringContaining(text), line: 1 }])
})
