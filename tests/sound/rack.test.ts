import { describe, expect, test } from 'vitest'
import { BUILT_IN_IDS } from '../../src/core/model/sound/instruments'
import { asChannels, presetsOf } from '../../src/core/model/sound/presets'
import { LiveRenderer } from '../../src/core/sound/live/live-renderer'
import { Synth } from '../../src/core/sound/synth'
import { decibels, peak, rms } from '../support/audio-analysis'
import { at, largestDifference, midi, PLAIN, RATE, render, roughness, sine, tone, value } from './render'

const SUB = { id: 'sub', type: 'bass' } as const
const change = (time, ...instruments) => at(time, { type: 'instruments', instruments }, 'engine')
const MELLOW = { 'sub.cutoff': 200, 'sub.envelope': 0, 'sub.drive': 0, 'pad.cutoff': 300 }
const withSub = { instruments: [SUB], values: MELLOW }

test.each(BUILT_IN_IDS)('an added %s sounds exactly as the built-in one, by its own channels', (type) => {
  const { values } = presetsOf(type)[2]
  const play = (id, instruments) =>
    render([midi(0, id, 0x90, 38, 100), value(0.1, `${id}.pan`, 50)], 0.3, {
      instruments,
      values: asChannels(id, { ...values, reverb: 10 }),
    }).left
  expect(peak(play(type, []))).toBeGreaterThan(0.01)
  expect(largestDifference(play('other', [{ id: 'other', type }]), play(type, []))).toBe(0)
})

test('two instruments of a type have their own settings and voices', () => {
  const notes = [tone(0, 'bass', 110), tone(0.05, 'sub', 55)]
  const options = { ...withSub, values: { ...MELLOW, 'bass.mode': 1, 'sub.mode': 1, 'master.level': -12 } }
  const [both, bass, sub] = [notes, [notes[0]], [notes[1]]].map((events) => render(events, 0.3, options).left)
  expect(
    largestDifference(
      both,
      bass.map((sample, index) => sample + sub[index]),
    ),
  ).toBeLessThan(1e-6)
})

test('instruments that come, change and go leave the others untouched', () => {
  const pad = tone(0, 'pad', 220)
  const changes = [
    change(0.05, SUB),
    change(0.1, { ...SUB, name: 'Low' }),
    change(0.15, { id: 'sub', type: 'pad' }),
    change(0.2),
  ]
  expect(largestDifference(render([pad, ...changes], 0.3).left, render([pad], 0.3).left)).toBe(0)
})

test('one that is added has every voice at once, though it makes them a few at a time', () => {
  const cluster = (id) =>
    Array.from({ length: 70 }, (_, key) => midi(0.01 + key / 4000, id, 0x90, 30 + key, 20))
  const added = render([change(0, SUB), ...cluster('sub')], 0.05)
  expect(largestDifference(added.left, render(cluster('bass'), 0.05).left)).toBe(0)
})

test('one that is renamed plays on', () => {
  const note = tone(0, 'sub', 110)
  const renamed = render([note, change(0.1, { ...SUB, name: 'Low' })], 0.2, withSub)
  expect(largestDifference(renamed.left, render([note], 0.2, withSub).left)).toBe(0)
})

test('one that is added takes the tuning that is in force', () => {
  const tuning = { name: '', rootPitch: 60, rootFrequency: 300, ratios: [2] }
  const play = (id) => render([change(0, SUB), midi(0.01, id, 0x90, 60, 100)], 0.1, { tuning }).left
  expect(largestDifference(play('sub'), play('bass'))).toBe(0)
})

describe.each([
  ['removing it', change(0.2), change(0.4, SUB)],
  ['its mute', value(0.2, 'sub.stripMute', 1), value(0.4, 'sub.stripMute', 0)],
  ['the solo of another', value(0.2, 'keys.stripSolo', 1), value(0.4, 'keys.stripSolo', 0)],
  ['the solo of the input', value(0.2, 'input.stripSolo', 1), value(0.4, 'input.stripSolo', 0)],
])('%s', (cause, off, on) => {
  const { part, synth } = render([tone(0, 'sub', 55), off, on], 0.6, withSub)

  test('silences an instrument within 25 ms, without a click', () => {
    expect(peak(part(0.225, 0.4))).toBe(0)
    expect(roughness(part(0.19, 0.6))).toBeLessThan(Math.max(1e-4, 2 * roughness(part(0.1, 0.19))))
  })

  test('leaves the note to be heard again, unless the instrument was removed', () => {
    expect(rms(part(0.45, 0.6)) > 0.01).toBe(cause !== 'removing it')
    expect(synth.voiceCount).toBe(cause === 'removing it' ? 0 : 1)
  })
})

