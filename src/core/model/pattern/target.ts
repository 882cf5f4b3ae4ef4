import { z } from 'zod'
import { portNameSchema } from '../names'
import { parameterNamed, type Parameter } from '../sound/parameters'
import { LIMITS } from '../../util/limits'
import type { Range } from '../../util/range'
import type { Instruments } from '../sound/instruments'

export const midiChannelSchema = z.int().min(1).max(16)
export const channelNameSchema = z.string().min(1).max(LIMITS.nameLength)

const address = {
  /** The output that it goes to, on its own channel. Without one it goes wherever its slot plays. */
  port: portNameSchema.min(1).optional(),
  midiChannel: midiChannelSchema,
}

/**
 * One stream of MIDI values, exactly as it travels. A 14-bit CC is two of them, and so is a parameter with both
 * data bytes (`nrpn` is CC 6, `nrpnFine` CC 38), which is how unmapped MIDI replays byte for byte.
 */
export const midiControlSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.enum(['cc', 'polyPressure']),
    ...address,
    number: z.int().min(0).max(127),
  }),
  z.object({
    kind: z.enum(['nrpn', 'nrpnFine', 'rpn', 'rpnFine']),
    ...address,
    number: z.int().min(0).max(16383),
  }),
  z.object({ kind: z.enum(['bend', 'pressure', 'program']), ...address }),
])
export type MidiControl = z.infer<typeof midiControlSchema>

export const controlTargetSchema = z.discriminatedUnion('kind', [
  midiControlSchema,
  z.object({ kind: z.literal('channel'), name: channelNameSchema }),
  // A numeric field of a norns pattern's events. It is silent until it is given another target.
  z.object({ kind: z.literal('field'), name: channelNameSchema }),
])
export type ControlTarget = z.infer<typeof controlTargetSchema>

export const BEND_CENTRE = 8192
/** Sustain, sostenuto, soft and hold 2. */
const PEDALS = new Set([64, 66, 67, 69])
const BANK_SELECT = new Set([0, 32])
const SEVEN_BITS: Range = { min: 0, max: 127, stepped: true }
export const FOURTEEN_BITS: Range = { min: 0, max: 16383, stepped: true }

export function isMidiControl(target: ControlTarget): target is MidiControl {
  return 'midiChannel' in target
}

/** The output that a target names, if it names one. */
export function portOfTarget(target: ControlTarget): string | undefined {
  return isMidiControl(target) ? target.port : undefined
}

/** The same control on a port, or with none, wherever its slot plays. */
export function onPort(control: MidiControl, port: string | undefined): MidiControl {
  const moved = { ...control, port }
  if (port === undefined) delete moved.port
  return moved
}

/** Every CC that is played needs its key, which would otherwise be new text each time. */
const ccKeys = new Array<string | undefined>(17 * 128).fill(undefined)

/** Equal for equal targets, such as `channel:bass.cutoff`, `cc:1:74`, `bend:2` or `port:Synth:cc:1:74`. */
export function targetKey(target: ControlTarget): string {
  if (!isMidiControl(target)) return `${target.kind}:${target.name}`
  return target.port === undefined ? streamKey(target) : `port:${target.port}:${streamKey(target)}`
}

/** A `targetKey` in two parts: the port that it names, if any, and the key without that. */
export function splitTargetKey(key: string): [port: string | undefined, rest: string] {
  const [, port, rest = key] = /^port:(.+):([a-zA-Z]+(?::\d+){1,2})$/s.exec(key) ?? []
  return [port, rest]
}

function streamKey(target: MidiControl): string {
  if (target.kind === 'cc')
    return (ccKeys[target.midiChannel * 128 + target.number] ??= `cc:${target.midiChannel}:${target.number}`)
  const stream = `${target.kind}:${target.midiChannel}`
  return 'number' in target ? `${stream}:${target.number}` : stream
}

/** Undefined for a script's own channels and for fields, which can be any number. */
export function targetRange(target: ControlTarget, instruments: Instruments): Range | undefined {
  if (target.kind === 'channel') return parameterNamed(target.name, instruments)
  return isMidiControl(target) ? midiRange(target) : undefined
}

export function midiRange(target: MidiControl): Range {
  return target.kind === 'bend' ? FOURTEEN_BITS : SEVEN_BITS
}

export function isPedal(target: ControlTarget): boolean {
  return target.kind === 'cc' && PEDALS.has(target.number)
}

/** Where a sprung control returns when it is let go; undefined for one that stays put. */
export function restValue(target: ControlTarget): number | undefined {
  if (target.kind === 'bend') return BEND_CENTRE
  return isPedal(target) || target.kind === 'pressure' || target.kind === 'polyPressure' ? 0 : undefined
}

/** Whether the values between two values mean anything, so that it can glide. */
export function isContinuous(target: ControlTarget, instruments: Instruments): boolean {
  if (target.kind === 'channel') return !parameterNamed(target.name, instruments)?.choices
  if (target.kind === 'cc') return !isPedal(target) && !BANK_SELECT.has(target.number)
  return target.kind !== 'program' && target.kind !== 'rpn' && target.kind !== 'rpnFine'
}

export function parameterOf(target: ControlTarget, instruments: Instruments): Parameter | undefined {
  return target.kind === 'channel' ? parameterNamed(target.name, instruments) : undefined
}
