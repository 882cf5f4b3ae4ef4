import { controlName } from '../../core/midi/mapping/labels'
import type { Device } from '../../core/model/hardware/device'
import {
  addressOf,
  centreOf,
  formatNamed,
  namedControl,
  parseNamed,
  splitValue,
} from '../../core/model/hardware/named-control'
import { assumedValue } from '../../core/model/midi/assumed-value'
import { deviceAt } from '../../core/model/named-lanes'
import { targetRange, type ControlTarget } from '../../core/model/pattern/target'
import { fitToRange, toFraction, type Range } from '../../core/util/range'
import { selection } from '../state/selection.svelte'
import { session } from '../state/session.svelte'
import { controlGroup, formatValue, fullControlName, parseValue } from '../ui/control-text'

/** A control as the user knows it: by its device's list where there is one, and otherwise as MIDI or the sound has it. */
export interface ControlView {
  /** Such as "VCF cutoff", "ch 1 CC 44" and "VCF cutoff, ch 1 CC 44". */
  readonly name: string
  readonly group: string
  readonly title: string
  /** The group, short enough to stand beside a value. */
  readonly place: string
  /** Undefined for a control that can take any number. */
  readonly range: Range | undefined
  readonly initial: number
  /** Where along its travel a knob's arc begins. */
  readonly origin: number
  /** The MIDI control that a 7-bit knob should be mapped to. */
  readonly mapped: ControlTarget
  /** Its present value. Reactive. */
  value(): number
  format(value: number): string
  parse(text: string): number | undefined
  /** What to send for a value, in order. */
  split(value: number): [ControlTarget, number][]
}

/** The device on the selected slot's output. */
export function slotDevice(): Device | undefined {
  return deviceAt(session.set.midi, selection.slot.destination)
}

/** The device that live playing reaches: the selected slot's, unless another slot is recording. */
export function liveDevice(): Device | undefined {
  const listens = (index: number): boolean =>
    ['armed', 'recording', 'closing', 'overdubbing'].includes(session.live.slots[index]!.phase)
  const other = listens(selection.number - 1)
    ? undefined
    : session.set.slots.find((_, index) => listens(index))
  return other ? deviceAt(session.set.midi, other.destination) : slotDevice()
}

export function controlView(target: ControlTarget, device: Device | undefined): ControlView {
  const control = namedControl(device, target)
  if (!control) return plainView(target)
  const { name, coarse, fine, range, centred } = control
  const group = `ch ${coarse.midiChannel} ${addressOf(control)}`
  const assumed = fitToRange(range, assumedValue(coarse) * (fine ? 128 : 1))
  const initial = control.initial ?? (centred ? centreOf(control) : assumed)
  return {
    name,
    group,
    title: `${name}, ${group}`,
    place: `ch ${coarse.midiChannel}`,
    range,
    initial,
    origin: centred ? toFraction(range, centreOf(control)) : 0,
    mapped: fine && range.max <= 127 ? fine : coarse,
    value() {
      if (!session.knows(coarse) && !(fine && session.knows(fine))) return initial
      return fine ? 128 * session.value(coarse) + session.value(fine) : session.value(coarse)
    },
    format: (value) => formatNamed(control, value),
    parse: (text) => parseNamed(control, text),
    split: (value) => splitValue(control, value),
  }
}

function plainView(target: ControlTarget): ControlView {
  const range = targetRange(target, session.set.instruments)
  return {
    name: controlName(target, session.set.instruments),
    group: controlGroup(target, session.set.instruments),
    title: fullControlName(target, session.set.instruments),
    place: controlGroup(target, session.set.instruments),
    range,
    initial: session.parameter(target)?.initial ?? assumedValue(target),
    origin: (range && range.min === -range.max) || target.kind === 'bend' ? 0.5 : 0,
    mapped: target,
    value: () => session.value(target),
    format: (value) => formatValue(target, value, session.set.instruments),
    parse: (text) => parseValue(target, text, session.set.instruments),
    split: (value) => [[target, value]],
  }
}
