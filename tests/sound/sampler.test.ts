import { describe, expect, test } from 'vitest'
import { GENERATOR as G, LOOP_MODE, STAGE } from '../../src/core/model/sound/generators'
import { zonesOfRecording } from '../../src/core/model/sound/sampled'
import { equalDivision, frequencyOfKey } from '../../src/core/model/sound/tuning'
import { centsBetween, decibels, dominantFrequency, firstSound, peak, rms } from '../support/audio-analysis'
import { at, largestDifference, RATE, roughness, sine, tone, value } from './render'
import { FONT, hertzInCents, off, on, play, SAMPLER, send, timecents, zone } from './sampled'

const VOLUME = G.volumeEnvelope
/** Of `zone`, in the centre. */
const FULL = 0.5 * Math.SQRT1_2

type Played = ReturnType<typeof play>
const levelAt = ({ part }: Played, time: number) => decibels(peak(part(time - 0.0012, time + 0.0012)) / FULL)
const centsAt = ({ part }: Played, from: number, to: number) =>
  centsBetween(dominantFrequency(part(from, to), RATE), 480)
const near = (actual: number, expected: number, margin: number) =>
  expect(Math.abs(actual - expected), `${actual} for ${expected}`).toBeLessThan(margin)
const noise = (frames: number) =>
  new Float32Array(frames).map((_, frame) => ((frame * 7919) % 1013) / 1013 - 0.5)

describe('samples', () => {
  test('at its root, a stereo file comes out as it went in, from the frame of the note', () => {
    const channels = [noise(3000), noise(3000).reverse()]
    const zones = zonesOfRecording({ channels, sampleRate: RATE, oneShot: true })
    const { left, right, synth } = play(zones, [on(37 / RATE, 60), off(40 / RATE, 60)], 0.2, {
      instruments: [SAMPLER],
    })
    expect(largestDifference(channels[0], left.subarray(37))).toBeLessThan(1e-6)
    expect(largestDifference(channels[1], right.subarray(37))).toBeLessThan(1e-6)
    expect(synth.isSilent).toBe(true)
  })

  test('16-bit frames sound as floats do', () => {
    const integers = Int16Array.from(zone().sample.frames, (frame) => Math.round(32768 * frame))
    const [a, b] = [zone(), zone({}, {}, { channels: [integers] })].map(
      (one) => play([one], [on(0, 64)], 0.1).left,
    )
    expect(largestDifference(a, b)).toBeLessThan(3e-5)
  })

  test.each([21, 62, 69, 100])('key %i is in tune, and its loop has no seam', (key) => {
    const played = play([zone()], [on(0, key)], 1)
    const hertz = 480 * 2 ** ((key - 69) / 12)
    near(centsAt(played, 0.1, 1), 100 * (key - 69), 0.3)
    // Interpolation places a frame to within a thousandth of a step, which is what remains.
    expect(roughness(played.part(0.1, 1))).toBeLessThan(FULL * ((2 * Math.PI * hertz) / RATE) ** 4 + 2e-4)
  })

  test('the pitch follows the sample’s rate and the tuning generators', () => {
    const tuned = zone(
      { [G.coarseTune]: 2, [G.fineTune]: -30, [G.scaleTuning]: 50 },
      {},
      { sampleRate: RATE / 2 },
    )
    near(centsAt(play([tuned], [on(0, 73)], 0.3), 0, 0.3), -1200 + 170 + 200, 0.5)
    near(centsAt(play([zone({ [G.fixedKey]: 57 })], [on(0, 90)], 0.3), 0, 0.3), -1200, 0.5)
  })

  test('a loop that lasts while the key is held goes on into the rest of the sample', () => {
    const long = { [VOLUME + STAGE.release]: timecents(60) }
    const [held, always] = [LOOP_MODE.whileHeld, LOOP_MODE.always].map((mode) =>
      play([zone({ ...long, [G.loopMode]: mode })], [on(), off(0.2)], 0.4),
    )
    near(levelAt(held, 0.28), 0, 1)
    expect(peak(held.part(0.32, 0.4))).toBe(0)
    near(levelAt(always, 0.39), 0, 1)
  })

  test('the offsets move its start and its end', () => {
    const channels = [noise(3000)]
    const cut = zone(
      { [G.startOffset]: 1000, [G.endOffset]: -500, [G.pan]: -500 },
      { oneShot: true },
      { channels, loop: null },
    )
    const { left } = play([cut], [on()], 0.1)
    expect(largestDifference(channels[0].subarray(1000, 2500), left)).toBeLessThan(1e-6)
    expect(peak(left.subarray(1500))).toBeLessThan(1e-9)
  })

  test('a note plays each zone that its key and velocity fall in', () => {
    const zones = [
      zone({}, { highKey: 69 }),
      zone({}, { lowKey: 69, lowVelocity: 100 }),
      zone({}, { lowKey: 70 }),
    ]
    expect(
      [on(0, 68), on(0, 69, 99), on(0, 69, 100)].map((note) => play(zones, [note], 0.01).synth.voiceCount),
    ).toEqual([1, 1, 2])
  })
})

