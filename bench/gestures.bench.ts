// What it costs to match two takes, whether that holds up a note, and what lanes that vary cost beside plain ones.
import { createEngine } from '../src/core/engine/engine'
import { emptyControlLane } from '../src/core/model/pattern/curves'
import { matchCurves } from '../src/core/model/pattern/match'
import type { ControlLane, Curve, LaneSettings } from '../src/core/model/pattern/pattern'
import type { ControlTarget } from '../src/core/model/pattern/target'
import { emptySet, type KnobSet } from '../src/core/model/set/set'
import { makeColumn } from '../src/core/util/columns'
import { noise } from '../src/core/util/numbers'
import { rehearse } from '../src/main/live/engine/rehearsal'
import { MATCHING_ROOM, TakeMatcher } from '../src/main/live/engine/take-matcher'

const LONG_TAKE = { points: 2000, beats: 32 }
const USUAL_TAKE = { points: 400, beats: 4 }
const MOST_MATCH_MS = 20
/** The engine works this far ahead of the sender, so a step that is shorter makes no note late. */
const LEAD_MS = 10
const MOST_RATIO = 2
const LANES = 64
const PLAYED_SECONDS = 30
const STEPS_A_SECOND = 200
const ROUNDS = 7

/** A wobble that wanders in rate and depth, with a tremor, from 0 to 1. No two have a time in common. */
function take(seed: number, { points, beats }: typeof LONG_TAKE, tremor = 0.004): Curve {
  const times = makeColumn(points, (index) => ((index + noise(seed + 1e6, index)) * beats) / points)
  const values = times.map((time, index) => {
    const turn = (2 * Math.PI * time) / beats
    const phase = turn * Math.ceil(beats * (0.4 + noise(seed, -1) / 2)) + Math.sin(turn + 6 * noise(seed, -2))
    const wobble = 0.5 + (0.3 + 0.15 * Math.sin(2 * turn + seed)) * Math.sin(phase)
    return wobble * (1 - tremor) + tremor * noise(seed, index)
  })
  return { times, values }
}

function lane(target: ControlTarget, curves: Curve[], settings: Partial<LaneSettings>): ControlLane {
  const scaled = curves.map(({ times, values: shares }) => {
    const values = shares.map((share) => (target.kind === 'cc' ? Math.round(127 * share) : 100 * share))
    // A knob sends no value twice, and nor does a blend.
    const isNew = (_: number, index: number): boolean => values[index] !== values[index - 1]
    return { times: times.filter(isNew), values: values.filter(isNew) }
  })
  const empty = emptyControlLane(target, null)
  return { ...empty, ...scaled[0]!, takes: scaled.slice(1), settings: { ...empty.settings, ...settings } }
}

/** Four lanes to a slot. */
function setOf(lanes: ControlLane[], length: number): KnobSet {
  const slots = emptySet().slots.map((slot, index) => {
    const own = lanes.slice(4 * index, 4 * index + 4)
    const pattern = { unit: 'beats', length, window: null, lanes: own } as const
    return own.length > 0 ? { ...slot, pattern, sync: 4, playing: true } : slot
  })
  return { ...emptySet(), slots }
}

function timed(work: () => void): number {
  const started = performance.now()
  work()
  return performance.now() - started
}

function tailOf(times: number[]): { text: string; p99: number; slowest: number } {
  const sorted = times.toSorted((a, b) => a - b)
  const [p50, p99, slowest] = [0.5, 0.99, 1].map((share) => sorted[Math.ceil(share * sorted.length) - 1]!)
  return {
    text: `p50 ${p50!.toFixed(2)}, p99 ${p99!.toFixed(2)}, slowest ${slowest!.toFixed(2)} ms`,
    p99: p99!,
    slowest: slowest!,
  }
}

function report(text: string, isMet: boolean): void {
  console.log(text)
  if (!isMet) process.exitCode = 1
}

const cc = (index: number): ControlTarget => ({
  kind: 'cc',
  midiChannel: 1 + (index >> 4),
  number: 102 + (index % 16),
})
const channel = (index: number): ControlTarget => ({ kind: 'channel', name: `knob${index}` })

// First, so that the slowest includes whatever compiling the live engine has left to do.
await rehearse()
const turns: number[] = []
const batches: number[] = []
const matcher = new TakeMatcher({ now: () => performance.now() / 1000, makeRoom: () => {} })
for (let round = 0; round < 50; round++) {
  const takes = [0, 1].map((index) => take(2 * round + index, LONG_TAKE))
  const engine = await createEngine({ set: setOf([lane(channel(0), takes, {})], LONG_TAKE.beats) })
  const update = (settings: Partial<LaneSettings>): void =>
    engine.command({ type: 'lane.update', slot: 1, lane: 'channel:knob0', settings })
  engine.command({ type: 'transport.play' })
  engine.advanceTo(1)
  batches.push(timed(() => matcher.work(engine.set)))
  update({ depth: 0.9 })
  turns.push(timed(() => update({ blend: 0.5 })))
}
const [batch, turn] = [tailOf(batches), tailOf(turns)]
report(
  `Matching beforehand, from cold: ${batch.text} (under the ${1000 * MATCHING_ROOM} that are made room for)`,
  batch.slowest < 1000 * MATCHING_ROOM,
)
report(
  `The first turn of blend, in a playing engine: ${turn.text} (under ${LEAD_MS})`,
  turn.slowest < LEAD_MS,
)

for (const [name, tremor] of [
  ['wobbles', 0.004],
  ['noise', 1],
] as const) {
  const times = Array.from({ length: 200 }, (_, round) => {
    const [one, other] = [take(round, LONG_TAKE, tremor), take(round + 999, LONG_TAKE, tremor)]
    return timed(() => matchCurves(one, other, LONG_TAKE.beats, true))
  })
  const { text, slowest } = tailOf(times)
  report(
    `Matching two takes of 2,000 points, of ${name}: ${text} (under ${MOST_MATCH_MS})`,
    slowest < MOST_MATCH_MS,
  )
}

/** Each run has takes of its own, so it pays for matching them. */
async function play(target: typeof cc, vary: number, round: number): Promise<number[]> {
  const lanes = Array.from({ length: LANES }, (_, index) => {
    const takes = [0, 1, 2, 3].map((each) => take(1000 * round + 4 * index + each, USUAL_TAKE))
    return lane(target(index), takes, { vary })
  })
  const engine = await createEngine({ set: setOf(lanes, USUAL_TAKE.beats) })
  engine.command({ type: 'transport.play' })
  return Array.from({ length: PLAYED_SECONDS * STEPS_A_SECOND }, (_, step) =>
    timed(() => engine.advanceTo((step + 1) / STEPS_A_SECOND)),
  )
}

for (const [name, target] of [
  ['CCs', cc],
  ['channels', channel],
] as const) {
  const sum = (steps: number[]): number => steps.reduce((total, step) => total + step)
  const rounds: (readonly [number[], number[]])[] = []
  for (let round = 0; round < ROUNDS; round++)
    rounds.push([await play(target, 0, round), await play(target, 1, round)])
  const ratio = rounds.map(([plain, varying]) => sum(varying) / sum(plain)).sort((a, b) => a - b)[
    ROUNDS >> 1
  ]!
  report(
    `${LANES} varying ${name} cost ${ratio.toFixed(2)} of plain ones (at most ${MOST_RATIO})`,
    ratio <= MOST_RATIO,
  )
  for (const [side, kind] of ['plain', 'varying'].entries())
    console.log(`  Steps of 5 ms, ${kind}: ${tailOf(rounds.flatMap((round) => round[side]!)).text}`)
}
