import { describe, expect, test } from 'vitest'
import { BUILT_IN_IDS, BUILT_IN_ONLY } from '../../src/core/model/sound/instruments'
import { allParameters, parameterGroups, parameterNamed } from '../../src/core/model/sound/parameters'
import { asChannels, presetsOf } from '../../src/core/model/sound/presets'
import { frequencyOfPitch, namedTuning } from '../../src/core/model/sound/tuning'
import { fitToRange } from '../../src/core/util/range'
import * as audio from '../support/audio-analysis'
import { largestDifference, midi, RATE, render, roughness, sine, tone, value } from './render'

const PARAMETERS = allParameters(BUILT_IN_ONLY)

const PITCHED = ['keys', 'bass', 'pad'] as const

/** The strongest thing that is no harmonic, in dB below the strongest harmonic. */
function aliasing(samples: Float32Array, fundamental: number, sampleRate = RATE) {
  const { amplitudes, binWidth } = audio.spectrum(samples, sampleRate)
  const strongest = { harmonic: 0, other: 0 }
  amplitudes.forEach((amplitude, bin) => {
    const offset = Math.abs(bin * binWidth - fundamental * Math.round((bin * binWidth) / fundamental))
    const kind = offset < 30 ? 'harmonic' : 'other'
    strongest[kind] = Math.max(strongest[kind], amplitude)
  })
  return audio.decibels(strongest.other / strongest.harmonic)
}

describe.each(PITCHED)('%s', (instrument) => {
  test.each([44100, 48000, 96000])('is within a cent of each key at %i Hz', (sampleRate) => {
    for (const key of [28, 45, 69, 84, 100]) {
      const { part } = render([midi(0, instrument, 0x90, key, 90)], 1, {
        sampleRate,
        values: { 'bass.cutoff': 5000 },
      })
      const wanted = frequencyOfPitch(key)
      const heard = audio.dominantFrequency(part(0.3, 1), sampleRate, wanted * 0.7, wanted * 1.4)
      expect(Math.abs(audio.centsBetween(heard, wanted))).toBeLessThan(1)
    }
  })

  test('plays any frequency, and keys in the set’s tuning', () => {
    const heard = (event: ReturnType<typeof tone>) =>
      audio.dominantFrequency(
        render([event], 0.8, { tuning: namedTuning('19edo')! }).part(0.3, 0.8),
        RATE,
        200,
        400,
      )
    expect(heard(tone(0, instrument, 301.7))).toBeCloseTo(301.7, 1)
    expect(heard(midi(0, instrument, 0x90, 67, 90))).toBeCloseTo(frequencyOfPitch(60) * 2 ** (7 / 19), 1)
  })

  test('ends a timed note after its duration, and then falls silent', () => {
    const { part, synth } = render([tone(0, instrument, 220, 0.3)], 1, { values: { 'keys.release': 80 } })
    expect(audio.rms(part(0.25, 0.3))).toBeGreaterThan(0.005)
    expect(audio.rms(part(0.42, 0.45))).toBeLessThan(audio.rms(part(0.25, 0.3)) / 100)
    expect(synth.isSilent).toBe(true)
  })
})

test.each(BUILT_IN_IDS)('%s starts on its sample, from silence and beside another note', (instrument) => {
  for (const frame of [0, 1, 63, 64, 1001]) {
    const note = midi(frame / RATE, instrument, 0x90, 38, 100)
    expect(audio.firstSound(render([note], 0.05).left)).toBe(frame)
    // The other note is hard right, so that the left shows only the new one.
    const beside = [midi(0, instrument, 0xb1, 10, 127), midi(0, instrument, 0x91, 36, 100), note]
    expect(audio.firstSound(render(beside, 0.05).left)).toBe(frame)
  }
})

// 2000 Hz divides 48 kHz, so its aliases would hide on its harmonics.
test.each([1975.5, 2011, 2093])('the saw at %d Hz aliases below −60 dB with the filter open', (frequency) => {
  for (const patch of [{}, { 'bass.shape': 100, 'bass.width': 30 }, { 'bass.resonance': 80 }]) {
    const { part } = render([tone(0, 'bass', frequency)], 1, { values: { 'bass.cutoff': 18000, ...patch } })
    expect(aliasing(part(0.5, 1), frequency)).toBeLessThan(-60)
    expect(audio.strongestPartial(part(0.5, 1), RATE, 9000, 11000).amplitude).toBeGreaterThan(0.002)
  }
})

