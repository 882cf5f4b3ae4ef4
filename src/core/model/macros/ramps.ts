// How a macro, the morph and a scene's glide take a control from one value to another.
import { curved } from '../../util/numbers'
import { between, fitToRange, type Range } from '../../util/range'
import type { Destination } from '../destination'
import { controlNames } from '../named-lanes'
import { isProgramPart, possibleGroup } from '../pattern/groups'
import {
  FOURTEEN_BITS,
  isContinuous,
  isPedal,
  targetKey,
  targetRange,
  type ControlTarget,
} from '../pattern/target'
import { declaredIn } from '../set/declared'
import type { MacroTarget } from '../set/macro'
import type { KnobSet } from '../set/set'

/** Where their MIDI controls go, unless they name a port. */
export const MAIN_OUTPUT: Destination = { kind: 'port', port: '', midiChannel: null }

export interface ControlRamp extends Omit<MacroTarget, 'target'> {
  /** One control, or the high and the low byte of one value. */
  readonly streams: readonly ControlTarget[]
  readonly range: Range | undefined
  /** For a control that has nothing between its values: the position at which it changes over. */
  readonly switchesAt: number | undefined
}

/**
 * In the order in which they are sent: a bank and a program come before the controls that they would reset. Pedals are
 * left out, since one that stayed down would hold notes. Without `switchesAt`, a switch steps through its choices.
 */
export function rampsOf(targets: readonly MacroTarget[], set: KnobSet, switchesAt?: number): ControlRamp[] {
  const instruments = declaredIn(set)
  const byKey = new Map(targets.map((each) => [targetKey(each.target), each]))
  const lowOf = ({ target }: MacroTarget): MacroTarget | undefined => {
    const low = lowByteOf(target, set)
    return low && byKey.get(targetKey(low))
  }
  const lows = new Set(targets.map(lowOf))
  return targets
    .filter((each) => !lows.has(each) && !isPedal(each.target))
    .sort((a, b) => sendingOrder(a.target) - sendingOrder(b.target))
    .map((each) => {
      const [{ target, from, to, curve }, low] = [each, lowOf(each)]
      return {
        streams: low ? [target, low.target] : [target],
        range: low ? FOURTEEN_BITS : targetRange(target, instruments),
        from: low ? 128 * from + low.from : from,
        to: low ? 128 * to + low.to : to,
        curve,
        switchesAt: isContinuous(target, instruments) ? undefined : switchesAt,
      }
    })
}

/** `position` is from 0 to 1, and moves the control along its knob's travel. The ends are exact. */
export function rampValue({ range, from, to, curve, switchesAt }: ControlRamp, position: number): number {
  const along = switchesAt === undefined ? position : Number(position >= switchesAt)
  if (along <= 0 || along >= 1) return fitToRange(range, along > 0 ? to : from)
  return fitToRange(range, between(range, from, to, curved(along, curve)))
}

/** The part of a value that one of its `streams` carries. */
export function streamValue({ streams }: ControlRamp, index: number, value: number): number {
  if (streams.length === 1) return value
  return index === 0 ? value >> 7 : value & 0x7f
}

/** Two unrelated knobs may well use CC 1 and CC 33, so CCs are a pair only by a device's list. */
export function lowByteOf(target: ControlTarget, { midi }: KnobSet): ControlTarget | undefined {
  if (target.kind === 'nrpn') return possibleGroup(target)[1]
  const fine = target.kind === 'cc' ? controlNames(midi, MAIN_OUTPUT)(target)?.fine : undefined
  return fine && targetKey(fine) !== targetKey(target) ? fine : undefined
}

function sendingOrder(target: ControlTarget): number {
  if (!isProgramPart(target)) return 3
  return possibleGroup(target).findIndex((part) => targetKey(part) === targetKey(target))
}
