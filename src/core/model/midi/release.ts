import { BEND_CENTRE, isPedal } from '../pattern/target'
import { fourteenBits, isChannelMessage, STATUS, statusOf, type MidiBytes } from './message'

// Which messages leave something held, and what lets go of it. A release is three bytes packed into one number.

const DEFAULT_RELEASE_VELOCITY = 64

/** What returns this key or control to rest; undefined for one that stays put. */
export function releaseOf(bytes: MidiBytes): number | undefined {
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

export function releasesKey(release: number): boolean {
  return release >> 20 === STATUS.noteOff >> 4
}

export function isAtRest(bytes: MidiBytes): boolean {
  const status = statusOf(bytes)
  if (status === STATUS.bend) return fourteenBits(bytes) === BEND_CENTRE
  return status === STATUS.noteOff || bytes[bytes.length - 1] === 0
}

export function unpackRelease(release: number): MidiBytes {
  const bytes = [release >> 16, (release >> 8) & 0x7f, release & 0x7f]
  if (statusOf(bytes) === STATUS.pressure) bytes.pop()
  return bytes
}
