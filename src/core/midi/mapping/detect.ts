import type { MappingSource } from '../../model/set/mapping'
import { highByteCc, PAIR_SECONDS } from '../../model/midi/message'
import type { ControlInput } from './control-input'
import {
  LONGEST_SCALE,
  hears,
  isPaired,
  isRelative,
  isTransport,
  scaleHolding,
  type Encoding,
} from './sources'

/** Encoders that accelerate send up to this many steps at once. */
const MAX_STEPS = 15
const SWEEP_MESSAGES = 3
const SWEEP_SECONDS = 0.3

/** Whether two messages can come from one control, counting both bytes of a 14-bit one and both axes of an XY pad. */
export function isSameControl(a: ControlInput, b: ControlInput): boolean {
  if (a.port !== b.port || a.midiChannel !== b.midiChannel || a.kind !== b.kind) return false
  if (a.kind === 'osc') return a.address === b.address
  return a.kind === 'cc' ? highNumber(a) === highNumber(b) : a.kind === 'program' || a.number === b.number
}

/** Whether a message is this knob's. CC n + 32 is another knob, unless this one has 14 bits. */
export function isFrom(source: MappingSource, input: ControlInput): boolean {
  const number = isPaired(source.encoding) ? highNumber(input) : input.number
  return (
    hears(source, input) &&
    source.kind === input.kind &&
    source.number === number &&
    source.address === input.address
  )
}

/** Tells what kind of knob, fader or encoder sent these messages. */
export function detectKnob(inputs: readonly ControlInput[]): MappingSource {
  const first = inputs[0]!
  if (first.kind === 'osc') return detectOsc(inputs)
  if (first.kind !== 'cc' && first.kind !== 'nrpn' && first.kind !== 'rpn') return sourceOf(first, 'absolute')
  const order = byteOrder(inputs)
  if (order) return { ...sourceOf(first, order), number: highNumber(first), ...shortScaleOf(inputs) }
  const values = inputs
    .filter(({ number, part }) => number === first.number && part === 'whole')
    .map(({ value }) => value)
  return sourceOf(first, (turnsEndlessly(values) && encoderEncoding(values)) || 'absolute')
}

/** The knob that sent these messages, or undefined while they could be a button's, or a worn knob's flicker. */
export function detectSweep(inputs: readonly ControlInput[]): MappingSource | undefined {
  const source = detectKnob(inputs)
  const moves = inputs.filter((input) =>
    source.kind === 'osc' ? isFrom(source, input) : !(isPaired(source.encoding) && isLowByte(input)),
  )
  if (moves.length < SWEEP_MESSAGES) return undefined
  const values = moves.slice(-SWEEP_MESSAGES).map(({ value }) => value)
  if (isRelative(source.encoding) || moves[0]!.part === 'step') {
    // A button that sends no release repeats 127 too, but more slowly.
    const isQuick = moves.at(-1)!.time - moves.at(-SWEEP_MESSAGES)!.time < SWEEP_SECONDS
    return !values.includes(0) && (isQuick || values.some((value) => value !== 127)) ? source : undefined
  }
  if (isPaired(source.encoding)) return source
  // Some knobs send each value more than once.
  const changes = moves
    .map(({ value }) => value)
    .filter((value, index, all) => value !== all[index - 1])
    .slice(-SWEEP_MESSAGES)
  return changes[1] !== 0 && new Set(changes).size === SWEEP_MESSAGES ? source : undefined
}

/** The 14-bit knob that sent these three messages, if its low byte wrapped round just as its high byte came. */
export function detectCarry(inputs: readonly ControlInput[]): MappingSource | undefined {
  const [before, after, third] = inputs.filter(isLowByte)
  const pair = inputs.slice(1)
  const hasWrapped = before === inputs[0] && after && !third && Math.abs(after.value - before!.value) > 64
  return hasWrapped && byteOrder(pair) ? detectKnob(pair) : undefined
}

/** A switch that has sent a single message, and no release, latches. One that began with 0 is wired the other way. */
export function detectSwitch(inputs: readonly ControlInput[]): { source: MappingSource; invert: boolean } {
  const first = inputs[0]!
  if (first.kind !== 'cc') return { source: sourceOf(first, 'absolute'), invert: false }
  const isLike = (value: number): boolean =>
    value >= 64 === first.value >= 64 && value > 0 === first.value > 0
  const latches = inputs.every(({ value }) => isLike(value))
  const invert = !latches && first.value === 0 && inputs[1]!.value === 127
  return { source: sourceOf(first, latches ? 'latching' : 'absolute'), invert }
}

