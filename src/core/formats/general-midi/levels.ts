// General MIDI's volume and pan, as a strip's level and pan that sound the same.
import { clamp } from '../../util/numbers'

export const DEFAULT_VOLUME = 100
const CENTRE = 64
const HARD_PAN_ANGLE = Math.PI / 4

/** In dB. */
export function levelOfVolume(volume: number): number {
  return Math.round(400 * Math.log10(volume / 127)) / 10
}

/** With `played`, the volume that is heard through a strip at that level. */
export function volumeOfLevel(level: number, played = 127): number {
  return clamp(Math.round(played * 10 ** (level / 40)), 0, 127)
}

/** From −100 to 100. Both 0 and 1 are fully left. */
export function panOfController(value: number): number {
  return Math.round(100 * Math.tan((HARD_PAN_ANGLE * Math.max(value - CENTRE, -63)) / 63))
}

export function controllerOfPan(pan: number): number {
  return CENTRE + Math.round((63 * Math.atan(pan / 100)) / HARD_PAN_ANGLE)
}
