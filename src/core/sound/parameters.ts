import type { Range } from '../util/range'

/** A sound setting. Each is a channel, in real units. */
export interface Parameter extends Range {
  /** The channel's name: a group (an instrument, `delay`, `reverb` or `master`), a dot and a word. */
  readonly name: string
  readonly label: string
  readonly unit: 'Hz' | 'dB' | '%' | 'ms' | 'cents' | 'semitones' | 'beats' | 's' | ''
  readonly initial: number
  /** Names for the values 0, 1, … of a switch. */
  readonly choices?: readonly string[]
}

export const PARAMETERS: readonly Parameter[] = [
  { name: 'bass.cutoff', label: 'Cutoff', unit: 'Hz', min: 20, max: 18000, initial: 800, logarithmic: true },
  { name: 'bass.resonance', label: 'Resonance', unit: '%', min: 0, max: 100, initial: 35 },
  { name: 'bass.delay', label: 'Delay send', unit: '%', min: 0, max: 100, initial: 0 },
  { name: 'keys.reverb', label: 'Reverb send', unit: '%', min: 0, max: 100, initial: 20 },
  { name: 'bass.drive', label: 'Drive', unit: '%', min: 0, max: 100, initial: 10 },
  { name: 'bass.decay', label: 'Decay', unit: 'ms', min: 10, max: 4000, initial: 240, logarithmic: true },
  { name: 'keys.brightness', label: 'Brightness', unit: '%', min: 0, max: 100, initial: 50 },
  { name: 'master.level', label: 'Volume', unit: 'dB', min: -60, max: 6, initial: -6 },
]

const byName = new Map(PARAMETERS.map((parameter) => [parameter.name, parameter]))

export function parameterNamed(name: string): Parameter | undefined {
  return byName.get(name)
}

export function formatParameter(parameter: Parameter, value: number): string {
  return parameter.choices?.[Math.round(value)] ?? `${Number(value.toPrecision(3))} ${parameter.unit}`.trim()
}
