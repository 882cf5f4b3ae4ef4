import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { afterEach, beforeEach, describe, expect, test } from 'vitest'
import { PROBE_TIMES, probeNote } from '../../src/core/engine/bounce/probe'
import { resampledRecording } from '../../src/core/engine/bounce/recording'
import { findRoundTrip } from '../../src/core/engine/bounce/round-trip'
import { planBounce } from '../../src/core/engine/bounce/plan'
import { InputLog } from '../../src/core/engine/bounce/input-log'
import { describePart, hardwareParts } from '../../src/core/engine/export/hardware-parts'
import type { ExportOptions } from '../../src/core/model/contract/export'
import { performanceEvents } from '../../src/core/model/events/performance-events'
import type { Performance } from '../../src/core/model/events/performance'
import { midiSettingsSchema } from '../../src/core/model/set/midi-settings'
import type { KnobSet } from '../../src/core/model/set/set'
import { loopDelayFor, offsetFor } from '../../src/core/sound/live/line-up'
import { exportAudio } from '../../src/main/export/export-audio'
import { RecordingFile } from '../../src/main/export/recording-file'
import { ScorePlayer } from '../../src/main/live/engine/score-player'
import { FLOAT_MIX, loop, seconds, setOf } from '../export/sets'
import { decibels, firstSound, peak, readWav, rms, slice, strongestPartial } from '../support/audio-analysis'
import { hex, round, simulate } from '../support/engine'

const RATE = 48000
const toPort = (port: string) => ({ destination: { kind: 'port', port, midiChannel: 3 } }) as const
const tripOf = (ms: number) => ({ recordedMs: ms, monitoredMs: ms + 10, directMs: ms - 20 })
const midi = midiSettingsSchema.parse({ outputs: [{ port: 'Synth', offsetMs: 5, roundTrip: tripOf(40) }] })
const SET = setOf(
  [
    loop(
      'keys',
      2,
      [
        [0.5, 0.1, 48],
        [1.9, 0.05, 50],
      ],
      { ...toPort('Synth'), name: 'Lead' },
    ),
  ],
  {
    midi,
    channels: { 'master.level': 0 },
  },
)

const midiOf = (performance: Performance) =>
  [...performanceEvents(performance)].flatMap((event) =>
    event.type === 'midi' && event.to.kind === 'port'
      ? [[round(event.time), event.to.port, hex(event.bytes)] as const]
      : [],
  )

interface Faults {
  /** The sound card's seconds in one of the computer's. */
  speed?: number
  /** When 10 ms of sound go missing. */
  lossAt?: number
  /** When the window is held up for 1.5 s. */
  stallAt?: number
  level?: number
  deadFrom?: number
}

/** A synthesiser that answers each note with a ping of 0.4 s, on a noisy input whose buffers arrive unevenly. */
function record(notes: number[], isDone: (log: InputLog) => boolean, faults: Faults = {}, step = 0.05) {
  const { speed = 1, lossAt = Infinity, stallAt = Infinity, level = 0.5, deadFrom = Infinity } = faults
  const log = new InputLog(RATE, step)
  const chunks: Float32Array[] = []
  let seed = 1
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647
  for (let buffer = 0, arrival = -Infinity; !(buffer > 200 && buffer % 10 === 0 && isDone(log)); buffer++) {
    if (buffer === 150) log.markStart()
    const start = (buffer * 0.01) / speed - 2
    if (Math.abs(start - lossAt) < 0.005) continue
    const note = notes.findLast((time) => time < start + 0.01 && time < deadFrom) ?? -Infinity
    const samples = new Float32Array(960).map((_, index) => {
      const age = start + (index >> 1) / RATE / speed - note
      return (
        1e-4 * (random() - 0.5) + (age >= 0 && age < 0.4 ? level * Math.cos(4000 * age) * (1 - age / 0.4) : 0)
      )
    })
    arrival = Math.max(
      arrival,
      start + 0.01 / speed + 0.03 * random() ** 4,
      start > stallAt ? stallAt + 1.5 : -2,
    )
    log.add(samples, arrival)
    chunks.push(samples)
  }
  return { log, chunks }
}

let folder: string
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'knobloop-bounce-'))))
afterEach(() => rmSync(folder, { recursive: true }))

async function bounce(set: KnobSet, changes: Partial<ExportOptions> = {}, faults: Faults = {}) {
  const options = { ...FLOAT_MIX, ...changes }
  const withTail = options.tail !== 'cut'
  const plan = await planBounce({ set, options })
  const notes = midiOf(plan.performance).flatMap(([time, , message]) =>
    message.startsWith('9') ? time + 0.045 : [],
  )
  const { log, chunks } = record(notes, (log) => log.holdsAllOf(plan, 0, withTail), faults)
  const { span, notes: remarks } = log.judge(plan, 0, withTail)
  const path = join(folder, 'out.wav')
  const file = await RecordingFile.beside(path)
  for (const chunk of chunks) file.append(chunk)
  await file.finish()
  const { files } = await exportAudio({ set, options, path, recorded: { ...span, file: file.descriptor } })
  await file.discard()
  const wavs = files.map((name) => readWav(readFileSync(name)))
  const onsetNear = (time: number) =>
    time -
    0.05 +
    firstSound(slice(wavs[0]!.channels[0]!, options.sampleRate, time - 0.05, time + 0.05), 0.1) /
      options.sampleRate
  return { files, wavs, remarks, onsetNear, frames: wavs[0]!.frames, left: wavs[0]!.channels[0]! }
}

