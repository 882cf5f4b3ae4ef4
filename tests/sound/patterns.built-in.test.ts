import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { GESTURES } from '../../scripts/patterns/gestures'
import { GROOVES } from '../../scripts/patterns/grooves'
import { Simulation } from '../../src/core/engine/export/simulate'
import { asPlayableSet } from '../../src/core/formats/playable'
import { openPattern } from '../formats/support'
import { decibels, peak, rms } from '../support/audio-analysis'
import { render, tone } from './render'

const BEAT = 0.5
const shipped = (name) => openPattern(readFileSync(`resources/patterns/${name}.knobpattern`))
const range = (count) => [...Array(count).keys()]

/** One pass at 120 BPM. A gesture is heard on a steady note of its instrument. */
async function hear(name) {
  const document = shipped(name)
  const set = asPlayableSet(document)
  const { instrument } = set.slots[0].destination
  const seconds = document.pattern.length * BEAT
  const simulation = await Simulation.create(set, { kind: 'set' })
  const events = simulation.until(seconds)
  simulation.dispose()
  if (name in GESTURES) events.push(tone(0, instrument, instrument === 'bass' ? 64 : 512, 99))
  const { left, right, part } = render(events, seconds + 1, {
    values: { 'bass.envelope': 0, 'keys.sustain': 100 },
  })
  const during = (beat, beats, side = left) => part(beat * BEAT, (beat + beats) * BEAT, side)
  return {
    instrument,
    left,
    right,
    level: (beat, beats, side?) => decibels(rms(during(beat, beats, side))),
    /** The level of the treble, over two cycles of the bass's note. */
    treble: (beat) =>
      decibels(rms(during(beat - 1 / 32, 1 / 16).map((sample, at, all) => sample - (all[at - 1] ?? sample)))),
  }
}
const rises = (values) => values.slice(1).every((value, index) => value > values[index])

test('resources/patterns is what scripts/patterns/write.ts writes', () => {
  const all = { ...GESTURES, ...GROOVES }
  expect(readdirSync('resources/patterns').sort()).toEqual(
    Object.keys(all)
      .map((name) => `${name}.knobpattern`)
      .sort(),
  )
  for (const [name, pattern] of Object.entries(all)) expect(shipped(name)).toMatchObject({ name, pattern })
})

test.each([
  ['Sweep up', [1, 5, 9, 13, 15.5]],
  ['Sweep down', [15.5, 13, 9, 5, 1]],
  ['Sweep up and down', [15.5, 2, 12, 5.5, 8]],
  ['Sweep, rise and drop', [31.5, 12, 20, 26, 30.5]],
  ['Steps, staircase', range(8).map((step) => step / 2 + 0.2)],
])('%s gets brighter over the beats %j', async (name, beats) => {
  const brightness = beats.map((await hear(name)).treble)
  expect(rises(brightness), brightness.join()).toBe(true)
  expect(brightness.at(-1) - brightness[0]).toBeGreaterThan(15)
})

test.each([
  ['Wobble, quarters', [1, 1, 1, 1]],
  ['Wobble, eighths', [2, 2, 2, 2]],
  ['Wobble, triplets', [3, 3, 3, 3]],
  ['Wobble, speeding up', [1, 1, 1, 1, 2, 2, 3, 3]],
])('%s opens and closes so many times in each beat: %j', async (name, rates) => {
  const { treble } = await hear(name)
  for (const [beat, rate] of rates.entries())
    for (const start of range(rate).map((cycle) => beat + cycle / rate))
      expect(treble(start + 0.5 / rate) - treble(start + 1 / rate)).toBeGreaterThan(6)
})

test.each([
  ['Pump, quarters', 1],
  ['Pump, eighths', 0.5],
  ['Pump, half time', 2],
])('%s ducks every %d beats', async (name, period) => {
  const { level } = await hear(name)
  for (let beat = 0; beat < 4; beat += period)
    expect(level(beat + 0.8 * period, period / 8) - level(beat + period / 16, period / 8)).toBeGreaterThan(10)
})

test.each([
  ['Stutter, sixteenths', 1 / 8, 'x.'.repeat(16)],
  ['Stutter, trance gate', 1 / 8, `${'xxx...x.'.repeat(3)}x...x.x.`],
  ['Stutter, last beat', 1 / 12, 'x'.repeat(36) + 'x.'.repeat(6)],
])('%s chops the sound', async (name, step, wanted) => {
  const { level } = await hear(name)
  const levels = range(4 / step).map((index) => level((index + 0.6) * step, 0.35 * step))
  const heard = levels
    .map((each) => Math.max(...levels) - each)
    .map((drop) => (drop < 4 ? 'x' : drop > 20 ? '.' : '?'))
  expect(heard.join('')).toBe(wanted)
})

test('Steps, random jumps on every sixteenth, and Drift never jumps', async () => {
  const jumps = async (name, count) => {
    const { treble } = await hear(name)
    return range(count).map((step) => Math.abs(treble(step / 4 + 0.425) - treble(step / 4 + 0.175)))
  }
  expect(Math.min(...(await jumps('Steps, random', 31)))).toBeGreaterThan(1.5)
  const drift = await jumps('Drift', 126)
  expect(Math.max(...drift)).toBeLessThan(1.5)
  expect(drift.reduce((sum, jump) => sum + jump)).toBeGreaterThan(30)
})

test('Pan, side to side goes from left to right and back', async () => {
  const { level, right } = await hear('Pan, side to side')
  const toLeft = (beat) => level(beat, 0.2) - level(beat, 0.2, right)
  expect(Math.min(toLeft(0.1), -toLeft(1.9), toLeft(3.7))).toBeGreaterThan(10)
})

test('Throw, last beat sends only that beat to the delay', async () => {
  const simulation = await Simulation.create(asPlayableSet(shipped('Throw, last beat')), { kind: 'set' })
  const events = [...simulation.until(5), tone(0.5, 'keys', 512, 0.1), tone(3.55, 'keys', 512, 0.1)]
  simulation.dispose()
  const { part } = render(events, 5, { values: { 'keys.release': 10 } })
  const echoAfter = (time) => decibels(rms(part(time + 0.375, time + 0.475)))
  expect(echoAfter(0.5)).toBeLessThan(-80)
  expect(echoAfter(3.55)).toBeGreaterThan(-40)
})

test.each(Object.keys(GROOVES))('%s is on that instrument, neither faint nor clipped', async (name) => {
  const { instrument, left, level } = await hear(name)
  expect(name.toLowerCase()).toContain(instrument)
  expect(decibels(peak(left))).toBeLessThan(-1.5)
  expect(level(0, 4)).toBeGreaterThan(-32)
})

test.each([
  ['Drums, four on the floor', 36, [0, 1, 2, 3]],
  ['Drums, backbeat', 38, [1, 3, 5, 7, 7.75]],
  ['Drums, half time', 38, [2, 6]],
  ['Drums, shuffle', 42, range(4).flatMap((beat) => [beat, beat + 2 / 3])],
])('%s strikes key %d on its beats', (name, key, beats) => {
  const [{ times, pitches }] = shipped(name).pattern.lanes
  expect([...times.filter((_, index) => pitches[index] === key)]).toEqual(
    beats.map((beat) => expect.closeTo(beat, 2)),
  )
})
