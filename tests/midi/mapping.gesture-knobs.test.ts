import { expect, test } from 'vitest'
import { DEFAULT_MAPPING_OPTIONS } from '../../src/core/model/set/mapping'
import { bar, cc, drawn, lane, largestStep, peak, playing, sentOn } from '../looper/gesture-lanes'
import { byte, perform } from '../looper/playing'

const wave = (phase) => drawn((time) => 64 - 40 * Math.cos((Math.PI * (time + phase)) / 2))
const mapped = (target, kind = 'cc') => ({
  ...DEFAULT_MAPPING_OPTIONS,
  takeover: 'jump',
  source: { port: null, midiChannel: 1, kind, number: 20, encoding: 'absolute' },
  target,
})
const settingsOf = (sim, index = 0) => sim.pattern().lanes[index].settings
const turn = (start, from, to) =>
  Array.from({ length: Math.abs(to - from) + 1 }, (_, step) => [
    start + step / 50,
    `B0 14 ${byte(from + step * Math.sign(to - from))}`,
  ])

test.each([
  ['depth', 64, 0, 0],
  ['offset', 64, 127, 1],
  ['speed', 64, 85, 2],
  ['fade', 0, 127, 1],
  ['blend', 0, 127, 2],
  ['vary', 0, 127, 1],
])('a knob turns a lane’s %s smoothly, as one step to undo', async (action, from, to, end) => {
  const target = { kind: 'lane', slot: 1, lane: 'cc:1:74', action }
  const sim = await playing([bar(lane([wave(0), wave(0.5), wave(1)]))], { mappings: [mapped(target)] })
  const before = settingsOf(sim)
  perform(sim, turn(21, from, to))
  expect(settingsOf(sim)[action]).toBe(end)
  expect(largestStep(sentOn(sim, 20, 32))).toBeLessThanOrEqual(4)
  sim.at(32, 'undo')
  expect(settingsOf(sim)).toEqual(before)
  expect(sim.engine.live.history.undo).toBeNull()
})

test('a spare knob shapes the looping knob that was last touched', async () => {
  const pattern = bar(lane([wave(0)]), lane([wave(1)], {}, cc(71)))
  const sim = await playing([pattern], { mappings: [mapped({ kind: 'global', action: 'gestureDepth' })] })
  perform(sim, [
    [1, 'B0 4A 40'],
    [1.5, 'B0 07 40'],
    [2, 'B0 14 00'],
    [4, 'B0 47 40'],
    [5, 'B0 14 7F'],
  ])
  expect([0, 1].map((index) => settingsOf(sim, index).depth)).toEqual([0, 2])
  expect(sim.engine.live.turning.inHand).toEqual({ slot: 1, lane: 'cc:1:71' })
})

test('a pad steps back through the takes, and round', async () => {
  const mappings = [mapped({ kind: 'global', action: 'earlierTake' }, 'note')]
  const sim = await playing([bar(lane([peak(1), peak(2), peak(3)], { blend: 0.4 }))], { mappings })
  const blends = [1, 2, 3].map(
    (time) =>
      settingsOf(
        perform(sim, [
          [time, '90 14 7F'],
          [time + 0.1, '80 14 00'],
        ]),
      ).blend,
  )
  expect(blends).toEqual([1, 2, 0])
})

test('one press makes the last knob vary, and says so if no knob loops', async () => {
  expect(
    settingsOf(perform(await playing([bar(lane([peak(1), peak(3)]))]), [[1, 'gesture.vary']])).vary,
  ).toBe(1)
  const silent = await playing([])
  expect(() => silent.at(1, 'gesture.vary')).toThrow('No knob is looping.')
})
