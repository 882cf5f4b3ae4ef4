import { VELOCITY_PREFIX } from '../../model/pattern/expression'
import type { KeyGesture, ToneGesture } from '../../model/pattern/gesture'
import type { ControlLane, Trigger } from '../../model/pattern/pattern'
import type { ControlTarget } from '../../model/pattern/target'
import { SmallMap } from '../../util/small-map'

/** Where a player's notes and controls go. */
export interface PlayerOutput {
  /** A note-on comes with `endDueNotes`. Another source calls that before striking the same pitch, so a release that is due goes first. */
  key(gesture: KeyGesture, endDueNotes?: () => void): void
  tone(tone: ToneGesture): void
  releaseTones(): void
  /** A `restored` value is no recorded move, and need only be sent if the control stands somewhere else. */
  control(target: ControlTarget, value: number, restored: boolean): void
  /** The lane no longer drives this control, which goes to `home` if it has one. */
  releaseControl(target: ControlTarget, home?: number): void
  /** What a layer adds to its control now, as a `layerDistance`. */
  layer(lane: ControlLane, distance: number): void
  releaseLayer(lane: ControlLane): void
}

/** Hears of a player's notes, and knows of those that trigger its lanes. */
export interface NoteWatcher {
  /** With the pitch as it is stored. */
  noteBegins(pitch: number): void
  /** When the last such note began. */
  latest(trigger: Trigger): number | undefined
}

const nothing = (): undefined => undefined

export const NO_WATCHER: NoteWatcher = { noteBegins: nothing, latest: nothing }

/** For a script's own patterns, which hold only data. */
export const NO_OUTPUT: PlayerOutput = {
  key: nothing,
  tone: nothing,
  releaseTones: nothing,
  control: nothing,
  releaseControl: nothing,
  layer: nothing,
  releaseLayer: nothing,
}

/** A release that is waiting for travel `passStart + offset`. */
export interface HeldNote {
  passStart: number
  readonly offset: number
  /** The offset at which the next pass strikes it again, and so ends it if it is longer than the loop. */
  readonly restrike: number
  readonly noteOn: KeyGesture
  readonly release: KeyGesture
}

/** The notes that one player is sounding. Every note-on that passes through gets exactly one release. */
export class HeldNotes {
  private readonly notes = new SmallMap<HeldNote>()

  constructor(
    private readonly output: PlayerOutput,
    private readonly endDue: () => void,
  ) {}

  /** The one that ends first. */
  get next(): HeldNote | undefined {
    let next: HeldNote | undefined
    for (let index = 0; index < this.notes.size; index++)
      if (!next || comesBefore(this.notes.at(index), next)) next = this.notes.at(index)
    return next
  }

  /** A pitch that is still sounding ends first: MIDI cannot tell two of them apart. */
  begin(note: HeldNote, prefix?: number): void {
    const { noteOn } = note
    const earlier = this.notes.get(keyNumber(noteOn))
    if (earlier) this.end(earlier)
    this.notes.set(keyNumber(noteOn), note)
    if (prefix !== undefined)
      this.output.control(
        { kind: 'cc', midiChannel: noteOn.midiChannel, number: VELOCITY_PREFIX },
        prefix,
        false,
      )
    this.output.key(noteOn, this.endDue)
  }

  end(note: HeldNote): void {
    this.notes.delete(keyNumber(note.release))
    this.output.key(note.release)
  }

  endChannel(midiChannel: number): void {
    this.endWhere(({ release }) => release.midiChannel === midiChannel)
  }

  endUpTo(travel: number): void {
    this.endWhere((note) => endOf(note) <= travel)
  }

  /** The note-ons of those that will still sound at `travel`. */
  lastingPast(travel: number): KeyGesture[] {
    return this.notes.values().flatMap((note) => (endOf(note) > travel ? note.noteOn : []))
  }

  private endWhere(isOver: (note: HeldNote) => boolean): void {
    for (const key of this.notes.keys()) {
      // A listener to one release may have ended the others.
      const note = this.notes.get(key)
      if (note && isOver(note)) this.end(note)
    }
  }

  /** Keeps what is left of each note when the playhead is moved by `travel`. */
  shift(travel: number): void {
    for (const note of this.notes.values()) note.passStart += travel
  }
}

function endOf({ passStart, offset, restrike }: HeldNote): number {
  return passStart + Math.min(offset, restrike)
}

/** More than an instrument has voices. */
const MOST_TONES = 64

/** The tones that one player is sounding. They end by themselves, so this only remembers them. */
export class HeldTones {
  private readonly tones: { readonly tone: ToneGesture; readonly endsAt: number }[] = []

  constructor(private readonly output: PlayerOutput) {}

  begin(tone: ToneGesture, now: number): void {
    const { tones } = this
    // One that has ended makes room, or else the oldest.
    if (tones.length === MOST_TONES)
      tones.splice(
        Math.max(
          0,
          tones.findIndex(({ endsAt }) => endsAt <= now),
        ),
        1,
      )
    tones.push({ tone, endsAt: now + tone.duration })
    this.output.tone(tone)
  }

  endAll(): void {
    this.tones.length = 0
    this.output.releaseTones()
  }

  /** What is left, from `now`, of those that last more than `seconds` longer. */
  lasting(now: number, seconds: number): ToneGesture[] {
    return this.tones.flatMap(({ tone, endsAt }) =>
      endsAt > now + seconds ? { ...tone, duration: endsAt - now } : [],
    )
  }
}

type PassPosition = Readonly<Pick<HeldNote, 'passStart' | 'offset'>>

export function comesBefore(a: PassPosition, b: PassPosition): boolean {
  return a.passStart - b.passStart + (a.offset - b.offset) < 0
}

export function keyNumber({ midiChannel, pitch }: Pick<KeyGesture, 'midiChannel' | 'pitch'>): number {
  return midiChannel * 128 + pitch
}
