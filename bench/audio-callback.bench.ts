// What the synthesiser costs in the worklet's calls of 128 frames: memory allocated, and time when busy and when silent.
import { getHeapStatistics } from 'node:v8'
import type { EngineEvent, EventBody } from '../src/core/model/events/events'
import { BUILT_IN_IDS, BUILT_IN_ONLY } from '../src/core/model/sound/instruments'
import { allParameters } from '../src/core/model/sound/parameters'
import { Synth } from '../src/core/sound/synth'
import { fromFraction } from '../src/core/util/range'

const PARAMETERS = allParameters(BUILT_IN_ONLY)

const RATE = 48000
const FRAMES = 128
const CALLS = 3750
const WARM_UP_PASSES = 3
/** The smallest thing that V8 allocates is 12 bytes. */
const MOST_BYTES_A_CALL = 1

const event = (body: EventBody): EngineEvent => ({ time: 0, beat: 0, from: 'input', ...body })

/** For each call: a note on or off, a MIDI control and a parameter. About 16 notes are held on each instrument. */
const score = Array.from({ length: CALLS }, (_, call): EngineEvent[] => {
  const to = { kind: 'instrument', instrument: BUILT_IN_IDS[call % 4]! } as const
  const step = call >> 5
  const parameter = PARAMETERS[call % PARAMETERS.length]!
  const value = parameter.choices ? 0 : fromFraction(parameter, 0.3 + 0.1 * Math.sin(call))
  const events = [
    event({ type: 'value', channel: parameter.name, value }),
    event({ type: 'midi', to, bytes: [0xb0, [1, 10, 71, 74][(call >> 2) % 4]!, call % 128] }),
  ]
  if (call % 32 < 4) {
    events.push(event({ type: 'midi', to, bytes: [0x80, 36 + ((step + 23) % 39), 0] }))
    events.push(event({ type: 'midi', to, bytes: [0x90, 36 + (step % 39), 90] }))
  }
  return events
})

const synth = new Synth(RATE, { values: {}, bpm: 120, tuning: null })
while (synth.grow());
const [left, right] = [new Float32Array(FRAMES), new Float32Array(FRAMES)]

function playCalls(calls: readonly EngineEvent[][]): void {
  for (let call = 0; call < calls.length; call++) {
    const events = calls[call]!
    for (let index = 0; index < events.length; index++) synth.handle(events[index]!)
    synth.render(left, right, 0, FRAMES)
  }
}

function pass(calls: readonly EngineEvent[][]): { load: number; bytes: number } {
  const start = performance.now()
  const before = getHeapStatistics().used_heap_size
  playCalls(calls)
  const grown = getHeapStatistics().used_heap_size - before
  const load = (performance.now() - start) / 1000 / ((calls.length * FRAMES) / RATE)
  // A heap that shrank was collected, so something filled it.
  return { load, bytes: grown < 0 ? NaN : grown }
}

// The same events over twice as many calls: what that adds is the rendering's share, and the rest is the events'.
const slowScore = score.flatMap((events) => [events, []])
// V8 allocates in any code that it has not optimised yet.
for (let count = 0; count < WARM_UP_PASSES; count++) [slowScore, score].forEach(pass)
const stretched = pass(slowScore)
const busy = pass(score)
const voices = synth.voiceCount
const bytesACall = Math.max(0, stretched.bytes - busy.bytes) / CALLS
const bytesAnEvent = busy.bytes / score.flat().length
synth.handle(event({ type: 'silence' }))
const rests = score.map(() => [])
for (let count = 0; count < WARM_UP_PASSES; count++) pass(rests)
const silent = pass(rests)

const percent = (share: number): string => `${(100 * share).toPrecision(2)} %`
console.log(`${voices} voices, every control moving: ${percent(busy.load)} of real time`)
console.log(
  `Allocated by rendering: ${bytesACall.toFixed(2)} bytes a call (target below ${MOST_BYTES_A_CALL})`,
)
console.log(`Boxed by V8 in taking events: ${bytesAnEvent.toFixed(1)} bytes an event`)
console.log(`Silent: ${percent(silent.load)} of real time (target below 1/100 of the above)`)
if (!(bytesACall < MOST_BYTES_A_CALL && silent.load < busy.load / 100)) process.exitCode = 1