test('a solo silences the input, and ends when its instrument is removed', () => {
  const { part } = render([change(0.2)], 0.4, {
    instruments: [SUB],
    values: { 'sub.stripSolo': 1 },
    input: sine(220, 0.4, RATE, 0.3),
  })
  expect(peak(part(0, 0.2))).toBe(0)
  expect(peak(part(0.3, 0.4))).toBeGreaterThan(0.1)
})

test('stems sum to the mix through a solo, and an instrument that comes late', () => {
  const events = [
    tone(0, 'pad', 220),
    change(0.05, SUB),
    tone(0.06, 'sub', 55),
    value(0.15, 'sub.stripSolo', 1),
    change(0.25),
  ]
  const [pad, sub, mix] = ['pad', 'sub', undefined].map((stem) => render(events, 0.35, { stem }).left)
  expect(peak(sub)).toBeGreaterThan(0.01)
  expect(
    largestDifference(
      mix,
      pad.map((sample, index) => sample + sub[index]),
    ),
  ).toBeLessThan(1e-6)
})

test('each instrument has a meter, which a mute brings down', () => {
  const { synth } = render([tone(0, 'sub', 55), tone(0, 'pad', 220)], 0.1, {
    ...withSub,
    values: { 'pad.stripMute': 1 },
  })
  expect([...synth.takeInstrumentPeaks().keys()]).toEqual(['sub'])
  expect(synth.takeInstrumentPeaks().size).toBe(0)
})

test('an audition is heard through a solo, and is not the set’s instrument of the same id', () => {
  const instruments = [{ id: 'audition', type: 'bass' }]
  const tried = [change(0, ...instruments), tone(0, 'audition', 110)].map((event) => ({
    ...event,
    from: 'audition',
  }))
  const { left } = render(tried, 0.1, {
    instruments,
    values: { 'keys.stripSolo': 1, 'audition.stripMute': 1 },
  })
  expect(largestDifference(left, render([tone(0, 'bass', 110)], 0.1).left)).toBe(0)
})

test.each(['keys', 'bass', 'pad'])('going from one preset of %s to the next does not click', (type) => {
  const presets = presetsOf(type).map(({ values }) => asChannels(type, values))
  const note = tone(0, type, 110, 9, 0.4)
  const steady = presets.map((values) => roughness(render([note], 0.3, { values }).part(0.02, 0.3)))
  presets.forEach((values, index) => {
    const next = (index + 1) % presets.length
    const change = Object.entries(presets[next]).map(([name, setting]) => value(0.15, name, setting))
    const heard = roughness(render([note, ...change], 0.3, { values }).part(0.14, 0.3))
    // A step of −60 dB has a roughness of 0.003.
    expect(heard, `from preset ${index + 1}`).toBeLessThan(
      Math.max(0.003, 2 * steady[index], 2 * steady[next]),
    )
  })
})

test('live, instruments are built as their packet arrives, and sound as in an export', () => {
  const events = [
    change(0.01, SUB),
    tone(0.02, 'sub', 55),
    change(0.1),
    change(0.12, SUB),
    tone(0.13, 'sub', 82),
  ]
  const synth = new Synth(RATE, { values: PLAIN, bpm: 120, tuning: null })
  const live = new LiveRenderer(synth, RATE, 0.01)
  live.loopDelay = 0
  const [left, right] = [new Float32Array(128 * 100), new Float32Array(128)]
  const wall = (block) => (block * 128) / RATE
  live.render(left.subarray(0, 128), right, wall(1))
  live.receive({ sentAt: wall(1), events }, wall(1))
  for (let block = 1; block < 100; block++)
    live.render(left.subarray(block * 128, block * 128 + 128), right, wall(block + 1))
  const exported = render(events, 0.25).left
  expect(
    decibels(rms(left.subarray(synth.latencyFrames, synth.latencyFrames + exported.length)) / rms(exported)),
  ).toBeCloseTo(0, 1)
})
