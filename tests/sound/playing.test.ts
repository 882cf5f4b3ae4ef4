import { describe, expect, test } from 'vitest'
import type { EngineEvent } from '../../src/core/model/events/events'
import { BUILT_IN_IDS, type InstrumentId } from '../../src/core/model/sound/instruments'
import * as audio from '../support/audio-analysis'
import { at, largestDifference, midi, RATE, render, roughness, tone, value } from './render'

function rpn(instrument: InstrumentId, channel: number, number: number, data: number) {
  const controls = [
    [101, 0],
    [100, number],
    [6, data],
  ]
  return controls.map((control) => midi(0, instrument, 0xb0 + channel, ...control))
}

describe.each(BUILT_IN_IDS)('%s', (instrument) => {
  const key = instrument === 'drums' ? 49 : 57
  const note = midi(0, instrument, 0x90, key, 100)
  const after = (...bytes: number[]) => render([note, midi(0.1, instrument, ...bytes)], 0.6)
  const plain = render([note], 0.6)
  const level = (sound: typeof plain, side = sound.left) => audio.rms(sound.part(0.3, 0.6, side))
  const brightness = (sound: typeof plain) => audio.spectralCentroid(sound.part(0.3, 0.6), RATE)

  test('is louder when it is played harder', () => {
    expect(level(render([midi(0, instrument, 0x90, key, 40)], 0.6))).toBeLessThan(level(plain) / 2)
  })

  test('answers volume, expression and pan', () => {
    for (const control of [7, 11])
      expect(level(after(0xb0, control, 64)) / level(plain)).toBeCloseTo(0.254, 2)
    const left = after(0xb0, 10, 0)
    expect(level(left, left.right)).toBeLessThan(1e-6)
    expect(level(left)).toBeGreaterThan(level(plain))
  })

  test('is unchanged by neutral controls, and by another channel’s', () => {
    for (const control of [10, 71, 74])
      expect(largestDifference(after(0xb0, control, 64).left, plain.left)).toBe(0)
    expect(largestDifference(after(0xb1, 74, 0).left, plain.left)).toBe(0)
  })

  test('answers the wheels, CC 71, CC 74 and both pressures', () => {
    for (const bytes of [
      [0xb0, 1, 127],
      [0xb0, 71, 127],
      [0xb0, 74, 127],
      [0xb0, 74, 0],
      [0xe0, 0, 96],
      [0xd0, 127],
    ])
      expect(largestDifference(after(...bytes).left, plain.left)).toBeGreaterThan(level(plain) / 10)
    expect(largestDifference(after(0xa0, key, 127).left, after(0xd0, 127).left)).toBe(0)
    expect(largestDifference(after(0xa0, key + 1, 127).left, plain.left)).toBe(0)
    expect(brightness(after(0xb0, 74, 0))).toBeLessThan(brightness(plain) * 0.9)
  })

  test('stops within 10 ms for all sound off', () => {
    expect(audio.peak(after(0xb0, 120, 0).part(0.11, 0.6))).toBe(0)
  })
})

