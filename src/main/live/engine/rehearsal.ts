import { createEngine, type Engine } from '../../../core/engine/engine'
import { STATUS } from '../../../core/model/midi/message'
import { emptyControlLane } from '../../../core/model/pattern/curves'
import type { Curve, Pattern } from '../../../core/model/pattern/pattern'
import { targetKey } from '../../../core/model/pattern/target'
import { emptySet } from '../../../core/model/set/set'
import { makeColumn } from '../../../core/util/columns'

const PORT = 'Rehearsal'
const DESTINATIONS = [
  { kind: 'instrument', instrument: 'bass' },
  { kind: 'port', port: PORT, midiChannel: null },
] as const
const PARAMETER = { kind: 'channel', name: 'bass.cutoff' } as const
const STEPS_PER_BEAT = 4
const TAKE_POINTS = 1000

/**
 * Records and plays two short loops on an engine that nobody hears, in simulated time. V8 compiles a function when it
 * is first called, which would otherwise make the first key and the first beat late.
 */
export async function rehearse(): Promise<Engine> {
  const set = emptySet()
  const outputs = [{ port: PORT, offsetMs: 0, sendClock: true, rateLimit: false }]
  const midi = { ...set.midi, mainOutput: PORT, outputs }
  const engine = await createEngine({ set: { ...set, midi }, realTime: true, onMidiOut: () => {} })
  engine.setPorts({ inputs: [PORT], outputs: [PORT], unavailable: null })
  engine.command({ type: 'transport.play' })
  DESTINATIONS.forEach((destination, index) => {
    const slot = index + 1
    engine.command({ type: 'slot.update', slot, settings: { destination, sync: 1 } })
    engine.command({ type: 'slot.record', slot })
    playBeat(engine)
    engine.command({ type: 'slot.record', slot })
  })
  engine.command({ type: 'transport.stop' })
  engine.bringIn({ kind: 'curve', slot: 2, target: PARAMETER, pattern: varyingGesture() })
  engine.command({ type: 'transport.play' })
  engine.command({ type: 'slot.overdub', slot: 1, on: true })
  playBeat(engine)
  engine.command({
    type: 'lane.update',
    slot: 2,
    lane: targetKey(PARAMETER),
    settings: { vary: 0, blend: 0.5 },
  })
  engine.command({ type: 'scene.add', changes: true })
  engine.command({ type: 'scene.launch', scene: 1 })
  engine.command({ type: 'transport.stop' })
  engine.shutdown()
  return engine
}

/** Two takes, long enough for the loops that match them to be compiled. */
function varyingGesture(): Pattern {
  const times = makeColumn(TAKE_POINTS, (index) => index / TAKE_POINTS)
  const take = (rate: number): Curve => ({
    times,
    values: times.map((time) => 900 + 500 * Math.sin(rate * time)),
  })
  const empty = emptyControlLane(PARAMETER, null)
  const lane = {
    ...empty,
    ...take(12),
    takes: [take(20)],
    settings: { ...empty.settings, vary: 1, fade: 0.1 },
  }
  return { unit: 'beats', length: 1, window: null, lanes: [lane] }
}

/** With one hand on the keys and the other on the knobs. */
function playBeat(engine: Engine): void {
  for (let step = 0; step < STEPS_PER_BEAT; step++) {
    const { now, tempo } = engine.clock
    engine.midiIn(PORT, [step % 2 === 0 ? STATUS.noteOn : STATUS.noteOff, 60, 100], now)
    engine.midiIn(PORT, [STATUS.cc, 74, step], now)
    engine.command({ type: 'hand.control', target: PARAMETER, value: 200 + step })
    engine.advanceTo(now + 60 / tempo / STEPS_PER_BEAT)
    engine.takeUpdate()
  }
}
