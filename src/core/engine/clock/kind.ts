import type { ClockSettings, ClockStatus } from '../../model/contract/clock-commands'
import type { Notice } from '../../model/contract/state'
import type { Clock } from '../../time/clock'
import type { ConnectToLink } from '../../time/link/connection'
import type { ClockSource } from '../../time/sources/clock-source'

/** What the engine and its host lend to a clock source. */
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