describe.each(['keys', 'bass', 'pad'] as const)('%s', (instrument) => {
  const send = (time: number, ...bytes: number[]) => midi(time, instrument, ...bytes)
  const note = send(0, 0x90, 69, 100)
  const sounds = (events: EngineEvent[]) => !render(events, 1).synth.isSilent
  const pitch = (events: EngineEvent[], low = 300, high = 850) =>
    audio.dominantFrequency(
      render(events, 0.8, { values: { 'bass.cutoff': 4000 } }).part(0.3, 0.8),
      RATE,
      low,
      high,
    )

  test('brightens with every step of CC 74, on a held note and on new ones', () => {
    const steps = [0, 32, 64, 96, 127]
    const controls = steps.map((step, index) => send(2 + index / 4, 0xb0, 74, step))
    const notes = steps.map((_, index) => send(2 + index / 4, 0x90, 48, 100))
    for (const played of [[send(0, 0x90, 48, 100)], notes]) {
      const { part } = render([...controls, ...played], 3.25, { values: { 'keys.release': 20 } })
      const centroids = steps.map((_, index) =>
        audio.spectralCentroid(part(2.1 + index / 4, 2.25 + index / 4), RATE),
      )
      expect(centroids).toEqual(centroids.toSorted((a, b) => a - b))
      expect(centroids[4]! / centroids[0]!).toBeGreaterThan(2)
    }
  })

  test('bends two semitones, or as far as RPN 0 says', () => {
    const up = send(0.05, 0xe0, 127, 127)
    expect(pitch([note, up])).toBeCloseTo(440 * 2 ** (2 / 12), 1)
    expect(pitch([...rpn(instrument, 0, 0, 7), note, up])).toBeCloseTo(440 * 2 ** (7 / 12), 1)
    const afterNrpn = [...rpn(instrument, 0, 0, 7), send(0, 0xb0, 99, 1), send(0, 0xb0, 6, 1)]
    expect(pitch([...afterNrpn, note, up])).toBeCloseTo(440 * 2 ** (7 / 12), 1)
  })

  test('bends the notes of an MPE zone apart, and together from its first channel', () => {
    const fingers = [
      send(0, 0x91, 69, 100),
      send(0, 0x92, 69, 100),
      send(0, 0xe1, 0, 68),
      send(0, 0xe2, 0, 60),
    ]
    const zone = [...rpn(instrument, 0, 6, 15), ...fingers]
    expect(pitch(zone, 450, 600)).toBeCloseTo(440 * 2 ** (3 / 12), 0)
    expect(pitch(zone, 300, 430)).toBeCloseTo(440 * 2 ** (-3 / 12), 0)
    expect(pitch([...zone, send(0.05, 0xe0, 0, 0)], 450, 600)).toBeCloseTo(440 * 2 ** (1 / 12), 0)
    const lifted = [send(0.1, 0x81, 69, 0), send(0.1, 0x82, 69, 0)]
    expect(sounds([...zone, send(0, 0xb0, 64, 127), ...lifted])).toBe(true)
  })

  test('holds a note under the pedal, and lets it go with it', () => {
    const pedalled = [note, send(0.05, 0xb0, 64, 127), send(0.1, 0x80, 69, 0)]
    expect(sounds(pedalled)).toBe(true)
    expect(sounds([...pedalled, send(0.2, 0xb0, 64, 0)])).toBe(false)
    expect(sounds([...pedalled, send(0.2, 0xb0, 121, 0)])).toBe(false)
  })

  test('ends on all notes off, and takes a second note-on and note-off in its stride', () => {
    expect(sounds([note, send(0.1, 0xb0, 123, 0)])).toBe(false)
    const twice = [note, send(0.1, 0x90, 69, 90)]
    expect(sounds(twice)).toBe(true)
    expect(sounds([...twice, send(0.2, 0x90, 69, 0)])).toBe(false)
    expect(sounds([...twice, send(0.2, 0x80, 69, 0), send(0.2, 0x80, 69, 0)])).toBe(false)
  })

  test('releases the timed notes of one source only', () => {
    const timed = tone(0, instrument, 440)
    expect(sounds([timed, at(0.1, { type: 'release' }, 'script')])).toBe(false)
    expect(sounds([timed, at(0.1, { type: 'release' }, 'slot 1')])).toBe(true)
    expect(sounds([note, at(0.1, { type: 'release' }, 'input')])).toBe(true)
  })

  test('sounds a note that is let go at once', () => {
    expect(audio.peak(render([note, send(0, 0x80, 69, 0)], 0.1).left)).toBeGreaterThan(0.01)
  })

  test('holds 64 voices, and steals the oldest without a click', () => {
    const values = {
      'bass.cutoff': 150,
      'bass.envelope': 0,
      'pad.cutoff': 60,
      'keys.tine': 0,
      'keys.brightness': 0,
    }
    const loud = tone(0, instrument, 70, 9, 1)
    const faint = (time: number) => tone(time, instrument, 200, 9, 1e-6)
    const crowd = Array.from({ length: 63 }, () => faint(0.01))
    expect(audio.rms(render([loud, ...crowd], 0.3, { values }).part(0.2, 0.3))).toBeGreaterThan(0.005)
    for (const time of [0.2, 0.203, 0.207]) {
      const { part, synth } = render([loud, ...crowd, faint(time)], 0.3, { values })
      expect(audio.peak(part(time + 0.008, 0.3))).toBeLessThan(1e-4)
      expect(roughness(part(0.15, 0.3))).toBeLessThan(audio.peak(part(0.15, 0.2)) / 50)
      expect(synth.voiceCount).toBe(64)
    }
  })
})

