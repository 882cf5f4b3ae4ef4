// The engine's cost for each event, in a pattern of 100,000 events and in one of a million.
import { createEngine } from '../src/core/engine/engine'
import { PatternBuilder } from '../src/core/model/pattern/build'
import type { Pattern } from '../src/core/model/pattern/pattern'
import { emptySet } from '../src/core/model/set/set'

const SIZES = [100_000, 1_000_000]
const EVENTS_A_SECOND = 1000
const PLAYED_SECONDS = 1000
const OVERDUB_SECONDS = 100
const ROUNDS = 3
const MOST_RATIO = 2

/** One lane of notes and seven of controls. */
function densePattern(events: number): Pattern {
  const builder = new PatternBuilder()
  for (let index = 0; index < events; index++) {
    const position = index / EVENTS_A_SECOND
    const key = { midiChannel: 1, pitch: 36 + (index % 61), velocity: 90 }
    const target = { kind: 'cc', midiChannel: 1, number: 20 + (index % 8) } as const
    builder.add(
      position,
      index % 8 ? { type: 'control', target, value: index % 127 } : { type: 'noteOn', ...key },
    )
    if (index % 8 === 0) builder.add(position + 0.0005, { type: 'noteOff', ...key })
  }
  return builder.finish('seconds', events / EVENTS_A_SECOND)
}

/** Microseconds for each event that comes out, with the window's updates taken 30 times a second. */
async function cost(pattern: Pattern, overdub: boolean): Promise<number> {
  const set = emptySet()
  const engine = await createEngine({
    set: { ...set, slots: set.slots.with(0, { ...set.slots[0]!, pattern, playing: true }) },
  })
  let events = 0
  engine.events.listen(() => events++)
  engine.command({ type: 'transport.play' })
  if (overdub) engine.command({ type: 'slot.overdub' })
  const started = performance.now()
  for (let frame = 1; frame <= (overdub ? OVERDUB_SECONDS : PLAYED_SECONDS) * 30; frame++) {
    engine.advanceTo(frame / 30)
    if (overdub) engine.midiIn('Box', [0xb0, 21, frame % 128], frame / 30)
    engine.takeUpdate()
  }
  return ((performance.now() - started) * 1000) / events
}

const patterns = SIZES.map(densePattern)
for (const overdub of [false, true]) {
  const best = SIZES.map(() => Infinity)
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, pattern] of patterns.entries())
      best[index] = Math.min(best[index]!, await cost(pattern, overdub))
  }
  const ratio = best[1]! / best[0]!
  const figures = SIZES.map(
    (size, index) => `${best[index]!.toFixed(2)} µs an event at ${size.toLocaleString('en-GB')}`,
  )
  console.log(
    `${overdub ? 'Overdubbing' : 'Playing'}: ${figures.join(', ')}; ratio ${ratio.toFixed(2)} (at most ${MOST_RATIO})`,
  )
  if (ratio > MOST_RATIO) process.exitCode = 1
}
