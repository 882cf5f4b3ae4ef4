import { ENCODINGS, type Mapping, type MappingSource } from '../../model/set/mapping'
import { LOW_BYTE_OFFSET } from '../../model/midi/message'
import type { ControlInput } from './control-input'
import { isPressed } from './targets'

export const LONGEST_SCALE = 16383
const SHORT_SCALES = [255, 1023]

export type Encoding = MappingSource['encoding']

export function isRelative(encoding: Encoding): boolean {
  return ['offset', 'offset16', 'twosComplement', 'signBit'].includes(encoding)
}

export function isPaired(encoding: Encoding): boolean {
  return encoding === 'highByteFirst' || encoding === 'lowByteFirst'
}

/** The encodings that make sense for a control. */
export function encodingsFor({ kind, number }: MappingSource): readonly Encoding[] {
  if (kind === 'note' || kind === 'osc') return ['absolute', 'latching']
  if (kind === 'nrpn' || kind === 'rpn' || (kind === 'cc' && number < LOW_BYTE_OFFSET)) return ENCODINGS
  return kind === 'cc' ? ENCODINGS.filter((encoding) => !isPaired(encoding)) : ['absolute']
}

/** A source's encoding; absolute where a file names one that its control cannot have. */
export function encodingOf(source: MappingSource): Encoding {
  return encodingsFor(source).includes(source.encoding) ? source.encoding : 'absolute'
}

/** How far an endless encoder turned; clockwise is positive. */
export function encoderSteps(encoding: Encoding, value: number): number {
  if (encoding === 'offset') return value - 64
  if (encoding === 'offset16') return value === 0 ? 0 : value - 16
  if (value < 64) return value
  return encoding === 'signBit' ? 64 - value : value - 128
}

/** The largest value that a source gives. */
export function fullScale(source: MappingSource): number {
  if (source.kind === 'osc') return source.max ?? 1
  if (isPaired(encodingOf(source))) return source.max ?? LONGEST_SCALE
  return source.kind === 'bend' ? LONGEST_SCALE : 127
}

/** The least of the usual scales that holds a value. Many synthesisers count an NRPN's few steps up from 0. */
export function scaleHolding(value: number): number {
  return SHORT_SCALES.find((scale) => value <= scale) ?? LONGEST_SCALE
}

/** Whether the source's number picks one control out of several of its kind. */
export function usesNumber({ source: { kind }, target }: Pick<Mapping, 'source' | 'target'>): boolean {
  return kind === 'program' ? isPressed(target) : kind !== 'bend' && kind !== 'pressure'
}

/** A transport button's message has no channel and no release. */
export function isTransport(kind: MappingSource['kind']): boolean {
  return kind === 'realTime' || kind === 'mmc'
}

/** Whether each message is a press, with no release to follow. */
export function latches(source: MappingSource): boolean {
  return source.kind === 'program' || isTransport(source.kind) || encodingOf(source) === 'latching'
}

export function hears(
  { port, midiChannel, kind }: MappingSource,
  input: Pick<ControlInput, 'port' | 'midiChannel'>,
): boolean {
  return (
    (port === null || port === input.port) &&
    (midiChannel === null || isTransport(kind) || midiChannel === input.midiChannel)
  )
}
