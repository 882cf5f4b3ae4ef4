import { allInstruments, isKit, type InstrumentId, type Instruments } from '../../model/sound/instruments'
import { DRUM_CHANNEL } from '../playable'
import type { Part } from './part'

const MIDI_CHANNELS = Array.from({ length: 16 }, (_, index) => index + 1)

/**
 * In a MIDI file a channel is an instrument, while here most things are played on channel 1. So drums go to channel
 * 10, and an instrument that shares its one channel with something else goes to a free one. Returns what moved.
 */
export function separateInstruments(parts: readonly Part[], instruments: Instruments): string[] {
  const channelsOf = (group: readonly Part[]): number[] => [
    ...new Set(group.flatMap((part) => [...part.midiChannels])),
  ]
  const played = new Set(channelsOf(parts))
  const claimed = new Set([DRUM_CHANNEL, ...channelsOf(parts.filter((part) => !instrumentOf(part)))])
  const moves: string[] = []
  for (const settings of allInstruments(instruments)) {
    const instrument = settings.id
    const group = parts.filter((part) => instrumentOf(part) === instrument)
    const channels = channelsOf(group)
    if (group.length === 0 || (channels.length > 1 && !isKit(settings))) {
      for (const channel of channels) claimed.add(channel)
      continue
    }
    const own = channels.find((channel) => !claimed.has(channel))
    const free = MIDI_CHANNELS.find((channel) => !claimed.has(channel) && !played.has(channel))
    const channel = isKit(settings) ? DRUM_CHANNEL : (own ?? free ?? channels[0] ?? 1)
    claimed.add(channel)
    for (const part of group) part.moveTo(channel)
    if (channels.some((old) => old !== channel)) moves.push(`${instrument} to ${channel}`)
  }
  return moves
}

function instrumentOf({ destination }: Part): InstrumentId | undefined {
  return destination?.kind === 'instrument' ? destination.instrument : undefined
}
