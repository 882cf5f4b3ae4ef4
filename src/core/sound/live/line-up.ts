import type { RoundTrip } from '../../model/hardware/device'
import { MAX_OFFSET_MS, type OutputSettings } from '../../model/set/midi-settings'
import { clamp } from '../../util/numbers'
import { SCHEDULING_DELAY } from './live-renderer'

/** How the player hears the hardware. */
export interface Listening {
  /** Through the input's strip, and not from the synthesiser itself. */
  readonly monitoring: boolean
  /** From the mixer to the speakers. */
  readonly outputMs: number
}

/** How long the built-in sound would have to wait at the mixer to be heard with the hardware. */
function lagMs({ monitoredMs, directMs }: RoundTrip, { monitoring, outputMs }: Listening): number {
  return monitoring ? monitoredMs : directMs - outputMs
}

/** Hardware that is quicker than the built-in sound waits for it, by this offset. */
export function offsetFor(roundTrip: RoundTrip, listening: Listening): number {
  return clamp(Math.round(1000 * SCHEDULING_DELAY - lagMs(roundTrip, listening)), 0, MAX_OFFSET_MS)
}

/** The built-in loops wait for the slowest of these outputs that has been measured. In seconds. */
export function loopDelayFor(outputs: readonly OutputSettings[], listening: Listening): number {
  const lags = outputs.flatMap(({ offsetMs, roundTrip }) =>
    roundTrip ? offsetMs + lagMs(roundTrip, listening) : [],
  )
  return Math.max(SCHEDULING_DELAY, ...lags.map((lag) => Math.round(lag) / 1000))
}
