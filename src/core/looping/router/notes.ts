import type { Emitter } from '../../model/events/events'
import { encodeKey } from '../../model/midi/encode'
import type { KeyGesture } from '../../model/pattern/gesture'
import { SmallMap } from '../../util/small-map'
import { keyNumber } from '../looper/player-output'
import { onRoute, type Emit, type Route } from './route'

/** Past this many postponed releases, as when two loops keep one pitch going for ever, releases go out just ahead of the next note-on. */
const MOST_POSTPONED = 16

interface RoutedKey {
  readonly from: Emitter
  readonly route: Route
  readonly key: KeyGesture
}

interface SoundingPitch {
  holders: number
  /** The releases of those that let go while another still held it. */
  readonly postponed: RoutedKey[]
  /** For each loop that has held it, a call that ends that loop's notes if they are due to end. */
  readonly endDue: (() => void)[]
}

/** Ends a note, with a release velocity. Call it once. */
export type Release = (velocity: number) => void

/**
 * Shares pitches between sources. A pitch that several hold ends when the last lets go, and only then do all their
 * releases go out, so that a receiver which counts note-ons is left with none.
 */
export class Notes {
  /** False for a MIDI file, in which each source has a track. */
  sharesPitches = true
  /** By receiver, and then by `keyNumber`. */
  private readonly sounding = new Map<string, SmallMap<SoundingPitch>>()

  constructor(private readonly emit: Emit) {}

  begin(from: Emitter, route: Route, noteOn: KeyGesture, endDueNotes?: () => void): Release {
    const key = onRoute(route, noteOn)
    const receiver = this.sharesPitches ? route.receiver : `${from} ${route.receiver}`
    const pitches = this.sounding.get(receiver) ?? new SmallMap<SoundingPitch>()
    // A note that ends at this very instant does so first, whichever loop's timer came first.
    pitches.get(keyNumber(key))?.endDue.forEach((end) => end())
    const pitch = pitches.get(keyNumber(key)) ?? { holders: 0, postponed: [], endDue: [] }
    if (endDueNotes && !pitch.endDue.includes(endDueNotes)) pitch.endDue.push(endDueNotes)
    this.sounding.set(receiver, pitches)
    pitches.set(keyNumber(key), pitch)
    pitch.holders++
    if (pitch.postponed.length >= MOST_POSTPONED) this.send(pitch.postponed.shift()!)
    this.send({ from, route, key })
    return (velocity) => {
      const release = { from, route, key: { ...key, type: 'noteOff', velocity } } as const
      if (--pitch.holders > 0) return void pitch.postponed.push(release)
      pitches.delete(keyNumber(key))
      for (const earlier of pitch.postponed) this.send(earlier)
      this.send(release)
    }
  }

  private send({ from, route, key }: RoutedKey): void {
    this.emit(from, { type: 'midi', to: route.to, bytes: encodeKey(key) })
  }
}