describe('a bounce', () => {
  test.each([44100, 48000, 96000] as const)(
    'puts the hardware’s notes on their time at %i Hz',
    async (sampleRate) => {
      const { frames, onsetNear, remarks } = await bounce(SET, { sampleRate })
      expect(frames).toBe(2 * sampleRate)
      for (const time of [0.5, 1.9]) expect(onsetNear(time)).toBeCloseTo(time, 3)
      expect(remarks).toEqual([])
      expect(readdirSync(folder)).toEqual(['out.wav'])
    },
  )

  test('lets the hardware ring out, or wraps its tail round', async () => {
    const rung = await bounce(SET, { tail: 'ring' })
    expect(rung.frames / RATE).toBeGreaterThan(2.3)
    expect(rung.frames / RATE).toBeLessThan(2.8)
    const wrapped = await bounce(SET, { tail: 'wrap' })
    expect(wrapped.frames).toBe(2 * RATE)
    expect(rms(slice(wrapped.left, RATE, 0, 0.2))).toBeCloseTo(rms(slice(rung.left, RATE, 2, 2.2)), 3)
  })

  test('has the input as a stem, through its strip, and the stems add up to the mix', async () => {
    const slots = [SET.slots[0]!, loop('bass', 2, [[0, 1, 36]])]
    const set = setOf(slots, { midi, channels: { 'input.pan': -100 } })
    const { left } = await bounce(set)
    const { files, wavs } = await bounce(set, { stems: true })
    expect(files.map((file) => basename(file))).toEqual(['out-bass.wav', 'out-input (Lead).wav'])
    expect(peak(wavs[1]!.channels[1]!)).toBe(0)
    expect(
      peak(left.map((sample, at) => sample - wavs[0]!.channels[0]![at]! - wavs[1]!.channels[0]![at]!)),
    ).toBeLessThan(1e-5)
  })

  test('stays in time with a sound card whose clock is 200 parts in a million off', async () => {
    const { onsetNear } = await bounce(SET, { length: seconds(26) }, { speed: 1.0002 })
    for (const time of [0.5, 24.5]) expect(Math.abs(onsetNear(time) - time)).toBeLessThan(0.001)
  })

  test('refuses a dropout and a silent input, but not a window that was only held up', async () => {
    await expect(bounce(SET, {}, { lossAt: 1 })).rejects.toThrow(/dropped out after about 1 s/)
    await expect(bounce(SET, {}, { lossAt: 1.98 })).rejects.toThrow(/dropped out/)
    await expect(bounce(SET, {}, { level: 0 })).rejects.toThrow(/was silent/)
    expect((await bounce(SET, {}, { stallAt: 0.2 })).onsetNear(0.5)).toBeCloseTo(0.5, 3)
  })

  test('says when the input clipped, or fell silent under the notes', async () => {
    expect((await bounce(SET, {}, { level: 1.1 })).remarks).toEqual([expect.stringContaining('clipped')])
    const { remarks } = await bounce(SET, { length: seconds(6) }, { deadFrom: 1 })
    expect(remarks).toEqual([expect.stringContaining('fell silent after 1 s')])
  })
})

test('a recording changes its sample rate without images or aliases', () => {
  const convert = (frequency: number, from: number, to: number) => {
    const sine = (frame: number, samples: Float32Array) =>
      samples.forEach(
        (_, index) => (samples[index] = Math.sin((2 * Math.PI * frequency * (frame + (index >> 1))) / from)),
      )
    const left = new Float32Array(8192)
    resampledRecording({ start: 0.3, rate: from, seconds: 1 }, to, false, sine).fill(0, left, left.slice())
    return left
  }
  const level = (samples: Float32Array, rate: number, low: number, high: number) =>
    decibels(strongestPartial(samples, rate, low, high).amplitude)
  expect(decibels(Math.SQRT2 * rms(convert(17000, 44100, 96000)))).toBeCloseTo(0, 1)
  expect(level(convert(17000, 44100, 96000), 96000, 18000, 48000)).toBeLessThan(-70)
  expect(level(convert(23000, 48000, 44100), 44100, 20, 22050)).toBeLessThan(-70)
})

