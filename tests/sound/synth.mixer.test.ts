import { expect, test } from 'vitest'
import { BUILT_IN_IDS } from '../../src/core/model/sound/instruments'
import { METERS } from '../../src/core/model/sound/meters'
import * as audio from '../support/audio-analysis'
import { at, largestDifference, midi, PLAIN, RATE, render, roughness, tone } from './render'

const clave = midi(0, 'drums', 0x99, 75, 127)
const WET = Object.fromEntries(
  BUILT_IN_IDS.flatMap((name) => [
    [`${name}.delay`, 40],
    [`${name}.reverb`, 40],
  ]),
)
const band = (time: number) =>
  BUILT_IN_IDS.map((name, index) => tone(time + index * 0.0133, name, 73.4, 0.2, 0.5))

test('level and pan keep their promises', () => {
  const sound = (values: Record<string, number>) => render([tone(0, 'bass', 110)], 0.2, { values })
  const plain = audio.rms(sound({}).left)
  expect(audio.decibels(audio.rms(sound({ 'bass.level': -12 }).left) / plain)).toBeCloseTo(-12, 3)
  expect(audio.decibels(audio.rms(sound({ 'bass.pan': 100 }).right) / plain)).toBeCloseTo(3.01, 2)
  for (const off of [{ 'bass.pan': 100 }, { 'bass.level': -60 }, { 'bass.dry': 0 }, { 'master.level': -60 }])
    expect(audio.peak(sound(off).left)).toBe(0)
})

test('echoes fall on the beat, on alternate sides, at any tempo', () => {
  const values = { 'drums.dry': 0, 'drums.delay': 100, 'delay.time': 0.72, 'delay.spread': 100 }
  for (const bpm of [90, 120, 150]) {
    const { left, right } = render([at(0, { type: 'tempo', bpm }), clave], 1.2, { values })
    const gap = (0.75 * 60 * RATE) / bpm
    expect([audio.firstSound(left, 1e-9), audio.firstSound(right, 1e-9)]).toEqual([gap, 2 * gap])
  }
})

test('a change of tempo does not click in the echoes', () => {
  const values = { 'keys.delay': 100, 'keys.tine': 0, 'keys.brightness': 0, 'delay.time': 0.25 }
  const { part } = render([tone(0, 'keys', 110), at(0.5, { type: 'tempo', bpm: 97 })], 1, { values })
  expect(roughness(part(0.45, 1))).toBeLessThan(1e-4)
})

test.each([1000, 3000])(
  'a reverb of %i ms decays in that time, with unlike sides of equal level',
  (decay) => {
    const values = { 'drums.dry': 0, 'drums.reverb': 100, 'reverb.decay': decay, 'reverb.tone': 18000 }
    const { part, right } = render([midi(0, 'drums', 0x99, 39, 127)], 1.3, { values })
    const fall = audio.decibels(audio.rms(part(0.4, 0.7)) / audio.rms(part(0.9, 1.2)))
    expect(fall / (60 * (500 / decay))).toBeCloseTo(1, 0.6)
    const [a, b] = [part(0.3, 1), part(0.3, 1, right)]
    const correlation =
      audio.mean(a.map((sample, index) => sample * b[index]!)) / (audio.rms(a) * audio.rms(b))
    expect(Math.abs(correlation)).toBeLessThan(0.2)
    expect(Math.abs(audio.decibels(audio.rms(a) / audio.rms(b)))).toBeLessThan(1.5)
  },
)

test('the limiter holds a far too loud note under its ceiling without distorting it', () => {
  const values = { 'master.level': 6, 'keys.level': 6, 'keys.sustain': 100, 'keys.decay': 100 }
  const limited = render([tone(0, 'keys', 55, 9, 4)], 1, { values })
  const clean = render([tone(0, 'keys', 55, 9, 1)], 1, { values: { ...values, 'master.level': -20 } })
  expect(audio.decibels(audio.peak(limited.left))).toBeCloseTo(-0.3, 1)
  const scale = audio.peak(limited.part(0.7, 1)) / audio.peak(clean.part(0.7, 1))
  const scaled = clean.part(0.7, 1).map((sample) => sample * scale)
  expect(largestDifference(limited.part(0.7, 1), scaled)).toBeLessThan(0.001)
  expect(limited.synth.meters[METERS.indexOf('limiting')]).toBeGreaterThan(0.5)
  expect(clean.synth.meters[METERS.indexOf('limiting')]).toBe(0)
})

