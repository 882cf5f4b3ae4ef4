import type { Mapping } from './mapping'

/** A `laneKey` that ends in a channel's name, in two parts. */
const CHANNEL_LANE = /^((?:layer\d+:)?channel:)(.*)$/s

/** For when lanes go to other channels: a mapping that works one goes along. It is the same mapping if it need not. */
export function followingLane(mapping: Mapping, rename: (channel: string) => string | undefined): Mapping {
  const { target } = mapping
  if (target.kind !== 'lane') return mapping
  const [, prefix, channel] = CHANNEL_LANE.exec(target.lane) ?? []
  const name = channel && rename(channel)
  return name ? { ...mapping, target: { ...target, lane: prefix + name } } : mapping
}
