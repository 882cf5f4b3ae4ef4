import { createEngine } from '../../src/core/engine/engine'
import { PatternBuilder } from '../../src/core/model/pattern/build'
import type { Gesture } from '../../src/core/model/pattern/gesture'
import { emptySet, type KnobSet } from '../../src/core/model/set/set'
import { EMPTY_SLOT, type SlotData } from '../../src/core/model/set/slot'
import { VIRTUAL_OUTPUT } from '../../src/main/live/ports/system'

/** The baselines' outputs, which Knobloop would take for controllers. */
export const BASELINE_PORTS = ['Baseline A', 'Baseline B', 'Baseline C']

const BEATS = 8
/** 30 a second at 120 BPM, about what a turning knob sends. */
const MOVES_PER_BEAT = 15
/** An even, repeatable spread in [0, 1). */
const scatter = (index: number): number => (index * 0.618033988749895) % 1

/** Quavers and a knob sweep. Half of the slots are on the grid, so their notes fall together; the rest are by hand. */
function slotFor(index: number): SlotData {
  const midiChannel = (index % 15) + 1
  const events: [number, Gesture][] = []
  for (let step = 0; step < BEATS * 2; step++) {
    const at = step / 2 + (index % 2) * 0.1 * scatter(index * 100 + step)
    const key = { midiChannel, pitch: 36 + index * 3 + (step % 3), velocity: 100 }
    events.push([at, { type: 'noteOn', ...key }], [at + 0.25, { type: 'noteOff', ...key }])
  }
  for (let step = 0; step < BEATS * MOVES_PER_BEAT; step++) {
    const at = (step + scatter(index * 1000 + step)) / MOVES_PER_BEAT
    events.push([
      at,
      { type: 'control', target: { kind: 'cc', midiChannel, number: 102 + index }, value: step },
    ])
    if (index === 0)
      events.push([
        at,
        { type: 'control', target: { kind: 'channel', name: 'bass.cutoff' }, value: 200 + step * 20 },
      ])
  }
  const builder = new PatternBuilder()
  for (const [at, gesture] of events.sort(([a], [b]) => a - b)) builder.add(at, gesture)
  return {
    ...EMPTY_SLOT,
    destination: { kind: 'port', port: '', midiChannel: null },
    sync: 4,
    playing: true,
    pattern: builder.finish('beats', BEATS),
  }
}

/** Sixteen slots and the clock, all to the virtual output. They leave MIDI channel 16 free. */
export function busySet(): KnobSet {
  const set = emptySet()
  const outputs = [{ port: VIRTUAL_OUTPUT, offsetMs: 0, sendClock: true, rateLimit: false }]
  return {
    ...set,
    midi: { ...set.midi, mainOutput: VIRTUAL_OUTPUT, outputs, ignoredInputs: BASELINE_PORTS },
    slots: set.slots.map((_, index) => slotFor(index)),
  }
}

/** What the engine sends for it, for the baselines to send too. */
export async function busyMessages(seconds: number): Promise<{ due: number; bytes: readonly number[] }[]> {
  const messages: { due: number; bytes: readonly number[] }[] = []
  const engine = await createEngine({
    set: busySet(),
    onMidiOut: (_port, bytes, due) => messages.push({ due, bytes }),
  })
  engine.setPorts({ inputs: [], outputs: [VIRTUAL_OUTPUT], unavailable: null })
  engine.command({ type: 'transport.play' })
  engine.advanceTo(seconds)
  return messages
}