test('meters show the output, and only the instruments that sound', () => {
  const { synth, left } = render([tone(0, 'pad', 220, 0.1)], 0.5, { values: { 'master.level': 0 } })
  const meters = Object.fromEntries([
    ...METERS.map((name, index) => [name, synth.meters[index]]),
    ...synth.takeInstrumentPeaks(),
  ])
  const peak = audio.peak(left)
  expect(meters).toEqual({
    left: peak,
    right: peak,
    pad: expect.closeTo(peak, 7),
    input: 0,
    limiting: 0,
    delay: 0,
    reverb: 0,
  })
})

test.each(['delay', 'reverb'])('the meter of the %s shows its return', (name) => {
  const values = { 'master.level': 0, 'pad.dry': 0, [`pad.${name}`]: 100 }
  const { synth, left, right } = render([tone(0, 'pad', 220, 0.1)], 2, { values })
  expect(audio.peak(left)).toBeGreaterThan(0.001)
  expect(synth.meters[METERS.indexOf(name)]).toBeCloseTo(Math.max(audio.peak(left), audio.peak(right)), 5)
})

test('the click is on its sample, higher on the accent, and in no stem', () => {
  const click = (accent: boolean) => [at(0.01, { type: 'click', accent })]
  const pitch = (accent: boolean) => audio.dominantFrequency(render(click(accent), 0.04).left, RATE)
  expect(audio.firstSound(render(click(false), 0.1).left)).toBe(480)
  expect(pitch(true)).toBeGreaterThan(1.2 * pitch(false))
  expect(audio.peak(render(click(true), 0.1, { stem: 'drums' }).left)).toBe(0)
})

test('stems sum to the mix', () => {
  const sum = new Float32Array(RATE)
  for (const stem of BUILT_IN_IDS)
    render(band(0), 1, { values: WET, stem }).left.forEach((sample, index) => (sum[index]! += sample))
  expect(largestDifference(sum, render(band(0), 1, { values: WET }).left)).toBeLessThan(1e-6)
})

test('panic fades voices and tails within 20 ms, and the next note sounds', () => {
  const { part } = render([...band(0), at(0.15, { type: 'silence' }), tone(0.8, 'keys', 220)], 1, {
    values: WET,
  })
  expect(audio.largestStep(part(0.149, 0.2))).toBeLessThanOrEqual(audio.largestStep(part(0.1, 0.15)))
  expect(audio.peak(part(0.17, 0.8))).toBe(0)
  expect(audio.peak(part(0.8, 1))).toBeGreaterThan(0.05)
})

test('after a reset it sounds exactly as a new synthesiser does, whenever it is played', () => {
  const state = { values: { ...PLAIN, ...WET, 'keys.tremolo': 50, 'pad.detune': 20 }, bpm: 100, tuning: null }
  const before = [...band(0), midi(0, 'bass', 0xb0, 7, 10), at(0.2, { type: 'reset', state })]
  const played = (time: number) => [...band(time), midi(time, 'bass', 0x90, 50, 90)]
  const start = 14417
  const used = render([...before, ...played(start / RATE)], 1.4, {
    values: { 'bass.cutoff': 90, 'keys.delay': 90 },
  })
  expect(largestDifference(render(played(0), 1, state).left, used.left.subarray(start))).toBe(0)
})

test('it is not silent between a note and its echo, and is once the tail has gone', () => {
  const values = {
    'drums.delay': 100,
    'delay.time': 2,
    'delay.feedback': 0,
    'drums.reverb': 20,
    'reverb.decay': 300,
  }
  expect(render([clave], 0.9, { values }).synth.isSilent).toBe(false)
  expect(render([clave], 2.5, { values }).synth.isSilent).toBe(true)
})
