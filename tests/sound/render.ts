import type { EngineEvent, EventBody, SoundState } from '../../src/core/model/events/events'
import type { InstrumentId } from '../../src/core/model/sound/instruments'
import type { SoundFinder } from '../../src/core/model/sound/sound-finder'
import { Synth } from '../../src/core/sound/synth'
import { slice } from '../support/audio-analysis'

export const RATE = 48000

export function at(time: number, body: EventBody, from: EngineEvent['from'] = 'input'): EngineEvent {
  return { time, beat: 0, from, ...body }
}

export function midi(time: number, instrument: InstrumentId, ...bytes: number[]) {
  return at(time, { type: 'midi', to: { kind: 'instrument', instrument }, bytes })
}

export function tone(
  time: number,
  instrument: InstrumentId,
  frequency: number,
  duration = 9,
  amplitude = 0.7,
) {
  return at(time, { type: 'note', instrument, frequency, amplitude, duration }, 'script')
}

export function value(time: number, channel: string, value: number) {
  return at(time, { type: 'value', channel, value })
}

export function sine(frequency: number, seconds: number, sampleRate = RATE, amplitude = 1) {
  return new Float32Array(Math.round(seconds * sampleRate) + 128).map(
    (_, frame) => amplitude * Math.sin((2 * Math.PI * frequency * frame) / sampleRate),
  )
}

/** Nothing that blurs or moves a note. */
export const PLAIN = {
  'keys.reverb': 0,
  'keys.tremolo': 0,
  'pad.reverb': 0,
  'pad.detune': 0,
  'pad.motion': 0,
  'pad.width': 0,
  'pad.attack': 5,
  'pad.release': 100,
  'drums.reverb': 0,
}

interface Options extends Partial<SoundState> {
  sampleRate?: number
  stem?: string
  sounds?: SoundFinder
  /** What arrives at the audio input, on both sides. */
  input?: Float32Array
  /** The lengths of the render calls, in a cycle. */
  calls?: number[]
}

/** Renders plainly, with the limiter's latency taken out. */
export function render(events: EngineEvent[], seconds: number, options: Options = {}) {
  const { sampleRate = RATE, calls = [Infinity], bpm = 120, tuning = null, instruments, stem } = options
  const synth = new Synth(
    sampleRate,
    { values: { ...PLAIN, ...options.values }, bpm, tuning, instruments },
    { stem, sounds: options.sounds },
  )
  if (options.input) Object.assign(synth.input, { left: options.input, right: options.input, open: true })
  const frames = Math.round(seconds * sampleRate) + synth.latencyFrames
  const [allLeft, allRight] = [new Float32Array(frames).fill(9), new Float32Array(frames).fill(9)]
  let frame = 0
  let call = 0
  const renderTo = (end: number) => {
    while (frame < end) {
      const stop = Math.min(end, frame + calls[call++ % calls.length]!)
      synth.render(allLeft, allRight, frame, stop)
      frame = stop
    }
  }
  for (const event of events.toSorted((a, b) => a.time - b.time)) {
    renderTo(Math.min(frames, Math.round(event.time * sampleRate)))
    synth.handle(event)
  }
  renderTo(frames)
  const [left, right] = [allLeft.subarray(synth.latencyFrames), allRight.subarray(synth.latencyFrames)]
  return {
    synth,
    left,
    right,
    part: (from: number, to: number, side = left) => slice(side, sampleRate, from, to),
  }
}

/** Compares without making the test runner print a hundred thousand numbers. */
export function largestDifference(a: Float32Array, b: Float32Array) {
  return a.reduce((most, sample, index) => Math.max(most, Math.abs(sample - b[index]!)), 0)
}

/** The fourth difference: a high-pass, in which a click stands far above a mellow sound. */
export function roughness(samples: Float32Array) {
  let most = 0
  for (let i = 4; i < samples.length; i++) {
    const difference =
      samples[i]! - 4 * samples[i - 1]! + 6 * samples[i - 2]! - 4 * samples[i - 3]! + samples[i - 4]!
    most = Math.max(most, Math.abs(difference))
  }
  return most
}
