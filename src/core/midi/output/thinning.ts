import { isContinuous } from '../../model/pattern/target'
import {
  CC,
  highByteCc,
  isDataEntry,
  isSelector,
  isStep,
  STATUS,
  statusOf,
  type MidiBytes,
} from '../../model/midi/message'
import type { SelectedParameter } from '../../model/midi/parameter-selection'
import { BUILT_IN_ONLY } from '../../model/sound/instruments'

/** Portamento and legato. The pedals around them are not continuous either. */
const SWITCHES = new Set([65, 68])

/**
 * Names the control that a channel message moves, if a newer value may replace it; undefined if it must be sent.
 * Both bytes of a 14-bit value have the same name.
 */
export function controlOf(bytes: MidiBytes, parameter: SelectedParameter | null): string | undefined {
  const [status, number = 0] = bytes
  switch (statusOf(bytes)) {
    case STATUS.bend:
    case STATUS.pressure:
      return `${status}`
    case STATUS.polyPressure:
      return `${status} ${number}`
    case STATUS.cc:
      if (isSelector(number)) return selectionOf(bytes)
      if (isStep(number) || number >= CC.allSoundOff || SWITCHES.has(number)) return undefined
      if (parameter && isDataEntry(number)) return `${status} ${parameter.kind} ${parameter.number}`
      if (!isContinuous({ kind: 'cc', midiChannel: 1, number }, BUILT_IN_ONLY)) return undefined
      return `${status} ${highByteCc(number)}`
    default:
      return undefined
  }
}

/** The name under which a channel's parameter selectors wait. */
export function selectionOf(bytes: MidiBytes): string {
  return `${bytes[0]} selection`
}

/** Whether a waiting control has to go out before a message that cannot wait. */
export function mustPrecede(control: MidiBytes, urgent: MidiBytes): boolean {
  if ((control[0]! & 0x0f) !== (urgent[0]! & 0x0f)) return false
  switch (statusOf(urgent)) {
    case STATUS.noteOn:
    case STATUS.noteOff:
      // An MPE note begins with its own bend, pressure and timbre.
      if (statusOf(control) === STATUS.polyPressure) return control[1] === urgent[1]
      return statusOf(control) !== STATUS.cc || control[1] === CC.brightness
    case STATUS.cc:
      return isStep(urgent[1]!) || urgent[1]! >= CC.allSoundOff
    default:
      return true
  }
}
