import { fitToRange } from '../../util/range'
import { nearestDivision, PARAMETER_TABLE, type ParameterGroup, type ParameterSpec } from './parameter-table'

/** A sound setting. Each is a channel, in real units. */
export interface Parameter extends ParameterSpec {
  /** The channel's name: the group, a dot and a word. */
  readonly name: string
  readonly group: ParameterGroup
  readonly word: string
}

export const PARAMETER_GROUPS = Object.keys(PARAMETER_TABLE) as readonly ParameterGroup[]

export const PARAMETERS: readonly Parameter[] = PARAMETER_GROUPS.flatMap((group) =>
  Object.entries<ParameterSpec>(PARAMETER_TABLE[group]).map(([word, spec]) => ({
    ...spec,
    name: `${group}.${word}`,
    group,
    word,
  })),
)

const byName = new Map(PARAMETERS.map((parameter) => [parameter.name, parameter]))

export function parameterNamed(name: string): Parameter | undefined {
  return byName.get(name)
}

export function parametersOf(group: ParameterGroup): Parameter[] {
  return PARAMETERS.filter((parameter) => parameter.group === group)
}

/** Such as "1.24 kHz", "66 %" or "−6.0 dB". */
export function formatParameter(parameter: Parameter, value: number): string {
  const { choices, unit } = parameter
  if (choices) return choices[fitToRange(parameter, value)] ?? ''
  switch (unit) {
    case 'Hz':
      return value >= 999.5 ? `${threeFigures(value / 1000)} kHz` : `${threeFigures(value)} Hz`
    case 'ms':
      return value >= 999.5 ? `${threeFigures(value / 1000)} s` : `${fixed(value, value < 9.95 ? 1 : 0)} ms`
    case 'dB':
      return `${fixed(value, 1)} dB`
    case 'semitones':
      return `${fixed(value, 1)} st`
    case 'beats':
      return `${nearestDivision(value).label} ${nearestDivision(value).beats > 1 ? 'beats' : 'beat'}`
    default:
      return `${fixed(value, 0)} ${unit}`.trim()
  }
}

function threeFigures(value: number): string {
  return fixed(value, value >= 99.95 ? 0 : value >= 9.995 ? 1 : 2)
}

/** With a true minus sign, and never "−0". */
function fixed(value: number, decimals: number): string {
  const digits = Math.abs(value).toFixed(decimals)
  return value < 0 && Number(digits) > 0 ? `−${digits}` : digits
}

/** What may follow a typed number, and what it multiplies it by. */
const SUFFIXES: Record<Parameter['unit'], Readonly<Record<string, number>>> = {
  Hz: { hz: 1, k: 1000, khz: 1000 },
  ms: { ms: 1, s: 1000 },
  dB: { db: 1 },
  '%': { '%': 1 },
  cents: { c: 1, ct: 1, cent: 1, cents: 1 },
  semitones: { st: 1, semitone: 1, semitones: 1 },
  beats: { beat: 1, beats: 1 },
  '': {},
}

/** Reads what `formatParameter` writes, and "1.2k", "0,5 s" or "3/4". The result is in range; undefined if it is no value. */
export function parseParameter(parameter: Parameter, text: string): number | undefined {
  const typed = text.trim().toLowerCase()
  const choice = parameter.choices?.findIndex((name) => name.toLowerCase() === typed) ?? -1
  if (choice >= 0) return choice
  // A comma before exactly three digits groups thousands; any other is a decimal point.
  const plain = typed
    .replace('−', '-')
    .replace(/(?<=^[1-9]\d?),(?=\d{3}(?!\d))/, '')
    .replace(',', '.')
  const match = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:\/([1-9]\d*))?\s*([a-z%]*)$/.exec(plain)
  if (!match) return undefined
  const [, number, denominator = 1, suffix] = match
  const value =
    (Number(number) / Number(denominator)) * (suffix ? Number(SUFFIXES[parameter.unit][suffix]) : 1)
  return Number.isNaN(value) ? undefined : fitToRange(parameter, value)
}
