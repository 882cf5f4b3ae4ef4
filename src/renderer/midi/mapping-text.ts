import { describeSource } from '../../core/midi/mapping/labels'
import { encodingOf, usesNumber, type Encoding } from '../../core/midi/mapping/sources'
import { defaultRange } from '../../core/midi/mapping/targets'
import { controlNames } from '../../core/model/named-lanes'
import { findLane } from '../../core/model/pattern/lanes'
import type { Mapping, MappingSource, MappingTarget } from '../../core/model/set/mapping'
import { BUILT_IN_ONLY } from '../../core/model/sound/instruments'
import { liveDestination } from '../hardware/control-view'
import { selection } from '../state/selection.svelte'
import { session } from '../state/session.svelte'

export const KIND_LABELS: Readonly<Record<MappingSource['kind'], string>> = {
  note: 'Note',
  cc: 'CC',
  nrpn: 'NRPN',
  rpn: 'RPN',
  bend: 'Pitch bend',
  pressure: 'Channel pressure',
  polyPressure: 'Key pressure',
  program: 'Program change',
  realTime: 'Start, Continue or Stop',
  mmc: 'Machine control (MMC)',
  osc: 'OSC',
}

export const ENCODING_LABELS: Readonly<Record<Encoding, string>> = {
  absolute: 'Knob, fader or momentary switch',
  highByteFirst: '14-bit, high byte first',
  lowByteFirst: '14-bit, low byte first',
  offset: 'Endless encoder, offset',
  offset16: 'Endless encoder, offset from 16',
  twosComplement: 'Endless encoder, two’s complement',
  signBit: 'Endless encoder, sign bit',
  latching: 'Latching switch',
}

export const TAKEOVER_LABELS: Readonly<Record<Mapping['takeover'], string>> = {
  jump: 'Jump to the knob',
  pickUp: 'Pick up when the knob gets there',
  scale: 'Scale until they meet',
}

/** Such as "CC 16 · ch 1 · Knob box". */
export function describeControl(mapping: Mapping): string {
  const { source } = mapping
  const name = usesNumber(mapping) ? describeSource(source) : KIND_LABELS[source.kind]
  const channel = source.midiChannel ? ` · ch ${source.midiChannel}` : ''
  const shift = mapping.shift ? `Shift ${mapping.shift} + ` : ''
  return `${shift}${name}${channel} · ${source.port ?? 'any input'}`
}

/** Whatever differs from a plain knob or button. */
export function describeOptions({
  source,
  target,
  range,
  invert,
  curve,
  takeover,
  toggle,
  feedbackPort,
  automatic,
  paged,
}: Mapping): string {
  const encoding = encodingOf(source)
  const ofValue = [
    range && `${range.min} to ${range.max}`,
    curve !== 0 && 'curved',
    takeover === 'pickUp' && 'pick-up',
    takeover === 'scale' && 'scaled',
    toggle && 'toggles',
  ]
  return [
    automatic && 'automatic',
    encoding !== 'absolute' && ENCODING_LABELS[encoding],
    invert && 'inverted',
    paged && 'follows the page',
    ...(defaultRange(target, BUILT_IN_ONLY) ? ofValue : []),
    feedbackPort && 'feedback',
  ]
    .filter(Boolean)
    .join(' · ')
}

/** A mapping's target in words, followed by the name that the user or a device's list has for it. */
export function withOwnName(text: string, target: MappingTarget): string {
  const name = ownName(target)
  return name ? `${text} (${name})` : text
}

function ownName(target: MappingTarget): string | undefined {
  if (target.kind === 'midi') return controlNames(session.set.midi, liveDestination())(target.control)?.name
  if (target.kind !== 'lane') return undefined
  const { pattern, destination } = session.set.slots[(target.slot ?? selection.number) - 1]!
  const lane = pattern ? findLane(pattern, target.lane) : undefined
  if (lane?.kind !== 'control' || lane.settings.name) return lane?.settings.name
  return controlNames(session.set.midi, destination)(lane.target)?.name
}
