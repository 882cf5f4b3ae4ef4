// OSC's messages, and the channels that lead to its addresses.
import { z } from 'zod'
import { LIMITS } from '../util/limits'

/** The `port` of a mapping's source, and the name of the hand that a surface is. */
export const OSC_PORT = 'OSC'
/** Of a message's arguments, this many can be mapped. */
export const MAX_OSC_CONTROLS = 16
/** Handling a larger message could hold up the music. */
export const OSC_LIMITS = { args: 128, characters: 4096 } as const

const CHANNEL_PREFIX = 'osc:'
export const LONGEST_OSC_ADDRESS = LIMITS.nameLength - CHANNEL_PREFIX.length

export type OscValue = number | string | boolean | null

export interface OscMessage {
  readonly address: string
  readonly args: readonly OscValue[]
  /** Whole numbers are sent as integers, and not as floats. */
  readonly hasIntegers?: boolean
}

export interface HeardOsc extends OscMessage {
  readonly from: readonly [host: string, port: number]
}

export function isOscAddress(text: string): boolean {
  return text.length <= LONGEST_OSC_ADDRESS && /^\/\P{Cc}*$/u.test(text)
}

export const oscAddressSchema = z
  .string()
  .refine(isOscAddress, `an OSC address begins with “/”, and has up to ${LONGEST_OSC_ADDRESS} characters`)

export function fitsOscLimits(args: readonly OscValue[]): boolean {
  const characters = args.reduce<number>((sum, arg) => sum + (typeof arg === 'string' ? arg.length : 0), 0)
  return args.length <= OSC_LIMITS.args && characters <= OSC_LIMITS.characters
}

/** A boolean counts as 1 or 0. */
export function numberOf(arg: OscValue | undefined): number | undefined {
  return typeof arg === 'number' || typeof arg === 'boolean' ? Number(arg) : undefined
}

/** The channel whose values are sent to an address, such as `osc:/layer/1/opacity`. */
export function oscChannel(address: string): string {
  return CHANNEL_PREFIX + address
}

/** Undefined for any other channel. */
export function oscAddressOf(channel: string): string | undefined {
  if (!channel.startsWith(CHANNEL_PREFIX)) return undefined
  const address = channel.slice(CHANNEL_PREFIX.length)
  return isOscAddress(address) ? address : undefined
}