test.each([44100, 48000])('the drive of the bass aliases below −60 dB at %i Hz', (sampleRate) => {
  const patches = [
    {},
    { 'bass.cutoff': 1000, 'bass.resonance': 70 },
    { 'bass.cutoff': 12000, 'bass.resonance': 70, 'bass.shape': 100, 'bass.width': 30 },
  ]
  for (const drive of [30, 100])
    for (const frequency of [131, 523.3, 1046.5, 2093, 6272])
      for (const patch of patches) {
        const values = { 'bass.cutoff': 18000, 'bass.envelope': 0, 'bass.drive': drive, ...patch }
        const { part } = render([tone(0, 'bass', frequency, 9, 1)], 0.6, { values, sampleRate })
        expect(aliasing(part(0.3, 0.6), frequency, sampleRate)).toBeLessThan(-60)
      }
})

test('a note whose filter opens stops aliasing too, and the change is not heard', () => {
  const values = { 'bass.cutoff': 200, 'bass.envelope': 0, 'bass.drive': 30 }
  const sweep = Array.from({ length: 200 }, (_, step) =>
    value(step / 200, 'bass.cutoff', 200 * 90 ** (step / 199)),
  )
  const { part } = render([tone(0, 'bass', 523.3, 9, 1), ...sweep], 1.6, { values })
  expect(aliasing(part(1.3, 1.6), 523.3)).toBeLessThan(-60)
  for (let time = 0.1; time < 0.7; time += 0.02)
    expect(roughness(part(time, time + 0.02))).toBeLessThan(roughness(part(time + 0.05, time + 0.07)))
})

// The drums go through the same drive, but their noise would hide what it adds.
test.each([44100, 48000])('the drive of the input aliases below −60 dB at %i Hz', (sampleRate) => {
  for (const drive of [30, 100])
    for (let frequency = 211; frequency < 19000; frequency *= 1.25) {
      const input = sine(frequency, 0.5, sampleRate)
      const { part } = render([], 0.5, { values: { 'input.drive': drive }, sampleRate, input })
      expect(aliasing(part(0.2, 0.5), frequency, sampleRate)).toBeLessThan(-60)
    }
})

test('the brightest keys and pad alias below −60 dB', () => {
  const values = { 'keys.brightness': 100, 'keys.bark': 100, 'keys.sustain': 100, 'pad.cutoff': 18000 }
  for (const instrument of ['keys', 'pad'] as const)
    for (const frequency of [523.3, 1046.5, 2093, 4186]) {
      const { part } = render([tone(0, instrument, frequency, 9, 1)], 0.8, { values })
      expect(aliasing(part(0.4, 0.8), frequency)).toBeLessThan(-60)
    }
})

test('the ladder falls by 24 dB an octave and rings at its cutoff', () => {
  const spectrumAt = (resonance: number, cutoff: number) => {
    const values = { 'bass.cutoff': cutoff, 'bass.resonance': resonance, 'bass.envelope': 0, 'bass.drive': 0 }
    const samples = render([tone(0, 'bass', 50)], 1, { values }).part(0.3, 1)
    return (low: number, high: number) => audio.strongestPartial(samples, RATE, low, high)
  }
  const flat = spectrumAt(0, 200)
  // The saw itself falls by 6 dB.
  expect(audio.decibels(flat(2990, 3010).amplitude / flat(1490, 1510).amplitude)).toBeCloseTo(-30, 0)
  for (const cutoff of [1000, 8000])
    expect(spectrumAt(100, cutoff)(cutoff / 2, cutoff * 2).frequency / cutoff).toBeCloseTo(1, 1)
})

test('a cutoff swept in a controller’s steps brightens steadily, and no step is heard', () => {
  const values = { 'bass.cutoff': 100, 'bass.envelope': 0, 'bass.resonance': 50, 'bass.drive': 0 }
  const sweep = (steps: number) =>
    Array.from({ length: steps }, (_, step) =>
      value(0.2 + (2 * step) / steps, 'bass.cutoff', 100 * 20 ** (step / steps)),
    )
  const stepped = render([tone(0, 'bass', 400), ...sweep(64)], 2.2, { values })
  const levels = Array.from({ length: 370 }, (_, index) => {
    const start = 0.3 + index / 200
    return audio.decibels(
      audio.strongestPartial(stepped.part(start, start + 0.015), RATE, 3100, 3300).amplitude,
    )
  })
  // Each of the controller's steps is 1.6 dB up there, and one comes in every sixth reading.
  const rises = levels.slice(1).map((level, index) => level - levels[index]!)
  expect(Math.min(...rises)).toBeGreaterThan(0)
  expect(Math.max(...rises)).toBeLessThan(1.6 / 2)
})

