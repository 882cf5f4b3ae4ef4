import type { ClockOrigin } from '../clock'
import type { NetworkState } from '../sources/clock-source'

// What passes between the engine and its Link peer, which live on different threads.

/** The session as the peer has it now. */
export interface SessionView {
  readonly id: string
  /** The session's beat on our own clock. Its `bpm` differs from `tempo` by the drift between the computers. */
  readonly origin: ClockOrigin
  readonly tempo: number
  /** Not counting us. */
  readonly peers: number
  /** It is too early to say that nobody is there. */
  readonly searching: boolean
  /** The last start or stop by another peer while we were in its session. Each has a higher `serial`. */
  readonly peerStartStop: { readonly serial: number; readonly playing: boolean; readonly beat: number } | null
}

export interface LinkReport {
  readonly session: SessionView
  readonly network: NetworkState
  /** How many requests the session already reflects. */
  readonly handled: number
}

export type LinkChange =
  | { readonly type: 'tempo'; readonly bpm: number; readonly time: number }
  /** Moves the session's beat forwards, which only a peer that is alone may do. */
  | { readonly type: 'skip'; readonly beats: number }
  | { readonly type: 'startStop'; readonly playing: boolean; readonly beat: number }

/** What was asked for while `alone` is void if others have come meanwhile: joining changes nothing for them. */
export type LinkRequest = LinkChange & { readonly alone: boolean }

export interface LinkConnection {
  request(request: LinkRequest): void
  /** Leaves the session. No report follows. */
  close(): void
}

/** Starts a peer whose first session has this tempo and beat. Reports come later, never from within a call. */
export type ConnectToLink = (origin: ClockOrigin, onReport: (report: LinkReport) => void) => LinkConnection
