import type { DataGesture, KeyGesture, ToneGesture } from '../../model/pattern/gesture'
import { justBefore } from '../../model/pattern/instants'
import { findLane } from '../../model/pattern/lanes'
import { positionAt, runsBackwards, type Direction } from '../../model/pattern/motion'
import { loopSpan, spanLength, type Pattern } from '../../model/pattern/pattern'
import { pitchOfFrequency } from '../../model/sound/tuning'
import { keyNumber } from './held-notes'
import type { OverdubEdit, PlayedData, PlayedNote, Spot } from './overdub-edits'
import type { HeldOver } from './take'

export function spotAt(pattern: Pattern, key: string, direction: Direction, travel: number): Spot {
  const span = loopSpan(pattern, findLane(pattern, key))
  const position = Math.min(Math.max(span.start, positionAt(span, direction, travel)), justBefore(span.end))
  const backwards = runsBackwards(direction, Math.floor(travel / spanLength(span)))
  return { position, backwards, wraps: direction === 'forward' }
}

/** The adding side of an overdub: notes, which go in once their length is known, and data events. */
export class OverdubNotes {
  private readonly held = new Map<number, PlayedNote & { readonly since: number }>()
  private readonly finished: PlayedNote[] = []
  private readonly data: PlayedData[] = []

  adopt({ midiChannel, pitch, velocity, time, played }: HeldOver, now: number): void {
    this.release({ midiChannel, pitch, velocity: 0 }, now, 0)
    const note = { pitch, velocity, duration: played, release: 0 }
    const spot = { position: time, backwards: false, wraps: true }
    this.held.set(keyNumber({ midiChannel, pitch }), {
      midiChannel,
      instrument: null,
      spot,
      note,
      fromTake: true,
      since: now,
    })
  }

  press(gesture: KeyGesture, spot: Spot, time: number, rate: number): void {
    this.release({ ...gesture, velocity: 0 }, time, rate)
    const { midiChannel, pitch, velocity } = gesture
    const note = { pitch, velocity, duration: 0, release: 0 }
    this.held.set(keyNumber(gesture), {
      midiChannel,
      instrument: null,
      spot,
      note,
      fromTake: false,
      since: time,
    })
  }

  /** `rate` is the pattern's units per second. Returns the note's length, if the key was one of this overdub's. */
  release(gesture: Omit<KeyGesture, 'type'>, time: number, rate: number): number | undefined {
    const held = this.held.get(keyNumber(gesture))
    if (!held) return undefined
    this.held.delete(keyNumber(gesture))
    const duration = held.note.duration + Math.max(0, time - held.since) * rate
    this.finished.push({ ...held, note: { ...held.note, duration, release: gesture.velocity } })
    return duration
  }

  releaseAll(time: number, rate: number): void {
    for (const { midiChannel, note } of this.held.values())
      this.release({ midiChannel, pitch: note.pitch, velocity: 0 }, time, rate)
  }

  addTone({ instrument, frequency, amplitude, duration }: ToneGesture, spot: Spot, rate: number): void {
    const note = {
      pitch: pitchOfFrequency(frequency),
      velocity: amplitude * 127,
      duration: duration * rate,
      release: 0,
    }
    this.finished.push({ midiChannel: 1, instrument, spot, note, fromTake: false })
  }

  addData({ event }: DataGesture, { position }: Spot): void {
    this.data.push({ position, event })
  }

  /** Whether the edits would add to the pattern, rather than only complete the take's notes. */
  get adds(): boolean {
    return this.data.length > 0 || this.finished.some((played) => !played.fromTake)
  }

  takeEdits(): OverdubEdit[] {
    return [...this.finished.splice(0), ...this.data.splice(0)]
  }
}
