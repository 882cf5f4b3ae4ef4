import type { Json } from '../../util/objects'
import type { DataGesture } from './gesture'
import type { Pattern } from './pattern'

// A SysEx message is an event of a pattern's data lane: { "sysEx": "F0 41 32 00 05 0A F7" }.

/** Room for a knob's message or one patch. A 5-pin cable needs a sixth of a second for this many. */
export const MAX_SYSEX_BYTES = 512

const WHOLE_MESSAGE = new RegExp(`^F0( [0-7][0-9A-F]){0,${MAX_SYSEX_BYTES - 2}} F7$`, 'i')

export function sysExGesture(bytes: readonly number[]): DataGesture {
  const digits = bytes.map((byte) => byte.toString(16).padStart(2, '0').toUpperCase())
  return { type: 'data', event: { sysEx: digits.join(' ') } }
}

/** Undefined for any other event, and for a message that is malformed or too long. */
export function sysExOf(event: Json | undefined): number[] | undefined {
  const text = typeof event === 'object' && event !== null && 'sysEx' in event ? event.sysEx : undefined
  if (typeof text !== 'string' || !WHOLE_MESSAGE.test(text)) return undefined
  return text.split(' ').map((digits) => parseInt(digits, 16))
}

export function holdsSysEx(pattern: Pattern | null): boolean {
  return pattern?.lanes.some((lane) => lane.kind === 'data' && lane.events.some(sysExOf)) ?? false
}