describe('envelopes, filter and LFOs', () => {
  test('the volume waits, rises straight, holds, falls in decibels, stays and is released', () => {
    const stages = { delay: 0.1, attack: 0.2, hold: 0.1, decay: 0.96, release: 0.96 } as const
    const generators = Object.entries(stages).map(([stage, time]) => [
      VOLUME + STAGE[stage as keyof typeof stages],
      timecents(time),
    ])
    const played = play(
      [zone({ ...Object.fromEntries(generators), [VOLUME + STAGE.sustain]: 200 })],
      [on(), off(0.8)],
      1.7,
    )
    near(firstSound(played.left) / RATE, 0.1, 0.002)
    for (const [time, level] of [
      [0.2, -6],
      [0.35, 0],
      [0.5, -10],
      [0.7, -20],
      [1, -40],
    ])
      near(levelAt(played, time), level, 0.3)
    expect(played.synth.isSilent).toBe(true)
  })

  test('a slow decay keeps its pace under a stream of controls, and is silent 8 ms after all sound off', () => {
    const decaying = zone({ [VOLUME + STAGE.decay]: timecents(2), [VOLUME + STAGE.sustain]: 1000 })
    const stream = Array.from({ length: 50 }, (_, index) => send(index * 0.0113, 0xb0, 3, index))
    for (const end of [0.6, 0.6014, 0.6027, 0.604]) {
      const played = play([decaying], [on(), ...stream, send(end, 0xb0, 120, 0)], 0.62)
      near(levelAt(played, 0.59), -28.3, 0.15)
      expect(peak(played.part(end + 0.0081, 0.62))).toBeLessThan(1e-9)
    }
  })

  test('a key an octave up can decay twice as fast', () => {
    const decaying = zone({
      [VOLUME + STAGE.decay]: 0,
      [VOLUME + STAGE.sustain]: 1000,
      [VOLUME + STAGE.keyToDecay]: 100,
    })
    near(levelAt(play([decaying], [on(0, 72)], 0.2), 0.1), -19.2, 0.5)
  })

  test('the modulation envelope bends the pitch, and opens the filter', () => {
    const contour = { [G.modEnvelope + STAGE.hold]: timecents(0.2), [G.modEnvelope + STAGE.sustain]: 500 }
    const bent = play([zone({ ...contour, [G.modEnvelopeToPitch]: 400 })], [on()], 0.45)
    near(centsAt(bent, 0.01, 0.19), 400, 1)
    near(centsAt(bent, 0.25, 0.45), 200, 1)
    const swept = play(
      [zone({ ...contour, [G.cutoff]: hertzInCents(30), [G.modEnvelopeToCutoff]: 4800 })],
      [on()],
      0.45,
    )
    near(levelAt(swept, 0.15), -3, 0.2)
    near(levelAt(swept, 0.4), -24, 0.3)
  })

  test('resonance raises the cutoff by half of its peak, and lowers the rest by the other half', () => {
    const at = (hertz: number) =>
      levelAt(play([zone({ [G.cutoff]: hertzInCents(hertz), [G.resonance]: 120 })], [on()], 0.2), 0.15)
    near(at(480), 3, 0.2)
    near(at(15000), -6, 0.2)
  })

  test('the LFOs are triangles that begin upwards after their delays', () => {
    const slow = {
      [G.modLfoDelay]: timecents(0.1),
      [G.modLfoFrequency]: hertzInCents(2),
      [G.modLfoToVolume]: 60,
    }
    const swelling = play([zone(slow)], [on()], 0.8)
    for (const [time, level] of [
      [0.09, 0],
      [0.1625, 3],
      [0.225, 6],
      [0.475, -6],
      [0.725, 6],
    ])
      near(levelAt(swelling, time), level, 0.2)
    const vibrato = play(
      [zone({ [G.vibratoFrequency]: hertzInCents(0.25), [G.vibratoToPitch]: 100 })],
      [on()],
      0.6,
    )
    near(centsAt(vibrato, 0.45, 0.55), 50, 2)
  })

  test('an exclusive class cuts the notes before, but not the other side of its own', () => {
    const hat = (key: number, pan: number) =>
      zone({ [G.exclusiveClass]: 1, [G.pan]: pan }, { lowKey: key, highKey: key })
    const { part, right, synth } = play(
      [hat(69, -500), hat(69, -500), hat(70, 500)],
      [on(), send(0.1, 0x99, 70, 127)],
      0.2,
    )
    near(peak(part(0, 0.1)), 0.966, 0.04)
    expect(peak(part(0.11, 0.2))).toBeLessThan(1e-6)
    expect([peak(right) > 0.4, synth.voiceCount]).toEqual([true, 1])
  })
})

