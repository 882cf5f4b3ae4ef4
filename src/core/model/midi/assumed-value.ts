import { restValue, type ControlTarget } from '../pattern/target'
import { CC } from './message'

/** General MIDI's sound controllers, such as brightness, change a patch either way from their centre. */
const SOUND_CONTROLLERS = { first: 71, last: 78 }
const CENTRE = 64
const AT_POWER_ON: Readonly<Record<number, number>> = {
  [CC.volume]: 100,
  [CC.pan]: CENTRE,
  [CC.expression]: 127,
}

/**
 * Where a MIDI control is taken to be until something sets it, since a synthesiser cannot be asked. A knob or an encoder
 * moves on from here, so a volume that began at 0 would silence the instrument at the first touch.
 */
export function assumedValue(target: ControlTarget): number {
  if (target.kind !== 'cc') return restValue(target) ?? 0
  const { number } = target
  const isCentred = number >= SOUND_CONTROLLERS.first && number <= SOUND_CONTROLLERS.last
  return isCentred ? CENTRE : (AT_POWER_ON[number] ?? 0)
}
