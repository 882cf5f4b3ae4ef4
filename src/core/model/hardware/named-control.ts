import { isMidiControl, onPort, type ControlTarget, type MidiControl } from '../pattern/target'
import type { Range } from '../../util/range'
import type { Device, DeviceControl } from './device'

/** A device's control on one MIDI channel, with the one or two streams that carry it. */
export interface NamedControl extends DeviceControl {
  /** Stands for the whole control wherever one target is wanted. */
  readonly coarse: MidiControl
  readonly fine: MidiControl | null
  readonly range: Range
}

/** Looks a target up in the list of whichever device it goes to. */
export type ControlNames = (target: ControlTarget) => NamedControl | undefined

const indices = new WeakMap<Device, Map<string, DeviceControl>>()

export function placeControl(
  device: Device,
  control: DeviceControl,
  midiChannel: number,
  port?: string,
): NamedControl {
  const { kind, number, fineCc, min, max } = control
  let fine: MidiControl | null = null
  if (kind === 'cc' && fineCc !== undefined) fine = { kind, midiChannel, number: fineCc }
  if (kind === 'nrpn' && (max > 127 || device.shortNrpns === 'fine'))
    fine = { kind: 'nrpnFine', midiChannel, number }
  const range = max > min ? { min, max, stepped: true } : { min: 0, max: Math.max(127, max), stepped: true }
  return {
    ...control,
    coarse: onPort({ kind, midiChannel, number }, port),
    fine: fine && onPort(fine, port),
    range,
  }
}

/** The control that a stream is all or half of. Where a list gives a number twice, the first counts. */
export function namedControl(device: Device | undefined, target: ControlTarget): NamedControl | undefined {
  if (!device || !isMidiControl(target) || !('number' in target)) return undefined
  const control = indexOf(device).get(`${target.kind === 'nrpnFine' ? 'nrpn' : target.kind} ${target.number}`)
  const named = control && placeControl(device, control, target.midiChannel, target.port)
  return target.kind === 'nrpnFine' && !named?.fine ? undefined : named
}

function indexOf(device: Device): Map<string, DeviceControl> {
  let index = indices.get(device)
  if (index) return index
  const backwards = device.controls.toReversed()
  index = new Map([
    ...backwards.flatMap((control) =>
      control.fineCc === undefined ? [] : [[`cc ${control.fineCc}`, control] as const],
    ),
    ...backwards.map((control) => [`${control.kind} ${control.number}`, control] as const),
  ])
  indices.set(device, index)
  return index
}

/** What to send for a value, in order. */
export function splitValue({ coarse, fine }: NamedControl, value: number): [MidiControl, number][] {
  return fine
    ? [
        [coarse, value >> 7],
        [fine, value & 127],
      ]
    : [[coarse, value]]
}

/** The stream that a knob of 7 bits should turn: the high byte, unless all the values fit in the low one. */
export function mainStream({ coarse, fine, range }: NamedControl): MidiControl {
  return fine && range.max <= 127 ? fine : coarse
}

export function centreOf({ range }: NamedControl): number {
  return Math.ceil((range.min + range.max) / 2)
}

/** The name of its step, or its distance from the centre, or the number itself. */
export function formatNamed(control: NamedControl, value: number): string {
  const whole = Math.round(value)
  const step = control.steps.find(({ from, to }) => whole >= from && whole <= to)
  if (step) return step.name
  if (!control.centred) return String(whole)
  const distance = whole - centreOf(control)
  return distance < 0 ? `−${-distance}` : distance > 0 ? `+${distance}` : '0'
}

/** Reads what `formatNamed` writes; undefined if it is no value. */
export function parseNamed(control: NamedControl, text: string): number | undefined {
  const typed = text.trim().toLowerCase()
  const step = control.steps.find(({ name }) => name.toLowerCase() === typed)
  if (step) return Math.floor((step.from + step.to) / 2)
  const number = Number(typed.replace('−', '-') || NaN)
  if (!Number.isFinite(number)) return undefined
  return control.centred ? number + centreOf(control) : number
}

/** Such as "CC 44", "CC 19 + 51" or "NRPN 499". */
export function addressOf({ kind, number, fineCc }: DeviceControl): string {
  return `${kind.toUpperCase()} ${number}${fineCc === undefined ? '' : ` + ${fineCc}`}`
}

/** The controls that have every word in their name, section or number. */
export function searchControls({ controls }: Device, query: string): DeviceControl[] {
  const words = query.toLowerCase().split(/\s+/)
  return controls.filter((control) => {
    const text = `${control.section} ${control.name} ${addressOf(control)}`.toLowerCase()
    return words.every((word) => text.includes(word))
  })
}
