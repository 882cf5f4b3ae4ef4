import { MidiClock } from '../../midi/input/midi-clock'
import type { ClockSettings, ClockStatus } from '../../model/contract/clock-commands'
import type { Notice } from '../../model/contract/state'
import type { Clock } from '../../time/clock'
import type { ConnectToLink } from '../../time/link/connection'
import { LinkClock } from '../../time/link/link-clock'
import type { ClockSource, NetworkState } from '../../time/sources/clock-source'
import { counted } from '../../util/text'
import { UserError } from '../../util/user-error'

/** What a clock source may use of the engine and its host. */
export interface ClockServices {
  readonly clock: Clock
  /** Only the live engine has a network. */
  readonly connectToLink: ConnectToLink | undefined
  notify(notice: Notice): void
  beatsPerBar(): number
  settings(): ClockSettings
}

/** All that the engine, the window and the command line know about one kind of clock source. */
export interface ClockKind {
  /** Its entry in the window's menu. */
  readonly label: string
  /** It follows a MIDI input, so the menu offers it once for each. */
  readonly usesInput?: boolean
  /** The leader starts the transport, so `knobloop play` does not. */
  readonly waitsForStart?: boolean
  /** The state in a word or two for the top bar, and in a sentence. `input` is the set's `clockInput`. */
  describe(status: ClockStatus, input: string | null): readonly [brief: string, explanation: string]
  open(services: ClockServices, input: string | null): ClockSource
}

const INTERNAL_CLOCK: ClockKind = {
  label: 'Internal',
  describe: () => ['internal', 'Knobloop keeps its own time.'],
  open: () => ({ state: 'internal', leader: null, close() {} }),
}

const MIDI_CLOCK: ClockKind = {
  label: 'MIDI clock',
  usesInput: true,
  waitsForStart: true,
  describe({ clock, clockPort }, input) {
    if (clock === 'following') return ['MIDI', `Following ${clockPort}.`]
    if (clock === 'lost')
      return ['lost', `The clock from ${clockPort} stopped arriving. Carrying on at its last tempo.`]
    return ['waiting', `Waiting for MIDI clock${input ? ` from ${input}` : ''}.`]
  },
  open: ({ clock, notify, beatsPerBar }, input) => new MidiClock(clock, input, notify, beatsPerBar),
}

const LINK_ALONE: Record<NetworkState, readonly [brief: string, explanation: string]> = {
  connected: ['Link, no peers', 'Link is on, and nobody else is there yet.'],
  local: ['Link, no peers', 'Link is on. With no network, only programs on this computer can join.'],
  none: ['Link, no network', 'Link is on, and waits for a network.'],
  blocked: [
    'Link, blocked',
    'Link cannot use UDP port 20808: another program holds it, or the system denies Knobloop the network. On macOS, allow it under Privacy & Security, Local Network.',
  ],
}

function describeLink({ clock, clockPeers, clockNetwork }: ClockStatus): readonly [string, string] {
  if (clock === 'searching') return ['Link', 'Looking for a Link session.']
  if (!clockPeers) return LINK_ALONE[clockNetwork ?? 'none']
  const peers = counted(clockPeers, 'peer')
  return [`Link, ${peers}`, `Sharing the tempo and the bar with ${peers}.`]
}

const LINK_CLOCK: ClockKind = {
  label: 'Link',
  describe: describeLink,
  open({ clock, connectToLink, beatsPerBar, settings }) {
    if (!connectToLink) throw new UserError('Link works only while playing in real time.')
    return new LinkClock(clock, connectToLink, () => ({ ...settings(), beatsPerBar: beatsPerBar() }))
  },
}

/** Every clock source, by the name that commands and `--clock` use, in the order of the window's menu. */
export const CLOCK_SOURCES: ReadonlyMap<string, ClockKind> = new Map([
  ['internal', INTERNAL_CLOCK],
  ['midi', MIDI_CLOCK],
  ['link', LINK_CLOCK],
])

export function clockKind(name: string): ClockKind {
  const kind = CLOCK_SOURCES.get(name)
  if (kind) return kind
  throw new UserError(
    `There is no clock source "${name}". Choose from: ${[...CLOCK_SOURCES.keys()].join(', ')}.`,
  )
}