const CONTINUOUS = PARAMETERS.filter(({ group, choices }) => !choices && group !== 'drums')

test.each(CONTINUOUS)('$name jumps from end to end without a click', ({ name, group, min, max }) => {
  const instrument = PITCHED.find((known) => known === group) ?? 'keys'
  const mellow = {
    'bass.cutoff': 300,
    'pad.cutoff': 100,
    'keys.brightness': 10,
    'keys.tine': 0,
    'keys.sustain': 60,
  }
  const sends = {
    'keys.delay': 50,
    'keys.reverb': 30,
    'delay.time': 0.125,
    'bass.shape': 50,
    'pad.width': 50,
  }
  const heard = (start: number, events: ReturnType<typeof value>[] = []) => {
    const values = { ...mellow, ...sends, [name]: start }
    const input = group === 'input' ? sine(110, 0.9, RATE, 0.3) : undefined
    return render([tone(0, instrument, 110), ...events], 0.8, { values, input }).part(0.4, 0.8)
  }
  const ends = [heard(min), heard(max)]
  // A ramp has corners. They may be as rough as a step of a thousandth of the sound's height would be.
  const allowed = 2 * Math.max(...ends.map(roughness)) + 0.003 * Math.max(...ends.map(audio.peak))
  expect(roughness(heard(min, [value(0.5, name, max), value(0.65, name, min)]))).toBeLessThan(allowed)
})

test('every General MIDI drum has its own sound, of a useful level, and ends by itself', () => {
  const sounds = Array.from(
    { length: 47 },
    (_, index) => render([midi(0, 'drums', 0x99, 35 + index, 110)], 0.2).left,
  )
  for (const [index, sound] of sounds.entries()) {
    expect(audio.peak(sound)).toBeGreaterThan(0.025)
    expect(audio.peak(sound)).toBeLessThan(0.5)
    if (index > 0) expect(largestDifference(sound, sounds[index - 1]!)).toBeGreaterThan(0.01)
  }
  const brightness = (key: number) => audio.spectralCentroid(sounds[key - 35]!.subarray(0, 4000), RATE)
  expect(brightness(36)).toBeLessThan(500)
  expect(brightness(42)).toBeGreaterThan(7000)
  const all = Array.from({ length: 128 }, (_, key) => midi(0, 'drums', 0x99, key, 100))
  expect(render(all, 5.5).synth.isSilent).toBe(true)
})

test('a timed note on drums is the nearest General MIDI note', () => {
  const hit = (frequency: number) => render([tone(0, 'drums', frequency, 0.01)], 0.2).left
  expect(largestDifference(hit(frequencyOfPitch(38.4)), hit(frequencyOfPitch(38)))).toBe(0)
  expect(largestDifference(hit(frequencyOfPitch(38.6)), hit(frequencyOfPitch(39)))).toBe(0)
})

test('a closed hi-hat cuts an open one short', () => {
  const tail = (...more: ReturnType<typeof midi>[]) =>
    audio.rms(render([midi(0, 'drums', 0x99, 46, 100), ...more], 0.4).part(0.3, 0.4))
  expect(tail(midi(0.1, 'drums', 0x99, 42, 100))).toBeLessThan(tail() / 100)
})

test('presets are in range, and each sounds different at a sane level', () => {
  for (const values of parameterGroups(BUILT_IN_ONLY).flatMap(({ id, kind }) =>
    presetsOf(kind).map(({ values }) => asChannels(id, values)),
  ))
    for (const [name, setting] of Object.entries(values))
      expect(fitToRange(parameterNamed(name, BUILT_IN_ONLY)!, setting)).toBe(setting)
  for (const instrument of BUILT_IN_IDS) {
    const note = midi(0, instrument, 0x90, instrument === 'drums' ? 38 : 48, 100)
    const sounds = presetsOf(instrument).map(
      ({ values }) => render([note], 1, { values: asChannels(instrument, values) }).left,
    )
    expect(sounds.length).toBeGreaterThanOrEqual(5)
    for (const [index, sound] of sounds.entries()) {
      expect(audio.peak(sound)).toBeGreaterThan(0.03)
      expect(audio.peak(sound)).toBeLessThan(0.4)
      if (index > 0) expect(largestDifference(sound, sounds[0]!)).toBeGreaterThan(0.01)
    }
  }
})
