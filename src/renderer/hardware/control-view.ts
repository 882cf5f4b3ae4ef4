import { arrivalKey, onRoute, pinnedTarget, routeOf, routeTo } from '../../core/looping/router/route'
import { controlName } from '../../core/midi/mapping/labels'
import { outputOf, type Destination } from '../../core/model/destination'
import {
  addressOf,
  centreOf,
  formatNamed,
  joinValue,
  mainStream,
  parseNamed,
  splitValue,
  type NamedControl,
} from '../../core/model/hardware/named-control'
import { assumedValue } from '../../core/model/midi/assumed-value'
import { controlNames } from '../../core/model/named-lanes'
import {
  isMidiControl,
  portOfTarget,
  targetRange,
  type ControlTarget,
  type MidiControl,
} from '../../core/model/pattern/target'
import { fitToRange, toFraction, type Range } from '../../core/util/range'
import { selection } from '../state/selection.svelte'
import { session } from '../state/session.svelte'
import { controlGroup, formatValue, fullControlName, parseValue } from '../ui/control-text'

/** A control as the user knows it: by its device's list where there is one, and otherwise as MIDI or the sound has it. */
export interface ControlView {
  /** Such as "VCF cutoff", "ch 1 CC 44" and "VCF cutoff, ch 1 CC 44". The port is added unless it is the slot's. */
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

/** Where the selected slot plays. */
export function slotDestination(): Destination {
  return selection.slot.destination
}

/** Where live playing goes: to the selected slot's destination, unless another slot is recording. */
export function liveDestination(): Destination {
  const listens = (index: number): boolean =>
    ['armed', 'recording', 'closing', 'overdubbing'].includes(session.live.slots[index]!.phase)
  const other = listens(selection.number - 1)
    ? undefined
    : session.set.slots.find((_, index) => listens(index))
  return other?.destination ?? slotDestination()
}

/** Equal for knobs and lanes that turn the same control. `to` is where their slot plays. */
export function controlKey(target: ControlTarget, to: Destination): string {
  return arrivalKey(routeTo(to, session.set.midi.mainOutput), target)
}

/** The target that goes on reaching this control when another slot is selected. */
export function pinned(target: ControlTarget): ControlTarget {
  return pinnedTarget(target, liveDestination(), session.set.midi.mainOutput)
}

/** `to` is where the slot plays through which the control is turned. */
export function controlView(target: ControlTarget, to: Destination): ControlView {
  const { midi } = session.set
  const port = portOfTarget(target)
  const elsewhere = port === outputOf(to, midi.mainOutput) ? undefined : port
  const control = controlNames(midi, to)(target)
  const view = control ? namedView(control, to) : plainView(target, to)
  if (elsewhere === undefined) return view
  const { group, place, title } = view
  return {
    ...view,
    group: `${elsewhere} ${group}`,
    place: `${elsewhere} ${place}`,
    title: `${title}, to ${elsewhere}`,
  }
}

function namedView(control: NamedControl, to: Destination): ControlView {
  const { name, coarse, fine, range, centred } = control
  const place = `ch ${arriving(coarse, to).midiChannel}`
  const group = `${place} ${addressOf(control)}`
  const assumed = fitToRange(range, joinValue(control))
  const initial = control.initial ?? (centred ? centreOf(control) : assumed)
  return {
    name,
    group,
    title: `${name}, ${group}`,
    place,
    range,
    initial,
    origin: centred ? toFraction(range, centreOf(control)) : 0,
    mapped: mainStream(control),
    value() {
      const [high, low] = [coarse, fine].map((stream) =>
        stream ? session.latest(controlKey(stream, to)) : undefined,
      )
      return high === undefined && low === undefined ? initial : joinValue(control, high, low)
    },
    format: (value) => formatNamed(control, value),
    parse: (text) => parseNamed(control, text),
    split: (value) => splitValue(control, value),
  }
}

function plainView(target: ControlTarget, to: Destination): ControlView {
  const shown = isMidiControl(target) ? arriving(target, to) : target
  const range = targetRange(target, session.declared)
  return {
    name: controlName(target, session.declared),
    group: controlGroup(shown, session.declared),
    title: fullControlName(shown, session.declared),
    place: controlGroup(shown, session.declared),
    range,
    initial: session.parameter(target)?.initial ?? assumedValue(target),
    origin: (range && range.min === -range.max) || target.kind === 'bend' ? 0.5 : 0,
    mapped: target,
    value: () =>
      isMidiControl(target)
        ? (session.latest(controlKey(target, to)) ?? assumedValue(target))
        : session.value(target),
    format: (value) => formatValue(target, value, session.declared),
    parse: (text) => parseValue(target, text, session.declared),
    split: (value) => [[target, value]],
  }
}

/** On the channel that it is sent on. */
function arriving(control: MidiControl, to: Destination): MidiControl {
  return onRoute(routeOf(routeTo(to, null), control), control)
}
