// Sixteen instruments of every type with at least 128 voices, as the worklet plays them: the time and the memory that each callback takes, and
// how long the audio thread is held up by an instrument that is added meanwhile.
import { getHeapStatistics } from 'node:v8'
import type { EngineEvent, EventBody } from '../src/core/model/events/events'
import { INSTRUMENT_TYPES } from '../src/core/model/sound/instrument-types'
import {
  instrumentSchema,
  type Instruments,
  type InstrumentSettings,
} from '../src/core/model/sound/instruments'
import { parametersOf } from '../src/core/model/sound/parameters'
import { zonesOfRecording } from '../src/core/model/sound/sampled'
import { Synth } from '../src/core/sound/synth'
import { fromFraction } from '../src/core/util/range'

const RATE = 48000
const FRAMES = 128
const CALLBACK_MS = (1000 * FRAMES) / RATE
const CALLS = 3072
const WARM_UP_PASSES = 5
const TIMED_PASSES = 5
const HELD = 9
/** The smallest thing that V8 allocates is 12 bytes. */
const MOST_BYTES_A_CALL = 1

const event = (body: EventBody): EngineEvent => ({ time: 0, beat: 0, from: 'input', ...body })
const TYPES = Object.keys(INSTRUMENT_TYPES)
const instrumentAt = (index: number): InstrumentSettings =>
  instrumentSchema.parse({ id: `part${index}`, type: TYPES[index % TYPES.length] })
const listOf = (count: number): Instruments =>
  Array.from({ length: count }, (_, index) => instrumentAt(index))
const instruments = listOf(16)

/** Each instrument holds nine notes, changes one of them six times a second, and has a parameter that is moving. */
const score = Array.from({ length: CALLS }, (_, call): EngineEvent[] => {
  const { id } = instruments[call % 16]!
  const to = { kind: 'instrument', instrument: id } as const
  const parameter = parametersOf(id, instruments)[0]!
  const events = [
    event({
      type: 'value',
      channel: parameter.name,
      value: fromFraction(parameter, 0.5 + 0.1 * Math.sin(call / 100)),
    }),
  ]
  if (call % 64 >= 16) return events
  const keyAt = (step: number): number => 36 + (step % 24)
  return [
    ...events,
    event({ type: 'midi', to, bytes: [0x80, keyAt((call >> 6) + 24 - HELD), 0] }),
    event({ type: 'midi', to, bytes: [0x90, keyAt(call >> 6), 90] }),
  ]
})

/** Short releases, so that the notes which are dying away only make up for the drums that have ended. */
const values = Object.fromEntries(instruments.map(({ id }) => [`${id}.release`, 60]))
const frames = Float32Array.from({ length: 4 * RATE }, (_, frame) => 0.1 * Math.sin(frame / 20))
const sampled = {
  zones: zonesOfRecording({ channels: [frames], sampleRate: RATE, loop: { start: 0, end: frames.length } }),
}
const synth = new Synth(
  RATE,
  { values, bpm: 120, tuning: null, instruments },
  { sounds: { find: () => sampled } },
)
while (synth.grow());
const [left, right] = [new Float32Array(FRAMES), new Float32Array(FRAMES)]

function callback(events: readonly EngineEvent[], player = synth): void {
  for (let index = 0; index < events.length; index++) player.handle(events[index]!)
  player.render(left, right, 0, FRAMES)
}

function timeOf(work: () => void): number {
  const start = performance.now()
  work()
  return performance.now() - start
}

function bytesOf(calls: readonly EngineEvent[][]): number {
  const before = getHeapStatistics().used_heap_size
  for (let call = 0; call < calls.length; call++) callback(calls[call]!)
  const grown = getHeapStatistics().used_heap_size - before
  // A heap that shrank was collected, so something filled it.
  return grown < 0 ? NaN : grown
}

const percentile = (numbers: number[], share: number): number =>
  numbers.toSorted((a, b) => a - b)[Math.floor(share * (numbers.length - 1))]!
const ofCallback = (ms: number): string => `${((100 * ms) / CALLBACK_MS).toFixed(1)} %`
const spread = (times: number[]): string =>
  [0.5, 0.99, 1].map((share) => ofCallback(percentile(times, share))).join(', ')

// The same events over twice as many calls: what that adds is the rendering's share.
const slowScore = score.flatMap((events) => [events, []])
for (let count = 0; count < WARM_UP_PASSES; count++) [slowScore, score].forEach(bytesOf)
const [stretched, plain] = [bytesOf(slowScore), bytesOf(score)]
const bytesACall = Math.max(0, stretched - plain) / CALLS

const voices: number[] = []
const passes = Array.from({ length: TIMED_PASSES }, () =>
  score.map((events) => {
    voices.push(synth.voiceCount)
    return timeOf(() => callback(events))
  }),
)
const busy = passes.flat()
/** Each callback's best time, which leaves out the turns that the system gave to other programs. */
const undisturbed = score.map((_, call) => Math.min(...passes.map((times) => times[call]!)))

const building = TYPES.map((): number[] => [])
const changing: number[] = []
for (let count = 0; count < 240; count++) {
  const added = TYPES.length * instruments.length + count
  const change = event({ type: 'instruments', instruments: [...instruments, instrumentAt(added)] })
  building[added % TYPES.length]!.push(timeOf(() => synth.prepare(change)))
  changing.push(timeOf(() => synth.handle(change)))
  for (const events of score.slice(count * 12, count * 12 + 12)) callback(events)
}

/** As a MIDI file of many parts brings. */
const together = Array.from({ length: 10 }, () => {
  const player = new Synth(RATE, { values: {}, bpm: 120, tuning: null })
  return timeOf(() => player.prepare(event({ type: 'instruments', instruments })))
})

/** One note on the pad, beside so many instruments that are silent. */
function beside(count: number): number {
  const player = new Synth(RATE, { values: {}, bpm: 120, tuning: null, instruments: listOf(count) })
  callback(
    [event({ type: 'midi', to: { kind: 'instrument', instrument: 'pad' }, bytes: [0x90, 60, 90] })],
    player,
  )
  return percentile(
    score.map(() => timeOf(() => callback([], player))),
    0.5,
  )
}
const silent = (beside(32) - beside(0)) / 32

console.log(
  `16 instruments, ${percentile(voices, 0)} to ${percentile(voices, 1)} voices. Shares of a callback at p50, p99 and worst:`,
)
console.log(`  playing: ${spread(busy)} (target: p99 below 50 %)`)
console.log(`  the same, by each callback's best of ${TIMED_PASSES} passes: ${spread(undisturbed)}`)
TYPES.forEach((type, index) =>
  console.log(`  building a new ${type}, between callbacks: ${spread(building[index]!)}`),
)
console.log(`  building all sixteen at once: ${spread(together)}`)
console.log(`  putting it in, in the callback: ${spread(changing)}`)
console.log(`A silent instrument: ${(silent * 1e6).toFixed(0)} ns a callback`)
console.log(
  `Allocated by rendering: ${bytesACall.toFixed(2)} bytes a call (target below ${MOST_BYTES_A_CALL})`,
)
console.log(`Boxed by V8 in taking events: ${(plain / score.flat().length).toFixed(1)} bytes an event`)
const isMet =
  percentile(voices, 0) >= 128 && percentile(busy, 0.99) < CALLBACK_MS / 2 && bytesACall < MOST_BYTES_A_CALL
if (!isMet) process.exitCode = 1
