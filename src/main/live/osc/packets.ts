import {
  fromBuffer,
  toBuffer,
  type OscArgInput,
  type OscArgOutputOrArray,
  type OscPacketOutput,
} from 'osc-min'
import { fitsOscLimits, isOscAddress, type OscMessage, type OscValue } from '../../../core/model/osc'

/** The messages of a packet, those of its bundles in order; none if it cannot be read or is too large. */
export function decodePacket(packet: Uint8Array): OscMessage[] {
  try {
    // A copy, since the library would read a blob on past the end of a view.
    const messages = messagesIn(fromBuffer(new Uint8Array(packet)))
    return messages.every(({ address, args }) => isOscAddress(address) && fitsOscLimits(args)) ? messages : []
  } catch {
    return []
  }
}

function messagesIn(packet: OscPacketOutput): OscMessage[] {
  if (packet.oscType === 'bundle') return packet.elements.flatMap(messagesIn)
  return [{ address: packet.address, args: packet.args.flatMap(valuesOf) }]
}

/** What has no use here, such as a blob or NaN, keeps its place as null. */
function valuesOf(arg: OscArgOutputOrArray): OscValue[] {
  if (arg.type === 'array') return arg.value.flatMap(valuesOf)
  const value = arg.type === 'bigint' ? Number(arg.value) : arg.value
  if (typeof value === 'number') return [Number.isFinite(Math.fround(value)) ? value : null]
  return [typeof value === 'object' ? null : value]
}

export function encodePacket({ address, args, hasIntegers }: OscMessage): DataView {
  const typed = args.map((value): OscArgInput => {
    if (typeof value === 'string') return { type: 'string', value }
    return hasIntegers && Number.isInteger(value) ? { type: 'integer', value: Number(value) } : value
  })
  return toBuffer({ address, args: typed })
}
