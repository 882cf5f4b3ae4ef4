import { expect, test } from 'vitest'
import { Synth } from '../../src/core/sound/synth'
import * as audio from '../support/audio-analysis'
import { largestDifference, RATE, render, sine, value } from './render'

const UNITY = { 'master.level': 0 }
const levelOf = (frequency: number, values = {}) => {
  const input = sine(frequency, 0.4, RATE, 0.5)
  const { part } = render([], 0.4, { input, values: { ...UNITY, ...values } })
  return audio.decibels(
    audio.strongestPartial(part(0.2, 0.4), RATE).amplitude /
      audio.strongestPartial(input.subarray(9600, 19200), RATE).amplitude,
  )
}

test.each([40, 1000, 15000])('at first the strip leaves %i Hz as it is', (frequency) => {
  expect(Math.abs(levelOf(frequency))).toBeLessThan(0.25)
})

test('the filter cuts and rings, and the drive adds harmonics', () => {
  expect(levelOf(4000, { 'input.cutoff': 500 })).toBeLessThan(-35)
  expect(levelOf(500, { 'input.cutoff': 500, 'input.resonance': 100, 'input.level': -30 })).toBeCloseTo(
    -10,
    0,
  )
  const third = (drive: number) => {
    const { part } = render([], 0.4, { input: sine(300, 0.4, RATE, 0.5), values: { 'input.drive': drive } })
    return audio.strongestPartial(part(0.2, 0.4), RATE, 880, 920).amplitude
  }
  expect(third(0)).toBeLessThan(1e-5)
  expect(third(100)).toBeGreaterThan(0.05)
})

test('it pans, sends, starts on its sample and then falls silent', () => {
  const input = new Float32Array(RATE)
  input.set(sine(440, 0.05, RATE, 0.5).subarray(1), 1000)
  const values = {
    'input.pan': -100,
    'input.delay': 100,
    'delay.time': 0.5,
    'delay.feedback': 0,
    'delay.spread': 0,
  }
  const { left, right, part, synth } = render([], 2, { input, values })
  expect(audio.firstSound(left)).toBe(1000)
  expect(audio.peak(right.subarray(0, RATE / 5))).toBe(0)
  expect(audio.rms(part(0.28, 0.31))).toBeGreaterThan(20 * audio.rms(part(0.2, 0.25)))
  expect(synth.isSilent).toBe(true)
})

test('its sound does not depend on how the render calls are split', () => {
  const input = sine(440, 0.3, RATE, 0.5).fill(0, 3000, 9000)
  const play = (calls: number[]) => render([value(0.02, 'input.drive', 80)], 0.3, { input, calls }).left
  expect(largestDifference(play([Infinity]), play([1, 128, 37]))).toBeLessThan(1e-6)
})

test('a sample that is no number does not stay in the sound', () => {
  const input = sine(440, 0.2, RATE, 0.5).fill(NaN, 100, 110).fill(Infinity, 200, 210)
  expect(audio.peak(render([], 0.2, { input, values: UNITY }).part(0.1, 0.2))).toBeCloseTo(0.5, 1)
})

test('it is not heard until it is opened, and fades when it is closed', () => {
  const synth = new Synth(RATE, { values: UNITY, bpm: 120, tuning: null })
  synth.input.left = synth.input.right = sine(100, 1, RATE, 0.5)
  const [left, right] = [new Float32Array(RATE), new Float32Array(RATE)]
  synth.render(left, right, 0, 4800)
  synth.input.open = true
  synth.render(left, right, 4800, 9720)
  synth.input.open = false
  synth.render(left, right, 9720, RATE)
  expect(audio.firstSound(left)).toBeGreaterThanOrEqual(4800)
  expect(audio.largestStep(left.subarray(9000))).toBeLessThan(0.01)
  expect(synth.isSilent).toBe(true)
})
