import { BEND_CENTRE, isMidiControl, type ControlTarget } from '../../core/pattern/target'
import { formatParameter, parameterNamed, type Parameter } from '../../core/sound/parameters'

const PITCH_CLASSES = ['C', 'C♯', 'D', 'D♯', 'E', 'F', 'F♯', 'G', 'G♯', 'A', 'A♯', 'B']
const CC_NAMES: Readonly<Record<number, string>> = {
  1: 'Mod wheel',
  2: 'Breath',
  7: 'Volume',
  10: 'Pan',
  11: 'Expression',
  64: 'Sustain',
  71: 'Resonance',
  74: 'Brightness',
}
const MIDI_KINDS = {
  note: 'Note',
  cc: 'CC',
  cc14: 'CC',
  nrpn: 'NRPN',
  nrpnFine: 'NRPN fine',
  rpn: 'RPN',
  rpnFine: 'RPN fine',
  bend: 'Bend',
  pressure: 'Pressure',
  polyPressure: 'Key pressure',
  program: 'Program',
}
const UNNUMBERED = new Set(['bend', 'pressure', 'program'])

export function capitalise(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1)
}

/** Middle C is C4. */
export function pitchName(pitch: number): string {
  const nearest = Math.round(pitch)
  return `${PITCH_CLASSES[nearest % 12]}${Math.floor(nearest / 12) - 1}`
}

export function parameterOf(target: ControlTarget): Parameter | undefined {
  return target.kind === 'channel' ? parameterNamed(target.name) : undefined
}

/** Such as "CC 16" or "Bend". */
export function midiName(control: { kind: keyof typeof MIDI_KINDS; number?: number }): string {
  const kind = MIDI_KINDS[control.kind]
  return UNNUMBERED.has(control.kind) ? kind : `${kind} ${control.number}`
}

/** Such as "Cutoff" or "CC 74". */
export function controlName(target: ControlTarget): string {
  return isMidiControl(target) ? midiName(target) : (parameterOf(target)?.label ?? target.name)
}

/** What tells it from others of the same name, such as "Bass" or "ch 1". */
export function controlGroup(target: ControlTarget): string {
  if (isMidiControl(target)) {
    const usualName = target.kind === 'cc' ? CC_NAMES[target.number] : undefined
    return `ch ${target.midiChannel}${usualName ? ` ${usualName}` : ''}`
  }
  if (target.kind === 'field') return 'Field'
  return parameterOf(target) ? capitalise(target.name.split('.')[0]!) : 'Channel'
}

/** Such as "Bass Cutoff" or "CC 74, ch 1 Brightness". */
export function fullControlName(target: ControlTarget): string {
  if (isMidiControl(target)) return `${controlName(target)}, ${controlGroup(target)}`
  return parameterOf(target) ? `${controlGroup(target)} ${controlName(target)}` : target.name
}

export function formatValue(target: ControlTarget, value: number): string {
  const parameter = parameterOf(target)
  if (parameter) return formatParameter(parameter, value)
  if (target.kind === 'bend') return String(Math.round(value) - BEND_CENTRE)
  return String(isMidiControl(target) ? Math.round(value) : Number(value.toPrecision(4)))
}

/** Reads what `formatValue` writes and what people type: "1.2k", "−6 dB", "0,5 s", "saw". */
export function parseValue(target: ControlTarget, text: string): number | undefined {
  const typed = text.trim().toLowerCase().replace('−', '-').replace(',', '.')
  const parameter = parameterOf(target)
  if (typed && parameter?.choices) {
    const choice = parameter.choices.findIndex((name) => name.toLowerCase().startsWith(typed))
    return choice < 0 ? undefined : choice
  }
  const [, digits, unit] = /^([-+]?(?:\d+\.?\d*|\.\d+))\s*([a-z%]*)$/.exec(typed) ?? []
  if (digits === undefined) return undefined
  const value = Number(digits)
  if (target.kind === 'bend') return value + BEND_CENTRE
  if (unit?.startsWith('k') || (unit === 's' && parameter?.unit === 'ms')) return value * 1000
  return unit === 'ms' && parameter?.unit === 's' ? value / 1000 : value
}
