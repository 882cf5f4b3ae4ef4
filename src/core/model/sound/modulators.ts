import { GENERATOR } from './generators'

/** Adds `amount` × `source` × `amountSource` to a generator. */
export interface Modulator {
  /** A `SOURCE` or a controller's number, plus any of `SOURCE_FLAG` and a `CURVE`, as SoundFont 2.04 packs them. */
  readonly source: number
  readonly amountSource: number
  /** A `GENERATOR`. */
  readonly destination: number
  readonly amount: number
  /** The product loses its sign. */
  readonly absolute: boolean
}

export const SOURCE = {
  none: 0,
  velocity: 2,
  key: 3,
  keyPressure: 10,
  pressure: 13,
  bend: 14,
  bendRange: 16,
} as const
export const SOURCE_FLAG = { controller: 0x80, falling: 0x100, bipolar: 0x200 } as const
export const CURVE = { linear: 0, concave: 0x400, convex: 0x800, switch: 0xc00 } as const

function modulator(source: number, destination: number, amount: number): Modulator {
  return { source, amountSource: SOURCE.none, destination, amount, absolute: false }
}

const { controller, falling, bipolar } = SOURCE_FLAG
const CC = { modulation: 1, volume: 7, pan: 10, expression: 11, soft: 67, resonance: 71, brightness: 74 }

/**
 * What every zone has, unless its bank replaces them. The player itself follows the pitch wheel. The standard's one
 * from velocity to cutoff is left out, as in the players that banks are voiced on.
 */
export const DEFAULT_MODULATORS: readonly Modulator[] = [
  modulator(SOURCE.velocity | falling | CURVE.concave, GENERATOR.attenuation, 960),
  modulator(SOURCE.pressure, GENERATOR.vibratoToPitch, 50),
  modulator(controller | CC.modulation, GENERATOR.vibratoToPitch, 50),
  modulator(controller | CC.volume | falling | CURVE.concave, GENERATOR.attenuation, 960),
  modulator(controller | CC.expression | falling | CURVE.concave, GENERATOR.attenuation, 960),
  modulator(controller | CC.pan | bipolar, GENERATOR.pan, 500),
  // The standard gives these controls nothing to do.
  modulator(controller | CC.brightness | bipolar, GENERATOR.cutoff, 4800),
  modulator(controller | CC.resonance | bipolar, GENERATOR.resonance, 150),
  modulator(controller | CC.soft, GENERATOR.attenuation, 50),
  modulator(SOURCE.keyPressure, GENERATOR.cutoff, 2400),
  modulator(SOURCE.keyPressure, GENERATOR.attenuation, -60),
]
