// The channels that move other controls: one for each macro, and the morph.
import type { Range } from '../../util/range'

const PREFIX = 'macro.'

export const MORPH_CHANNEL = 'scene.morph'
export const MACRO_RANGE: Range = { min: 0, max: 100 }

export function macroChannel(name: string): string {
  return PREFIX + name
}

/** Undefined for the morph, and for any other channel. */
export function macroNameOf(channel: string): string | undefined {
  return (channel.startsWith(PREFIX) && channel.slice(PREFIX.length)) || undefined
}
