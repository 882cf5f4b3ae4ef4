import type { ClockStatus } from '../../model/contract/clock-commands'
import { LinkClock } from '../../time/link/link-clock'
import type { NetworkState } from '../../time/sources/clock-source'
import { counted } from '../../util/text'
import { UserError } from '../../util/user-error'
import type { ClockKind } from './kind'

const ALONE: Record<NetworkState, readonly [brief: string, explanation: string]> = {
  connected: ['Link, no peers', 'Link is on, and nobody else is there yet.'],
  local: ['Link, no peers', 'Link is on. With no network, only programs on this computer can join.'],
  none: ['Link, no network', 'Link is on, and waits for a network.'],
  blocked: [
    'Link, blocked',
    'Link cannot use UDP port 20808: another program holds it, or the system denies Knobloop the network.',
  ],
}

function describe({ clock, clockPeers, clockNetwork }: ClockStatus): readonly [string, string] {
  if (clock === 'searching') return ['Link', 'Looking for a Link session.']
  if (!clockPeers) return ALONE[clockNetwork ?? 'none']
  const peers = counted(clockPeers, 'peer')
  return [`Link, ${peers}`, `Sharing the tempo and the bar with ${peers}.`]
}

export const LINK_CLOCK: ClockKind = {
  label: 'Link',
  describe,
  open({ clock, connectToLink, beatsPerBar, settings }) {
    if (!connectToLink) throw new UserError('Link works only while playing in real time.')
    return new LinkClock(clock, connectToLink, () => ({ ...settings(), beatsPerBar: beatsPerBar() }))
  },
}
