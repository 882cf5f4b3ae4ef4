import { assumedValue } from '../midi/assumed-value'
import { CC, isReservedCc } from '../midi/message'
import { isMidiControl, onPort, type ControlTarget, type MidiControl } from '../pattern/target'
import type { Range } from '../../util/range'
import type { Device, DeviceControl } from './device'

/** A device's control on one MIDI channel, with the one or two streams that carry it. */
export interface NamedControl extends DeviceControl {
  /** Stands for the whole control wherever one target is wanted. */
  readonly coarse: MidiControl
  readonly fine: MidiControl | null
  readonly range: Range
  /** How many of a pair's 14 bits lie unused to the right of the value. */
  readonly spareBits: number
  readonly row: DeviceControl
}

/** Looks a target up in the list of whichever device it goes to. */
export type ControlNames = (target: ControlTarget) => NamedControl | undefined

const SELECTOR = /rpn|regist|param/i
/** Many lists repeat MIDI's own commands. Local control is not here: it silences nothing, so it can be looped. */
const STANDARD_NAMES: Readonly<Record<number, RegExp>> = {
  [CC.nrpnLow]: SELECTOR,
  [CC.nrpnHigh]: SELECTOR,
  [CC.rpnLow]: SELECTOR,
  [CC.rpnHigh]: SELECTOR,
  [CC.allSoundOff]: /(sound|note).*off|panic/i,
  [CC.resetControllers]: /reset|controllers/i,
  [CC.allNotesOff]: /(sound|note).*off|panic/i,
  124: /omni/i,
  125: /omni/i,
  126: /mono|poly/i,
  127: /mono|poly/i,
}

const indices = new WeakMap<Device, Map<string, DeviceControl[]>>()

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
  const isOnLeft = isShortPair(control) && device.shortPairs !== 'right'
  return {
    ...control,
    coarse: onPort({ kind, midiChannel, number }, port),
    fine: fine && onPort(fine, port),
    range,
    spareBits: isOnLeft ? 14 - max.toString(2).length : 0,
    row: control,
  }
}

/** Whether it is a pair of CCs whose values need fewer than their 14 bits. */
export function isShortPair({ fineCc, max }: DeviceControl): boolean {
  return fineCc !== undefined && max > 127 && max < 2 ** 13
}

/** The control that a stream is all or half of. `arrivesOn` is its channel at the device, if a slot changes that. */
export function namedControl(
  device: Device | undefined,
  target: ControlTarget,
  arrivesOn?: number | null,
): NamedControl | undefined {
  if (!device || !isMidiControl(target) || !('number' in target)) return undefined
  const rows = rowsWith(device, target.kind === 'nrpnFine' ? 'nrpn' : target.kind, target.number)
  const row =
    rows.find(({ chosenOn }) => chosenOn?.includes(arrivesOn ?? target.midiChannel)) ??
    rows.find(({ chosenOn }) => chosenOn?.length) ??
    rows[0]
  const named = row && placeControl(device, row, target.midiChannel, target.port)
  return target.kind === 'nrpnFine' && !named?.fine ? undefined : named
}

/** Makes a row the one that names its numbers on a channel. The device is returned as it is if no other has them. */
export function chooseRow(device: Device, row: DeviceControl, midiChannel: number): Device {
  const rivals = new Set(
    [row.number, row.fineCc ?? row.number].flatMap((each) => rowsWith(device, row.kind, each)),
  )
  if (rivals.size < 2) return device
  const controls = device.controls.map((each) => {
    if (!rivals.has(each)) return each
    const others = each.chosenOn?.filter((channel) => channel !== midiChannel) ?? []
    return { ...each, chosenOn: each === row ? [...others, midiChannel] : others }
  })
  return { ...device, controls }
}

/** In the list's order, with those last that have the number only as their low byte. */
function rowsWith(device: Device, kind: string, number: number): readonly DeviceControl[] {
  let index = indices.get(device)
  if (!index) {
    indices.set(device, (index = new Map()))
    for (const byte of ['number', 'fineCc'] as const)
      for (const row of device.controls) {
        const key = `${row.kind} ${row[byte]}`
        if (row[byte] !== undefined) index.set(key, [...(index.get(key) ?? []), row])
      }
  }
  return index.get(`${kind} ${number}`) ?? []
}

/** Whether the device has a control of its own on a CC that MIDI keeps for a selector or a mode message. */
export function overridesCc(device: Device | undefined, number: number): boolean {
  if (!device || !isReservedCc(number)) return false
  const selectsNrpn = number <= CC.nrpnHigh && device.controls.some(({ kind }) => kind === 'nrpn')
  const rows = selectsNrpn ? [] : rowsWith(device, 'cc', number)
  return rows.length > 0 && !rows.some(({ name }) => STANDARD_NAMES[number]?.test(name))
}

/** What to send for a value, in order. */
export function splitValue(
  { coarse, fine, spareBits }: NamedControl,
  value: number,
): [MidiControl, number][] {
  const both = value << spareBits
  return fine
    ? [
        [coarse, both >> 7],
        [fine, both & 127],
      ]
    : [[coarse, value]]
}

/** The value that those bytes stand for. One that has not been sent is where such a stream is taken to be. */
export function joinValue(
  { coarse, fine, spareBits }: NamedControl,
  high = assumedValue(coarse),
  low = 0,
): number {
  return fine ? (128 * high + low) >> spareBits : high
}

/** The stream that a knob of 7 bits should turn: the high byte, unless all the values fit in the low one. */
export function mainStream({ coarse, fine, range }: NamedControl): MidiControl {
  return fine && range.max <= 127 ? fine : coarse
}

/** An even number of values has no middle one, so a default within 1 % of the middle says which is meant. */
export function centreOf({ range: { min, max }, initial }: NamedControl): number {
  const middle = (min + max) / 2
  const isMeant = initial !== undefined && Math.abs(initial - middle) <= Math.max(0.5, (max - min) / 100)
  return isMeant ? initial : Math.ceil(middle)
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