describe('the score', () => {
  test('holds a quick output back for a slow one, and sends clock where the set does', async () => {
    const outputs = [...midi.outputs, { port: 'Drums', sendClock: true, roundTrip: tripOf(25) }]
    const slots = [SET.slots[0]!, loop('keys', 2, [[0.5, 0.1, 36]], toPort('Drums'))]
    const plan = await planBounce({
      set: setOf(slots, { midi: midiSettingsSchema.parse({ outputs }) }),
      options: FLOAT_MIX,
    })
    const messages = midiOf(plan.performance)
    expect(messages.filter(([, , message]) => message.startsWith('9')).slice(0, 2)).toEqual([
      [0.5, 'Synth', '92 30 64'],
      [0.52, 'Drums', '92 24 64'],
    ])
    const clock = messages.filter(([, , message]) => message.startsWith('F'))
    expect(clock).toHaveLength(4 * 24 + 2)
    expect([clock[0], clock[25], clock.at(-1)]).toEqual([
      [0.02, 'Drums', 'FA'],
      [0.52, 'Drums', 'F8'],
      [2.02, 'Drums', 'FC'],
    ])
  })

  test('takes the place of a clock that runs while stopped, and stops the sequencer when it is cut short', async () => {
    const outputs = [{ port: 'Synth', sendClock: true, clockWhileStopped: true }]
    const set = { ...SET, midi: midiSettingsSchema.parse({ outputs }) }
    const run = await simulate({ midi: set.midi })
    run.at(0, { type: 'midi.settings', settings: {} })
    const player = new ScorePlayer(
      run.engine,
      (time) => time,
      () => {},
    )
    player.play((await planBounce({ set, options: FLOAT_MIX })).performance)
    run.until(1.5)
    player.play(null)
    run.until(3)
    const count = (status: number, start: number, end: number) =>
      run.sent.filter(({ bytes, time }) => bytes[0] === status && time >= start && time < end).length
    expect([count(0xf8, 0.31, 1.31), count(0xfc, 1.5, 1.51), count(0xf8, 1.91, 2.91)]).toEqual([48, 1, 48])
  })

  test.each(['panic', 'transport.play'])('is interrupted by %s, and leaves no note on', async (command) => {
    const run = await simulate({ midi })
    const news: string[] = []
    const player = new ScorePlayer(
      run.engine,
      (time) => time,
      ({ type }) => news.push(type),
    )
    player.play((await planBounce({ set: SET, options: FLOAT_MIX })).performance)
    run.at(0.75, command)
    run.until(5)
    expect(news).toEqual(['began', 'interrupted'])
    const keys = run.sent.map(({ bytes }) => hex(bytes).slice(0, 5)).filter((text) => /^[89]/.test(text))
    expect([...new Set(keys)]).toEqual(['92 30', '82 30'])
    expect(keys.at(-1)).toBe('82 30')
  })
})

describe('measuring', () => {
  const measure = (answers: number[], faults?: Faults) =>
    findRoundTrip(record(answers, (log) => log.seconds > 8, faults, 0.0005).log.levelCurve(0), PROBE_TIMES)

  test('finds the round trip, though one note is lost and one is late', () => {
    const answers = PROBE_TIMES.map((time, index) => time + (index === 3 ? 0.2 : 0.037)).slice(1)
    expect(measure(answers)!.seconds).toBeCloseTo(0.037, 3)
  })

  test('takes neither silence nor a beat of the synthesiser’s own for an answer', () => {
    expect(measure([])).toBeNull()
    expect(measure(Array.from({ length: 12 }, (_, beat) => beat / 2))).toBeNull()
  })

  test('uses a note that the set plays on that port', () => {
    expect(probeNote(SET, 'Synth')).toEqual({ midiChannel: 3, pitch: 48 })
    expect(probeNote(SET, 'Other')).toEqual({ midiChannel: 1, pitch: 60 })
  })

  test.each([
    [true, 30],
    [false, 30],
    [false, 2],
  ])('lines the two sounds up (monitoring %s, output %i ms)', (monitoring, outputMs) => {
    const [roundTrip, listening] = [tripOf(40), { monitoring, outputMs }]
    const offsetMs = offsetFor(roundTrip, listening)
    const builtIn = 1000 * loopDelayFor([{ ...midi.outputs[0]!, offsetMs, roundTrip }], listening) + outputMs
    expect(builtIn).toBeCloseTo(
      offsetMs + (monitoring ? roundTrip.monitoredMs + outputMs : roundTrip.directMs),
    )
  })
})

test('only what really plays to a port is named as hardware', () => {
  const note: [number, number, number][] = [[0, 1, 60]]
  const slots = [SET.slots[0]!, loop('keys', 1, note), loop('keys', 1, note, { ...toPort(''), muted: true })]
  const set = setOf(slots, { script: 'midi.send([0x90, 60, 1])' })
  expect(hardwareParts(set, { kind: 'set' })).toHaveLength(1)
  const withOutput = { ...set, midi: { ...set.midi, mainOutput: 'Box' } }
  expect(hardwareParts(withOutput, { kind: 'set' }).map(describePart)).toEqual([
    'Lead plays to the MIDI port “Synth”.',
    'The script may play to a MIDI port.',
  ])
  expect(hardwareParts(set, { kind: 'slot', slot: 2 })).toEqual([])
  expect(hardwareParts(set, { kind: 'slot', slot: 3 }).map(describePart)).toEqual([
    'Slot 3 plays to the main MIDI output.',
  ])
})
