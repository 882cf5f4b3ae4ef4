// The engine's cost for each event, and its slowest steps, in a pattern of 100,000 events and in one of a million.
// An overdub copies the lanes that it changes, so it has a target at 100,000 events only.
import { createEngine } from '../src/core/engine/engine'
import { PatternBuilder } from '../src/core/model/pattern/build'
import type { Direction } from '../src/core/model/pattern/motion'
import type { Pattern } from '../src/core/model/pattern/pattern'
import { emptySet } from '../src/core/model/set/set'

const SIZES = [100_000, 1_000_000]
const EVENTS_A_SECOND = 1000
const PLAYED_SECONDS = 1000
const OVERDUB_SECONDS = 120
const ROUNDS = 3
const MOST_RATIO = 2
const MOST_STEP_MS = 2
const STEPS_A_SECOND = 30

/** One lane of notes, with a drone under its first tenth, and seven of controls. */
function densePattern(events: number): Pattern {
  const builder = new PatternBuilder()
  const drone = { midiChannel: 1, pitch: 24, velocity: 90 }
  builder.add(0, { type: 'noteOn', ...drone })
  for (let index = 0; index < events; index++) {
    const position = index / EVENTS_A_SECOND
    const key = { midiChannel: 1, pitch: 36 + (index % 61), velocity: 90 }
    const target = { kind: 'cc', midiChannel: 1, number: 20 + (index % 8) } as const
    builder.add(
      position,
      index % 8 ? { type: 'control', target, value: index % 127 } : { type: 'noteOn', ...key },
    )
    if (index % 8 === 0) builder.add(position + 0.0005, { type: 'noteOff', ...key })
    if (index === events / 10) builder.add(position + 0.0007, { type: 'noteOff', ...drone })
  }
  return builder.finish('seconds', events / EVENTS_A_SECOND)
}

interface Job {
  readonly name: string
  readonly overdubs: boolean
  readonly quantises?: boolean
  readonly smooths?: boolean
  readonly direction?: Direction
}

const JOBS: readonly Job[] = [
  { name: 'Playing', overdubs: false },
  { name: 'Overdubbing', overdubs: true },
  { name: 'with quantise', overdubs: true, quantises: true },
  { name: 'with smoothing', overdubs: true, smooths: true },
  { name: 'with both, in reverse', overdubs: true, quantises: true, smooths: true, direction: 'reverse' },
]

/**
 * A step is a thirtieth of a second: its 33 events, what the hands play in it, and the window's update.
 * The hands turn a knob all the time, and play five notes a second.
 */
async function run(stored: Pattern, job: Job): Promise<{ perEvent: number; steps: number[] }> {
  const set = emptySet()
  const smoothing = job.smooths ? 0.2 : 0
  const lanes = stored.lanes.map((lane) => ({ ...lane, settings: { ...lane.settings, smoothing } }))
  const slot = {
    ...set.slots[0]!,
    pattern: { ...stored, lanes },
    playing: true,
    direction: job.direction ?? 'forward',
    quantise: { grid: job.quantises ? 0.25 : 0, strength: 1, swing: 0 },
  }
  const engine = await createEngine({ set: { ...set, slots: set.slots.with(0, slot) } })
  let events = 0
  engine.events.listen(() => events++)
  engine.command({ type: 'transport.play' })
  if (job.overdubs) engine.command({ type: 'slot.overdub' })
  const steps: number[] = []
  for (let step = 1; step <= (job.overdubs ? OVERDUB_SECONDS : PLAYED_SECONDS) * STEPS_A_SECOND; step++) {
    const [time, started] = [step / STEPS_A_SECOND, performance.now()]
    engine.advanceTo(time)
    if (job.overdubs) engine.midiIn('Box', [0xb0, 21, step % 128], time)
    if (job.overdubs && step % 3 === 0) engine.midiIn('Box', [0x90, 100, step % 6 ? 0 : 90], time)
    engine.takeUpdate()
    steps.push(performance.now() - started)
  }
  return { perEvent: (steps.reduce((sum, step) => sum + step) * 1000) / events, steps }
}

const patterns = SIZES.map(densePattern)
// Compiling is the timing benchmark's matter.
for (const job of JOBS.slice(1)) await run(patterns[0]!, job)
for (const job of JOBS) {
  const sizes = SIZES.map(() => ({ best: Infinity, steps: [] as number[] }))
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, size] of sizes.entries()) {
      const { perEvent, steps } = await run(patterns[index]!, job)
      size.best = Math.min(size.best, perEvent)
      size.steps = size.steps.concat(steps)
    }
  }
  const ratio = sizes[1]!.best / sizes[0]!.best
  const ratioTarget = job.overdubs ? '' : ` (at most ${MOST_RATIO})`
  console.log(`${job.name}: a million costs ${ratio.toFixed(2)} of 100,000 for each event${ratioTarget}`)
  for (const [index, { best, steps }] of sizes.entries()) {
    const hasTarget = !job.overdubs || index === 0
    const sorted = steps.toSorted((a, b) => a - b)
    const at = (share: number): number => sorted[Math.ceil(share * sorted.length) - 1]!
    const tail = [0.5, 0.99, 0.999].map((share) => `p${share * 100} ${at(share).toFixed(2)}`).join(', ')
    const slowest = sorted.slice(-3).map((step) => step.toFixed(1))
    console.log(
      `  ${SIZES[index]!.toLocaleString('en-GB')}: ${best.toFixed(2)} µs an event; steps in ms: ${tail}${hasTarget ? ` (under ${MOST_STEP_MS})` : ''}, slowest ${slowest.join(', ')}`,
    )
    if (hasTarget && at(0.999) >= MOST_STEP_MS) process.exitCode = 1
  }
  if (!job.overdubs && ratio > MOST_RATIO) process.exitCode = 1
}
