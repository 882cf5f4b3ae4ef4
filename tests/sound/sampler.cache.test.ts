import { expect, test } from 'vitest'
import { CACHE_PAGE_BYTES, CACHE_PAGES } from '../../src/core/sound/kernels/layout'
import { peak } from '../support/audio-analysis'
import { largestDifference, RATE } from './render'
import { on, play, zone } from './sampled'

/** An odd length, so that the last page ends in half a word. */
const noise = (seed: number) =>
  Int16Array.from({ length: 3001 }, (_, frame) => Math.imul(seed + frame * frame, 0x9e3779b1) >> 19)
const zoneOf = (frames: Int16Array | Float32Array, key: number) =>
  zone(
    {},
    { lowKey: key, highKey: key },
    { channels: [frames], sampleRate: RATE, loop: { start: 509, end: 3001 } },
  )

test('a sample of 16 bits sounds as the same in floats, across pages and round its loop', () => {
  const frames = noise(1)
  const [shorts, floats] = [frames, Float32Array.from(frames, (frame) => frame / 32768)].map(
    (each) => play([zoneOf(each, 76)], [on(0, 76)], 0.2).left,
  )
  expect(peak(shorts)).toBeGreaterThan(0.02)
  expect(largestDifference(shorts, floats)).toBeLessThan(1e-6)
})

test('two samples that take each other’s places in the cache sound as they do apart', () => {
  const [first, second] = [zoneOf(noise(2), 69), zoneOf(noise(3), 70)]
  const firstAlone = play([first], [on(0, 69)], 0.2).left
  // Pages are numbered as samples are first played, so this one brings the next round to the same places.
  const pagesLeft = CACHE_PAGES - Math.ceil(first.sample.frames.byteLength / CACHE_PAGE_BYTES)
  play([zoneOf(new Int16Array((pagesLeft * CACHE_PAGE_BYTES) / 2), 69)], [on(0, 69)], 0.01)
  const both = play([first, second], [on(0, 69), on(0, 70)], 0.2).left
  const secondAlone = play([second], [on(0, 70)], 0.2).left
  expect(peak(secondAlone)).toBeGreaterThan(0.02)
  expect(
    largestDifference(
      both,
      firstAlone.map((sample, frame) => sample + secondAlone[frame]),
    ),
  ).toBeLessThan(1e-6)
})
