import type { KeyGesture } from '../../model/pattern/gesture'
import type { PlayerOutput } from './player-output'

/** A release that is waiting for travel `passStart + offset`. */
export interface HeldNote {
  passStart: number
  readonly offset: number
  readonly release: KeyGesture
}

/** The notes that one player is sounding. Every note-on that passes through gets exactly one release. */
export class HeldNotes {
  private readonly notes = new Map<number, HeldNote>()

  constructor(private readonly output: PlayerOutput) {}

  all(): Iterable<HeldNote> {
    return this.notes.values()
  }

  /** A pitch that is still sounding ends first: MIDI cannot tell two of them apart. */
  begin(noteOn: KeyGesture, note: HeldNote): void {
    const earlier = this.notes.get(keyNumber(noteOn))
    if (earlier) this.end(earlier)
    this.notes.set(keyNumber(noteOn), note)
    this.output.key(noteOn)
  }

  end(note: HeldNote): void {
    this.notes.delete(keyNumber(note.release))
    this.output.key(note.release)
  }

  endChannel(midiChannel: number): void {
    for (const note of this.notes.values()) if (note.release.midiChannel === midiChannel) this.end(note)
  }

  /** Keeps what is left of each note when the playhead's travel is counted anew. */
  shift(travel: number): void {
    for (const note of this.notes.values()) note.passStart += travel
  }
}

export function keyNumber({ midiChannel, pitch }: Pick<KeyGesture, 'midiChannel' | 'pitch'>): number {
  return midiChannel * 128 + pitch
}
