import { noteName } from '../../core/model/midi/describe'
import { controlName } from '../../core/midi/mapping/labels'
import { BEND_CENTRE, isMidiControl, parameterOf, type ControlTarget } from '../../core/model/pattern/target'
import type { Instruments } from '../../core/model/sound/instruments'
import { formatParameter, fullLabel, parseParameter } from '../../core/model/sound/parameters'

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

/** The nearest key to a pitch that may lie between two. */
export function pitchName(pitch: number): string {
  return noteName(Math.max(0, Math.round(pitch)))
}

/** What tells it from others of the same name, such as "Bass" or "ch 1". */
export function controlGroup(target: ControlTarget, instruments: Instruments): string {
  if (isMidiControl(target)) {
    const usualName = target.kind === 'cc' ? CC_NAMES[target.number] : undefined
    return `ch ${target.midiChannel}${usualName ? ` ${usualName}` : ''}`
  }
  if (target.kind === 'field') return 'Field'
  return parameterOf(target, instruments)?.groupLabel ?? 'Channel'
}

/** Such as "Bass Cutoff" or "CC 74, ch 1 Brightness". */
export function fullControlName(target: ControlTarget, instruments: Instruments): string {
  if (isMidiControl(target))
    return `${controlName(target, instruments)}, ${controlGroup(target, instruments)}`
  const parameter = parameterOf(target, instruments)
  return parameter ? fullLabel(parameter) : target.name
}

export function formatValue(target: ControlTarget, value: number, instruments: Instruments): string {
  const parameter = parameterOf(target, instruments)
  if (parameter) return formatParameter(parameter, value)
  if (target.kind === 'bend') return String(Math.round(value) - BEND_CENTRE)
  return String(isMidiControl(target) ? Math.round(value) : Number(value.toPrecision(4)))
}

/** Reads what `formatValue` writes; undefined if it is no value. */
export function parseValue(
  target: ControlTarget,
  text: string,
  instruments: Instruments,
): number | undefined {
  const parameter = parameterOf(target, instruments)
  if (parameter) return parseParameter(parameter, text)
  const value = Number(text.trim().replace('−', '-').replace(',', '.') || NaN)
  if (!Number.isFinite(value)) return undefined
  return target.kind === 'bend' ? value + BEND_CENTRE : value
}
