import type { Performance } from '../../model/events/performance'
import { performanceEvents } from '../../model/events/performance-events'
import { STATUS } from '../../model/midi/message'
import { holdsSysEx } from '../../model/pattern/sysex'
import type { KnobSet } from '../../model/set/set'

export function holdersOfSysEx({ slots, performances }: KnobSet): string[] {
  return [
    ...slots.flatMap(({ pattern }, index) => (holdsSysEx(pattern) ? `Slot ${index + 1}` : [])),
    ...(performances.some(sendsSysEx) ? ['A performance'] : []),
  ]
}

export function sysExNotes(holders: readonly string[]): string[] {
  if (holders.length === 0) return []
  return [
    `${holders.join(', ')} ${holders.length > 1 ? 'hold' : 'holds'} SysEx, which can change a device for good. It is sent when that plays to a MIDI port.`,
  ]
}

function sendsSysEx(performance: Performance): boolean {
  // No other message is longer than three bytes, and shorter SysEx says nothing.
  if (!performance.kinds.some((kind) => kind.type === 'midi' && kind.size > 3)) return false
  for (const event of performanceEvents(performance))
    if (event.type === 'midi' && event.bytes[0] === STATUS.sysEx) return true
  return false
}