describe('controls', () => {
  test('velocity, volume and expression each go with their square', () => {
    for (const events of [[on(0, 69, 64)], [send(0, 0xb0, 7, 64), on()], [on(), send(0.01, 0xb0, 11, 64)]])
      near(levelAt(play([zone()], events, 0.2), 0.15), -11.9, 0.1)
  })

  test('a bank’s own modulator follows its controller, times its second source', () => {
    const modulators = [
      { source: 0x82, amountSource: 0x284, destination: G.fineTune, amount: 600, absolute: false },
    ]
    const played = play(
      [zone({}, { modulators })],
      [on(), send(0, 0xb0, 2, 127), send(0.3, 0xb0, 4, 127)],
      0.6,
    )
    near(centsAt(played, 0.1, 0.3), -600, 1)
    near(centsAt(played, 0.4, 0.6), 600, 1)
  })

  test('in an MPE zone each finger bends its own note, and the manager’s volume reaches all', () => {
    const zoneOn = [send(0, 0xb0, 101, 0), send(0, 0xb0, 100, 6), send(0, 0xb0, 6, 15), send(0, 0xb0, 7, 64)]
    const fingers = [send(0, 0x91, 69, 127), send(0, 0x92, 57, 127), send(0, 0xe1, 0, 80), send(0, 0xd2, 127)]
    const { part } = play([zone()], [...zoneOn, ...fingers], 0.4)
    near(dominantFrequency(part(0.1, 0.4), RATE, 500), 960, 0.5)
    near(dominantFrequency(part(0.1, 0.4), RATE, 15, 500), 240, 0.2)
    // Pressure doubles the second one.
    near(rms(part(0.1, 0.4)), FULL * 0.254 * Math.sqrt(5 / 2), 0.003)
  })

  test('the sustain pedal holds every note, and the sostenuto only those that were down', () => {
    const held = (pedal: number, end: number) =>
      play(
        [zone()],
        [
          on(0, 60),
          send(0.01, 0xb0, pedal, 127),
          on(0.02, 64),
          off(0.03, 60),
          off(0.03, 64),
          send(0.4, 0xb0, pedal, 0),
        ],
        end,
      ).synth.voiceCount
    expect([held(64, 0.39), held(66, 0.39), held(64, 0.7), held(66, 0.7)]).toEqual([2, 1, 0, 0])
    near(levelAt(play([zone()], [send(0, 0xb0, 67, 127), on()], 0.1), 0.05), -5, 0.1)
  })

  test('a tuning picks a bank’s zone by the pitch that sounds, and leaves a kit alone', () => {
    const tuning = equalDivision(5)
    const zones = [zone({ [G.attenuation]: 960 }, { highKey: 66 }), zone({}, { lowKey: 67 })]
    const played = play(zones, [on(0, 64)], 0.3, { tuning })
    near(centsAt(played, 0, 0.3), centsBetween(frequencyOfKey(tuning, 64), 440), 0.5)
    near(levelAt(played, 0.1), 0, 0.1)
    near(centsAt(play(zones, [on()], 0.3, { tuning, instruments: [{ ...FONT, bank: 128 }] }), 0, 0.3), 0, 0.5)
  })

  test('nor does it move the drums that a sampler’s kit takes from a bank', () => {
    const instruments = [{ ...SAMPLER, zones: [{ file: 'kick.wav', low: 36, high: 36 }] }]
    near(centsAt(play([zone()], [on()], 0.3, { tuning: equalDivision(5), instruments }), 0, 0.3), 0, 0.5)
  })

  test('a script’s note has its frequency and its length', () => {
    const played = play([zone()], [tone(0, 'it', 450, 0.3, 1)], 0.6)
    near(centsAt(played, 0, 0.3), centsBetween(450, 440), 0.5)
    expect(played.synth.voiceCount).toBe(0)
  })
})

