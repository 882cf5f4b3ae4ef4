import { fitToRange } from '../../util/range'
import { capitalise } from '../../util/text'
import { oscAddressOf } from '../osc'
import { allInstruments, BUILT_IN_ONLY, instrumentLabel, type Instruments } from './instruments'
import { macroNameOf, MORPH_CHANNEL } from './macro-channels'
import { linear, percent, type ParameterSpec } from './parameter-spec'
import { nearestDivision, SHARED_PARTS, specsOf, type SharedPart, type GroupKind } from './parameter-table'
import { specOfParam, type ScriptParam } from './script-params'

/** A sound setting, a macro, the morph, a script's param or an OSC address. Each is a channel, in real units. */
export interface Parameter extends ParameterSpec {
  /** The channel's name: the group, a dot and a word. */
  readonly name: string
  /** An instrument's id, or a shared part. */
  readonly group: string
  readonly groupLabel: string
  readonly word: string
  readonly param?: ScriptParam
}

/** An instrument or a shared part, with its parameters. */
export interface ParameterGroup {
  readonly id: string
  readonly kind: GroupKind
  readonly label: string
  readonly parameters: readonly Parameter[]
}

interface Catalogue {
  readonly groups: readonly ParameterGroup[]
  readonly byName: ReadonlyMap<string, Parameter>
}

const MORPH: Parameter = {
  ...percent('Morph', 0, 'From the values of one scene to those of another'),
  name: MORPH_CHANNEL,
  group: 'scene',
  groupLabel: 'Scenes',
  word: 'morph',
}
const MACRO = {
  ...percent('', 0, 'Moves several controls at once'),
  group: 'macro',
  groupLabel: 'Macro',
  word: 'macro',
}

const OSC = {
  ...linear('')('', 0, [0, 1], 'Sent to this OSC address'),
  group: 'OSC',
  groupLabel: 'OSC',
  word: 'osc',
}

const catalogues = new WeakMap<Instruments, Catalogue>()

/** The instruments, then the shared parts. */
export function parameterGroups(instruments: Instruments): readonly ParameterGroup[] {
  return catalogueOf(instruments).groups
}

export function allParameters(instruments: Instruments): Parameter[] {
  return [...catalogueOf(instruments).byName.values()]
}

export function parameterNamed(name: string, instruments: Instruments): Parameter | undefined {
  const parameter = catalogueOf(instruments).byName.get(name)
  return parameter ?? oscParameter(name) ?? (instruments.macroChannels ? undefined : macroParameter(name))
}

function oscParameter(name: string): Parameter | undefined {
  const label = oscAddressOf(name)
  return label === undefined ? undefined : { ...OSC, name, label }
}

function macroParameter(name: string): Parameter | undefined {
  if (name === MORPH_CHANNEL) return MORPH
  const own = macroNameOf(name)
  if (own === undefined) return undefined
  // Until it is named, it has only a number.
  return { ...MACRO, name, label: /^\d+$/.test(own) ? `Macro ${own}` : own }
}

/** Such as "Bass Cutoff". A macro's label may say already what it is. */
export function fullLabel({ groupLabel, label, group }: Parameter, separator = ' '): string {
  return group === MACRO.group && label.startsWith(`${groupLabel} `) ? label : groupLabel + separator + label
}

function scriptParameter(param: ScriptParam): Parameter {
  const groupLabel = param.heading || 'Script'
  return { ...specOfParam(param), name: param.id, group: 'script', groupLabel, word: 'param', param }
}

export function parametersOf(group: string, instruments: Instruments): readonly Parameter[] {
  return parameterGroups(instruments).find(({ id }) => id === group)?.parameters ?? []
}

/** A parameter stays within its range; any other channel takes any number. */
export function fitChannel(name: string, value: number, instruments: Instruments): number {
  const parameter = parameterNamed(name, instruments)
  return parameter ? fitToRange(parameter, value) : value
}

function catalogueOf(instruments: Instruments): Catalogue {
  const list = instruments.length > 0 || instruments.macroChannels ? instruments : BUILT_IN_ONLY
  return catalogues.get(list) ?? addCatalogue(list)
}

function addCatalogue(instruments: Instruments): Catalogue {
  const groups = [
    ...allInstruments(instruments).map((each) => groupOf(each.id, each.type, instrumentLabel(each))),
    ...(Object.keys(SHARED_PARTS) as SharedPart[]).map((part) => groupOf(part, part, capitalise(part))),
  ]
  const macros = [...(instruments.macroChannels ?? [])].map((name) => macroParameter(name)!)
  const own = [...groups.flatMap((group) => group.parameters), ...macros]
  const params = (instruments.params ?? []).filter(({ id }) => !own.some(({ name }) => name === id))
  const parameters = [...own, ...params.map(scriptParameter)]
  const catalogue = { groups, byName: new Map(parameters.map((parameter) => [parameter.name, parameter])) }
  catalogues.set(instruments, catalogue)
  return catalogue
}

function groupOf(id: string, kind: GroupKind, label: string): ParameterGroup {
  const parameters = Object.entries(specsOf(kind)).map(([word, spec]) => ({
    ...spec,
    name: `${id}.${word}`,
    group: id,
    groupLabel: label,
    word,
  }))
  return { id, kind, label, parameters }
}

/** Such as "1.24 kHz", "66 %" or "−6.0 dB". */
export function formatParameter(parameter: Parameter, value: number): string {
  const { unit, param, min } = parameter
  const names = parameter.choices ?? param?.labels
  if (names) return names[fitToRange(parameter, value) - min] ?? ''
  if (param) return formatParam(param, value)
  if (parameter.word === OSC.word) return fixed(value, 3)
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

function formatParam({ type, step, units }: ScriptParam, value: number): string {
  const stepped = step > 0 ? Math.round(value / step) * step : value
  const isWhole = type !== 'control' || (step > 0 && Number.isInteger(step))
  const size = Math.abs(stepped)
  return `${fixed(stepped, isWhole || size >= 99.95 ? 0 : size >= 9.995 ? 1 : size >= 0.1 || size === 0 ? 2 : 4)} ${units}`.trim()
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
  const { choices, param, min } = parameter
  const choice = (choices ?? param?.labels)?.findIndex((name) => name.toLowerCase() === typed) ?? -1
  if (choice >= 0) return min + choice
  const units = param?.units.toLowerCase()
  if (units && typed.endsWith(units)) return parseParameter(parameter, typed.slice(0, -units.length))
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
