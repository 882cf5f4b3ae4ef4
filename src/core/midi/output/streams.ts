import {
  CC,
  highByteCc,
  isDataEntry,
  isSelector,
  STATUS,
  statusOf,
  type MidiBytes,
} from '../../model/midi/message'

/** Equal for messages whose order matters to the receiver, so that neither may overtake the other. */
export function streamOf(bytes: MidiBytes): number {
  const first = bytes[0]!
  // Clock, transport and song position are one stream, and SysEx is another.
  if (first >= STATUS.sysEx) return first === STATUS.sysEx ? first << 8 : STATUS.tick << 8
  const channel = first & 0x0f
  switch (statusOf(bytes)) {
    case STATUS.noteOn:
    case STATUS.noteOff:
      return ((STATUS.noteOn | channel) << 8) | bytes[1]!
    case STATUS.polyPressure:
      return (first << 8) | bytes[1]!
    case STATUS.cc:
      return (first << 8) | controlNumberOf(bytes[1]!)
    case STATUS.program:
      // It goes with its bank, which is CC 0.
      return (STATUS.cc | channel) << 8
    default:
      return first << 8
  }
}

/** The same for both bytes of a 14-bit value, and for all the parts of a numbered parameter. */
function controlNumberOf(number: number): number {
  return isSelector(number) || isDataEntry(number) ? CC.data : highByteCc(number)
}
