import type { Sender } from '../../model/events/events'
import { encodeKey } from '../../model/midi/encode'
import type { KeyGesture } from '../../model/pattern/gesture'
import { onRoute, type Emit, type Route } from './route'

/** Past this many, as when two loops keep one pitch going for ever, releases go out just ahead of the next note-on. */
const MOST_POSTPONED = 16

interface SoundingPitch {
  holders: number
  readonly postponed: (() => void)[]
}

/** Ends a note, with a release velocity. Call it once. */
export type Release = (velocity: number) => void

/**
 * Shares pitches between sources. A pitch that several hold ends when the last lets go, and only then do all their
 * releases go out, so that a receiver which counts note-ons is left with none.
 */
export class Notes {
  private readonly sounding = new Map<string, SoundingPitch>()

  constructor(private readonly emit: Emit) {}

  begin(from: Sender, route: Route, noteOn: KeyGesture): Release {
    const key = onRoute(route, noteOn)
    const name = `${route.receiver} ${key.midiChannel} ${key.pitch}`
    const pitch = this.sounding.get(name) ?? { holders: 0, postponed: [] }
    const send = (gesture: KeyGesture): void =>
      this.emit(from, { type: 'midi', to: route.to, bytes: encodeKey(gesture) })
    this.sounding.set(name, pitch)
    pitch.holders++
    if (pitch.postponed.length >= MOST_POSTPONED) pitch.postponed.shift()!()
    send(key)
    return (velocity) => {
      pitch.postponed.push(() => send({ ...key, type: 'noteOff', velocity }))
      if (--pitch.holders > 0) return
      this.sounding.delete(name)
      for (const release of pitch.postponed) release()
    }
  }
}