test('keys are brighter when they are struck harder, and begin with a ping', () => {
  const struck = (velocity: number) => render([midi(0, 'keys', 0x90, 60, velocity)], 0.6)
  const brightness = (velocity: number) => audio.spectralCentroid(struck(velocity).part(0, 0.2), RATE)
  expect(brightness(127)).toBeGreaterThan(1.5 * brightness(40))
  const ping = (from: number) =>
    audio.strongestPartial(struck(100).part(from, from + 0.1), RATE, 3300, 4200).amplitude
  expect(ping(0)).toBeGreaterThan(30 * ping(0.5))
})

test('the tremolo swings between the sides at its rate', () => {
  const values = { 'keys.tremolo': 80, 'keys.rate': 2, 'keys.sustain': 100 }
  const { part, right } = render([tone(0, 'keys', 440)], 0.5, { values })
  expect(audio.rms(part(0.1, 0.15, right))).toBeGreaterThan(5 * audio.rms(part(0.1, 0.15)))
  expect(audio.rms(part(0.35, 0.4))).toBeGreaterThan(5 * audio.rms(part(0.35, 0.4, right)))
})

test('the pad is stereo, and the bass has a sub an octave down and a hollow pulse', () => {
  const pad = render([tone(0, 'pad', 220)], 0.5, { values: { 'pad.width': 100, 'pad.detune': 15 } })
  expect(largestDifference(pad.left, pad.right)).toBeGreaterThan(audio.peak(pad.left) / 4)
  const partial = (values: Record<string, number>, hertz: number) =>
    audio.strongestPartial(
      render([tone(0, 'bass', 200)], 0.8, { values }).part(0.4, 0.8),
      RATE,
      hertz - 5,
      hertz + 5,
    ).amplitude
  expect(partial({ 'bass.sub': 100 }, 100)).toBeGreaterThan(1000 * partial({}, 100))
  expect(partial({ 'bass.shape': 100 }, 400)).toBeLessThan(partial({}, 400) / 100)
})

describe('a mono bass', () => {
  const values = { 'bass.mode': 1, 'bass.glide': 200, 'bass.envelope': 0 }
  const line = [
    midi(0, 'bass', 0x90, 57, 100),
    midi(0.3, 'bass', 0x90, 69, 100),
    midi(0.8, 'bass', 0x80, 69, 0),
  ]

  test('glides to the last key held, and back', () => {
    const { part, synth } = render(line, 1.3, { values })
    const pitch = (from: number, to: number) => audio.dominantFrequency(part(from, to), RATE, 200, 450)
    expect(pitch(0.38, 0.42) / (220 * Math.SQRT2)).toBeCloseTo(1, 1)
    expect(pitch(0.55, 0.8)).toBeCloseTo(440, 0)
    expect(pitch(1.05, 1.3)).toBeCloseTo(220, 0)
    expect(synth.voiceCount).toBe(1)
  })

  test('leaves nothing behind when the mode changes under held keys', () => {
    for (const mode of [0, 1]) {
      const events = [...line, value(0.5, 'bass.mode', 1 - mode), midi(0.9, 'bass', 0x80, 57, 0)]
      expect(render(events, 1.3, { values: { 'bass.mode': mode } }).synth.isSilent).toBe(true)
    }
  })
})
