/** What a system has given a thread. */
export interface Grant {
  /** The thread runs ahead of every ordinary one. */
  readonly realTime: boolean
  /** Sleeps end on a tick this long, in seconds; 0 where they can end at any moment. */
  readonly tick: number
  /** Each thing that was granted, in words. */
  readonly granted: readonly string[]
}

/**
 * `prompt` is for a thread that should wake quickly but may run for long, as one with a user's script does. A `brief`
 * one does little at each waking, and comes before those, but is not given real-time priority.
 */
export type Priority = 'prompt' | 'brief' | 'realTime'

export function namesOf(requests: Record<string, boolean>): string[] {
  return Object.keys(requests).filter((name) => requests[name])
}

export function describeGrant({ granted, tick }: Grant): string {
  if (granted.length > 0) return `The system granted ${new Intl.ListFormat('en-GB').format(granted)}.`
  const risk =
    tick > 0 ? `up to ${Math.round(tick * 500)} ms early or late` : 'late while the computer is busy'
  return `The system granted no priority, so MIDI may be ${risk}.`
}
