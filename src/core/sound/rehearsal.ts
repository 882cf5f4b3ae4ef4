import type { EngineEvent, EventBody } from '../model/events/events'
import { CC, STATUS } from '../model/midi/message'
import { instrumentIds, type Instruments } from '../model/sound/instruments'
import { zonesOfRecording, type SampledSound } from '../model/sound/sampled'
import { BLOCK_FRAMES, LiveRenderer } from './live/live-renderer'
import { Synth } from './synth'

const INSTRUMENTS: Instruments = [{ id: 'soundFont', type: 'soundFont', bank: 0, program: 0 }]
/** Fast enough for the first echo to come. */
const BPM = 300
const NOTES = 16
const BLOCKS_PER_NOTE = 16
/** Each is a drum too. */
const PITCHES = [36, 38, 42, 46, 39, 45, 49, 51]
const SAMPLE_FRAMES = 2000

/**
 * Plays every kind of instrument, through the effects, on a sound that nobody hears. V8 compiles a function when it is
 * first called, and runs it slowly at first, so the first Play would otherwise begin with a dropout.
 */
export function rehearseSound(sampleRate: number): Synth {
  const sound = loopedSample(sampleRate)
  const state = { values: {}, bpm: BPM, tuning: null, instruments: INSTRUMENTS }
  const synth = new Synth(sampleRate, state, { sounds: { find: () => sound } })
  const player = new LiveRenderer(synth, sampleRate, 0)
  const [left, right] = [new Float32Array(BLOCK_FRAMES), new Float32Array(BLOCK_FRAMES)]
  for (let block = 0; block < NOTES * BLOCKS_PER_NOTE; block++) {
    const time = (block * BLOCK_FRAMES) / sampleRate
    player.render(left, right, time)
    if (block % BLOCKS_PER_NOTE > 0) continue
    const bodies = instrumentIds(INSTRUMENTS).flatMap((id) => noteOn(id, block / BLOCKS_PER_NOTE))
    const events = bodies.map((body): EngineEvent => ({ time, beat: 0, from: 'slot 1', ...body }))
    player.receive({ sentAt: time, events }, time)
  }
  return synth
}

/** With the release of an earlier one, and some knobs turned. */
function noteOn(instrument: string, count: number): EventBody[] {
  const pitch = (offset: number): number => PITCHES[(count + offset) % PITCHES.length]!
  const messages = [
    [STATUS.noteOff, pitch(PITCHES.length - 3), 0],
    [STATUS.noteOn, pitch(0), 100],
    [STATUS.cc, CC.brightness, 4 * count],
  ]
  return [
    ...messages.map((bytes) => ({ type: 'midi', to: { kind: 'instrument', instrument }, bytes }) as const),
    ...['delay', 'reverb', 'drive', 'pan'].map(
      (word) => ({ type: 'value', channel: `${instrument}.${word}`, value: 10.5 + count }) as const,
    ),
  ]
}

function loopedSample(sampleRate: number): SampledSound {
  const frames = Int16Array.from({ length: SAMPLE_FRAMES }, (_, frame) => 8000 * Math.sin(frame / 10))
  return {
    zones: zonesOfRecording({ channels: [frames], sampleRate, loop: { start: 0, end: SAMPLE_FRAMES } }),
  }
}
