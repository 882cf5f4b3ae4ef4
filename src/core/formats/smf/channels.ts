import { allInstruments, isKit, type Instruments } from '../../model/sound/instruments'
import { DRUM_CHANNEL } from '../../model/transpose'
import type { Part } from './part'

const MIDI_CHANNELS = Array.from({ length: 16 }, (_, index) => index + 1)

/**
 * In a MIDI file a channel is an instrument, while here most things are played on channel 1. So kits go to channel
 * 10, and an instrument's channel that something else has goes to a free one. Returns sentences on what it did.
 */
export function separateInstruments(parts: readonly Part[], instruments: Instruments): string[] {
  const channelsOf = (group: readonly Part[]): number[] => [
    ...new Set(group.flatMap((part) => [...part.midiChannels])),
  ]
  const played = new Set(channelsOf(parts))
  const claimed = new Set(channelsOf(parts.filter((part) => !part.instrument)))
  const groups = allInstruments(instruments)
    .map((settings) => ({ settings, group: parts.filter((part) => part.instrument === settings.id) }))
    .filter(({ group }) => group.length > 0)
    .map((each) => ({ ...each, channels: channelsOf(each.group) }))
  const moves: string[] = []
  const sharing = new Set<string>()
  // The channels of an MPE zone have to stay together, so the widest chooses first.
  for (const { settings, group, channels } of groups.sort((a, b) => b.channels.length - a.channels.length)) {
    const isFree = (channel: number): boolean => channel !== DRUM_CHANNEL && !claimed.has(channel)
    const placeOf = (own: number | undefined): number => {
      if (isKit(settings)) return DRUM_CHANNEL
      if (own && isFree(own)) return own
      return MIDI_CHANNELS.find((channel) => isFree(channel) && !played.has(channel)) ?? own ?? 1
    }
    const places = new Map<number | undefined, number>()
    for (const own of channels.length > 0 ? channels : [undefined]) {
      const place = placeOf(own)
      const isTaken = claimed.has(place) && ![...places.values()].includes(place)
      if (isTaken || (place === DRUM_CHANNEL && !isKit(settings))) sharing.add(settings.id)
      if (own && own !== place) moves.push(`${settings.id} to ${place}`)
      places.set(own, place)
      claimed.add(place)
    }
    const [home] = [...group.flatMap((part) => [...part.noteChannels]), ...channels]
    for (const part of group) part.move(places, home)
  }
  return [
    ...(moves.length > 0 ? [`Moved to MIDI channels of their own: ${[...new Set(moves)].join(', ')}.`] : []),
    ...(sharing.size > 0 ? [`No MIDI channel of their own was left for: ${[...sharing].join(', ')}.`] : []),
  ]
}
