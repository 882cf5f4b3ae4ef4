import type { Emitter } from '../../model/events/events'
import { MidiChannel } from './midi-channels'

/** A script's notes belong to no MIDI channel: no wheel or pedal reaches them. */
export const NO_CHANNEL = new MidiChannel()

/** A note from its start until it is let go. */
export class Note {
  key = 0
  frequency = 440
  /** From 0 to 1, like `pressure`. */
  velocity = 0
  pressure = 0
  gain = 0
  channel = NO_CHANNEL
  /** False once only the pedal holds it. */
  down = false
  /** The source of a note that has its own duration, and the frame at which that ends. */
  from: Emitter | null = null
  endFrame = 0
}