describe('channels', () => {
  test('each does what it says', () => {
    const turned = (word: string, to: number) =>
      play([zone()], [on(), off(0.3)], 0.5, { values: { [`it.${word}`]: to } })
    near(levelAt(turned('cutoff', 240), 0.2), -12.3, 0.2)
    near(levelAt(turned('attack', 201), 0.1), -6, 0.2)
    near(levelAt(turned('release', 400), 0.4), -9.6, 0.3)
    near(centsAt(turned('tune', -7), 0, 0.3), -700, 0.5)
    near(
      levelAt(
        play([zone()], [on(0, 69, 32)], 0.3, { values: { 'it.cutoff': 480, 'it.resonance': 100 } }),
        0.2,
      ),
      -3.9,
      0.3,
    )
  })

  test('start leaves out the beginning, and fades in', () => {
    const hit = zone({}, {}, { channels: [sine(30, 0.2, RATE, 0.5).slice(0, 9600)], oneShot: true })
    const { left, part } = play([hit], [on()], 0.3, { instruments: [SAMPLER], values: { 'it.start': 37.5 } })
    near(peak(part(0, 0.005)), FULL, 0.03)
    expect(roughness(left)).toBeLessThan(0.02)
    near(left.findLastIndex((sample) => Math.abs(sample) > 1e-6) / RATE, 0.125, 0.001)
  })

  test.each([
    ['cutoff', 200, 20000],
    ['resonance', 100, 0],
    ['tune', 12, 0],
    ['attack', 4000, 1],
    ['release', 5, 100],
  ])('%s can jump there and back without a click', (word, there, back) => {
    const { part } = play(
      [zone()],
      [on(), value(0.05, `it.${word}`, there), value(0.2, `it.${word}`, back)],
      0.4,
    )
    expect(roughness(part(0.01, 0.4))).toBeLessThan(0.008)
  })

  test('the filter rings out after a hit has ended', () => {
    const hit = zone({}, {}, { channels: [noise(100)], oneShot: true })
    const { part, synth } = play([hit], [on()], 1.5, { values: { 'it.cutoff': 100, 'it.resonance': 100 } })
    expect(peak(part(0.05, 0.1))).toBeGreaterThan(1e-5)
    expect(synth.isSilent).toBe(true)
  })
})

describe('programs', () => {
  /** Each program sounds as many semitones up, and each bank an octave more. Program 99 never arrives, and 98 has failed. */
  const sounds = {
    find: (_: unknown, bank: number, program: number) =>
      program === 99
        ? undefined
        : {
            zones:
              program === 98 ? [] : [zone({ [G.coarseTune]: program + (bank === 128 ? -12 : 12 * bank) })],
          },
  }
  const heard = (events: Parameters<typeof play>[1], instrument = FONT as object) =>
    Math.round(
      centsAt(
        play([], [...events, on(0.01)], 0.2, { sounds, instruments: [instrument as typeof FONT] }),
        0.01,
        0.2,
      ) / 100,
    ) + 0
  const choose = (time: number, fields: object) =>
    at(time, { type: 'instruments', instruments: [{ ...FONT, ...fields }] })

  test('a change chooses for its own channel, in the bank last selected; a kit stays a kit', () => {
    expect(heard([send(0, 0xc0, 3)])).toBe(3)
    expect(heard([send(0, 0xc1, 3)])).toBe(0)
    expect(heard([send(0, 0xb0, 0, 1)])).toBe(0)
    expect(heard([send(0, 0xb0, 0, 1), send(0, 0xc0, 3)])).toBe(15)
    expect(heard([send(0, 0xb0, 0, 1), send(0, 0xc0, 3)], { ...FONT, bank: 128 })).toBe(-9)
  })

  test('one that has not arrived leaves the sound as it was', () => {
    expect(heard([send(0, 0xc0, 3), send(0, 0xc0, 99)])).toBe(3)
    expect(
      heard([send(0, 0xc0, 3), on(0), send(0, 0xb0, 120, 0), choose(0, { file: 'next.sf2', program: 99 })]),
    ).toBe(3)
  })

  test('one that cannot be had is silent', () => {
    expect(peak(play([], [choose(0, { file: 'gone.sf2', program: 98 }), on()], 0.1, { sounds }).left)).toBe(0)
  })

  test('choosing another in the set overrides a change, but renaming does not', () => {
    expect(heard([send(0, 0xc0, 3), choose(0, { program: 5 })])).toBe(5)
    expect(heard([send(0, 0xc0, 3), choose(0, { name: 'Lead' })])).toBe(3)
  })

  test('a note rings on untouched while its sound is replaced', () => {
    const [plain, replaced] = [[], [send(0.05, 0xc0, 3), choose(0.1, { file: 'other.sf2' })]].map(
      (changes) => play([], [on(), ...changes], 0.2, { sounds }).left,
    )
    expect(largestDifference(plain, replaced)).toBe(0)
    near(peak(plain), FULL, 0.001)
  })
})