/** The encoding that fits every value, if one does. One direction fits several, so the turn is assumed to be clockwise. */
export function encoderEncoding(values: readonly number[]): Encoding | undefined {
  const within = (low: number, high: number): number =>
    values.filter((value) => value >= low && value <= high).length
  const aboveZero = within(1, MAX_STEPS)
  const belowMiddle = within(64 - MAX_STEPS, 63)
  const aboveMiddle = within(65, 64 + MAX_STEPS)
  // An encoder around 0 would not leap by 9 steps or more at every click.
  if (within(9, 23) === values.length) return 'offset16'
  if (aboveZero + within(128 - MAX_STEPS, 127) === values.length) return 'twosComplement'
  if (belowMiddle + aboveMiddle === values.length) return 'offset'
  return aboveZero + aboveMiddle === values.length ? 'signBit' : undefined
}

/** An ordinary knob does not send one value again and again, nor leap from one end to the other. */
export function turnsEndlessly(values: readonly number[]): boolean {
  const moves = values.slice(1).map((value, index) => Math.abs(value - values[index]!))
  const telling = moves.filter((move) => move === 0 || move > 3 * MAX_STEPS).length
  return telling > 0 && telling >= moves.length / 4
}

/** Of an address's numbers, the one that moved furthest. It runs from 0 to 1, unless it has counted beyond that. */
function detectOsc(inputs: readonly ControlInput[]): MappingSource {
  const valuesOf = ({ number }: ControlInput): number[] =>
    inputs.filter((input) => input.number === number).map(({ value }) => value)
  const spanOf = (input: ControlInput): number => Math.max(...valuesOf(input)) - Math.min(...valuesOf(input))
  const axes = inputs.filter((input) => inputs.find(({ number }) => number === input.number) === input)
  const moved = axes.reduce((best, axis) => (spanOf(axis) > spanOf(best) ? axis : best))
  const highest = Math.max(...valuesOf(moved))
  const max = highest > 127 ? scaleHolding(highest) : 127
  return { ...sourceOf(moved, 'absolute'), ...(highest >= 2 && { max }) }
}

/** A knob that fills all 14 bits with fewer leaves the last ones at 0, which tells it from a counter even near its bottom. */
function shortScaleOf(inputs: readonly ControlInput[]): Pick<MappingSource, 'max'> {
  const counts =
    inputs[0]!.kind === 'nrpn' && inputs.some((input) => isLowByte(input) && input.value % 8 !== 0)
  const highest = Math.max(...inputs.map((input) => (isLowByte(input) ? 0 : input.value)))
  const max = scaleHolding(highest << 7)
  return counts && max < LONGEST_SCALE ? { max } : {}
}

function byteOrder(inputs: readonly ControlInput[]): Encoding | undefined {
  let lowFirst = 0
  let highFirst = 0
  inputs.forEach((input, index) => {
    if (isLowByte(input) || input.part === 'step') return
    const [before, after] = [inputs[index - 1], inputs[index + 1]].map((other) =>
      other && isLowByte(other) ? Math.abs(other.time - input.time) : Infinity,
    ) as [number, number]
    if (Math.min(before, after) > PAIR_SECONDS) return
    if (before === after ? isLowByte(inputs[0]!) : before < after) lowFirst++
    else highFirst++
  })
  if (lowFirst + highFirst === 0) return undefined
  return lowFirst > highFirst ? 'lowByteFirst' : 'highByteFirst'
}

function isLowByte({ kind, number, part }: ControlInput): boolean {
  return part === 'low' || (kind === 'cc' && highByteCc(number) !== number)
}

function highNumber(input: ControlInput): number {
  return input.kind === 'cc' ? highByteCc(input.number) : input.number
}

function sourceOf(
  { port, midiChannel, kind, number, address }: ControlInput,
  encoding: Encoding,
): MappingSource {
  if (address) return { port, midiChannel: null, kind, number, encoding, address }
  return { port, midiChannel: isTransport(kind) ? null : midiChannel, kind, number, encoding }
}
