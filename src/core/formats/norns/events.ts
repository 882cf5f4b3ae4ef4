import { ControlEncoder } from '../../model/midi/encode'
import type { ControlGesture, Gesture } from '../../model/pattern/gesture'
import { isMidiControl, type MidiControl } from '../../model/pattern/target'
import type { Json } from '../../util/objects'

/** Turns gestures into the events that norns scripts expect: MIDI gets the fields of norns' `midi.to_msg`. */
export class NornsEvents {
  private readonly encoder = new ControlEncoder()

  /** `seconds` is the length of one of the pattern's units. */
  constructor(private readonly seconds: number) {}

  of(gesture: Gesture): Json[] {
    switch (gesture.type) {
      case 'data':
        return [gesture.event]
      case 'control':
        return this.control(gesture)
      case 'tone':
        return [{ ...gesture, duration: gesture.duration * this.seconds }]
      default: {
        const type = gesture.type === 'noteOn' ? 'note_on' : 'note_off'
        return [{ type, note: gesture.pitch, vel: Math.max(0, gesture.velocity), ch: gesture.midiChannel }]
      }
    }
  }

  private control({ target, value }: ControlGesture): Json[] {
    if (isMidiControl(target)) return this.midiControl(target, Math.round(value))
    return [target.kind === 'field' ? { [target.name]: value } : { type: 'param', id: target.name, value }]
  }

  private midiControl(target: MidiControl, val: number): Json[] {
    const ch = target.midiChannel
    switch (target.kind) {
      case 'bend':
        return [{ type: 'pitchbend', val, ch }]
      case 'pressure':
        return [{ type: 'channel_pressure', val, ch }]
      case 'polyPressure':
        return [{ type: 'key_pressure', note: target.number, val, ch }]
      case 'program':
        return [{ type: 'program_change', val, ch }]
      default:
        return this.encoder
          .encode(target, val)
          .map(([, cc, data]) => ({ type: 'cc', cc: cc!, val: data!, ch }))
    }
  }
}
