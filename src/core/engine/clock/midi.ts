import { MidiClock } from '../../midi/input/midi-clock'
import type { ClockKind } from './kind'

export const MIDI_CLOCK: ClockKind = {
  label: 'MIDI clock',
  usesInput: true,
  waitsForStart: true,
  describe({ clock, clockPort }, input) {
    if (clock === 'following') return ['MIDI', `Following ${clockPort}.`]
    if (clock === 'lost')
      return ['lost', `The clock from ${clockPort} stopped arriving. Carrying on at its last tempo.`]
    return ['waiting', `Waiting for MIDI clock${input ? ` from ${input}` : ''}.`]
  },
  open: ({ clock, notify, beatsPerBar }, input) => new MidiClock(clock, input, notify, beatsPerBar),
}
