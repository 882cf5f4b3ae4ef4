import type { Gesture, KeyGesture, ToneGesture } from './gesture'
import { noteAt, type Note } from './notes'
import { frequencyOfPitch } from '../sound/tuning'
import type { Lane, NoteLane, Pattern } from './pattern'

export interface PlacedGesture {
  readonly position: number
  readonly gesture: Gesture
}

/** At one instant, old notes end first, and controls are set before new notes begin. */
export const INSTANT_ORDER = { release: 0, control: 1, notes: 2, data: 2 } as const

/** The take as it is stored, in order. A release may lie past the end, and a tone's duration is in the pattern's unit. */
export function patternGestures(pattern: Pattern): PlacedGesture[] {
  return pattern.lanes
    .flatMap((lane) => [...laneGestures(lane)])
    .sort((a, b) => a.position - b.position || a.order - b.order)
    .map(({ position, gesture }) => ({ position, gesture }))
}

export function noteOnOf({ midiChannel, instrument }: NoteLane, note: Note): KeyGesture | ToneGesture {
  const { pitch, velocity, duration } = note
  if (!instrument) return { type: 'noteOn', midiChannel, pitch, velocity }
  return { type: 'tone', instrument, frequency: frequencyOfPitch(pitch), amplitude: velocity / 127, duration }
}

export function noteOffOf({ midiChannel }: NoteLane, { pitch, release }: Note): KeyGesture {
  return { type: 'noteOff', midiChannel, pitch, velocity: release }
}

function* laneGestures(lane: Lane): Generator<PlacedGesture & { order: number }> {
  const order = INSTANT_ORDER[lane.kind]
  for (const [index, position] of lane.times.entries()) {
    if (lane.kind === 'data') yield { position, order, gesture: { type: 'data', event: lane.events[index]! } }
    else if (lane.kind === 'control')
      yield { position, order, gesture: { type: 'control', target: lane.target, value: lane.values[index]! } }
    else {
      const note = noteAt(lane, index)
      yield { position, order, gesture: noteOnOf(lane, note) }
      if (lane.instrument) continue
      const end = position + note.duration
      const releaseOrder = end > position ? INSTANT_ORDER.release : order
      yield { position: end, order: releaseOrder, gesture: noteOffOf(lane, note) }
    }
  }
}
