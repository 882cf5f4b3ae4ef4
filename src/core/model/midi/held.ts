import { BEND_CENTRE, isPedal } from '../pattern/target'
import { fourteenBits, isChannelMessage, STATUS, statusOf, type MidiBytes } from './message'

const DEFAULT_RELEASE_VELOCITY = 64

/** What a stream of valid messages has left held: notes, pedals, bends and pressures. */
export class Held {
  /** By the message that would let go of it, how many of those it takes. */
  private readonly counts = new Map<number, number>()

  observe(bytes: MidiBytes): void {
    const release = releaseOf(bytes)
    if (release === undefined) return
    const count = this.counts.get(release) ?? 0
    if (!isAtRest(bytes)) this.counts.set(release, releasesKey(release) ? count + 1 : 1)
    else if (count > 1) this.counts.set(release, count - 1)
    else this.counts.delete(release)
  }

  isReleasedBy(bytes: MidiBytes): boolean {
    const release = releaseOf(bytes)
    return release !== undefined && isAtRest(bytes) && this.counts.has(release)
  }

  /** The messages that let go of it all, notes first. It is forgotten. */
  takeReleases(only?: { readonly midiChannel: number; readonly notes: boolean }): MidiBytes[] {
    const releases: MidiBytes[] = []
    for (const [release, count] of [...this.counts].sort(([a], [b]) => a - b)) {
      const status = release >> 16
      if (only && ((status & 0x0f) + 1 !== only.midiChannel || releasesKey(release) !== only.notes)) continue
      const bytes = [status, (release >> 8) & 0x7f, release & 0x7f]
      if (statusOf(bytes) === STATUS.pressure) bytes.pop()
      for (let left = count; left > 0; left--) releases.push(bytes)
      this.counts.delete(release)
    }
    return releases
  }
}

/** The three bytes, as one number, that return this key or control to rest; undefined for one that stays put. */
function releaseOf(bytes: MidiBytes): number | undefined {
  if (!isChannelMessage(bytes)) return undefined
  const status = bytes[0]!
  const number = bytes[1]!
  switch (statusOf(bytes)) {
    case STATUS.noteOn:
    case STATUS.noteOff:
      return ((STATUS.noteOff | (status & 0x0f)) << 16) | (number << 8) | DEFAULT_RELEASE_VELOCITY
    case STATUS.cc:
      return isPedal({ kind: 'cc', midiChannel: 1, number }) ? (status << 16) | (number << 8) : undefined
    case STATUS.polyPressure:
      return (status << 16) | (number << 8)
    case STATUS.pressure:
      return status << 16
    case STATUS.bend:
      return (status << 16) | (BEND_CENTRE >> 7)
    default:
      return undefined
  }
}

function releasesKey(release: number): boolean {
  return release >> 20 === STATUS.noteOff >> 4
}

function isAtRest(bytes: MidiBytes): boolean {
  const status = statusOf(bytes)
  if (status === STATUS.bend) return fourteenBits(bytes) === BEND_CENTRE
  return status === STATUS.noteOff || bytes[bytes.length - 1] === 0
}
