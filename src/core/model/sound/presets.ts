import { INSTRUMENT_TYPES } from './instrument-types'
import { isMixerWord } from './parameter-spec'
import { isSharedPart, specsOf, type SharedPart, type GroupKind, type SpecsOf } from './parameter-table'

/** Each lists what differs from the initial values, so the first of a part is empty. */
const SHARED_PRESETS: {
  readonly [Part in SharedPart]: Readonly<Record<string, { readonly [Word in keyof SpecsOf<Part>]?: number }>>
} = {
  delay: {
    Dotted: {},
    Slap: { time: 0.25, feedback: 8, tone: 3200, spread: 0 },
    'Ping-pong': { time: 0.5, feedback: 55, tone: 9000, spread: 100 },
    Dub: { time: 1.5, feedback: 80, tone: 1600, spread: 50 },
  },
  reverb: {
    Hall: {},
    Room: { decay: 600, tone: 4500, width: 70 },
    Plate: { decay: 1700, tone: 13000 },
    Cavern: { decay: 11000, tone: 3500 },
  },
  master: {},
  input: {},
}

/** By word, such as `cutoff`, so that they suit any instrument of a type. */
export type Values = Readonly<Record<string, number>>

export interface Preset {
  readonly name: string
  readonly values: Values
}

export function presetsOf(kind: GroupKind): Preset[] {
  const presets = isSharedPart(kind) ? SHARED_PRESETS[kind] : INSTRUMENT_TYPES[kind].presets
  return Object.entries<Partial<Values>>(presets).map(([name, values]) => ({
    name,
    values: presetValues(kind, values),
  }))
}

/** A preset sets every parameter but those of the mixer, so it never upsets the balance. */
export function presetValues(kind: GroupKind, given: Partial<Values>): Values {
  const specs = Object.entries(specsOf(kind)).filter(([word]) => !isMixerWord(word))
  return Object.fromEntries(specs.map(([word, { initial }]) => [word, given[word] ?? initial]))
}

/** The same values by channel, for an instrument's id or a shared part. */
export function asChannels(group: string, values: Values): Record<string, number> {
  return Object.fromEntries(Object.entries(values).map(([word, value]) => [`${group}.${word}`, value]))
}
