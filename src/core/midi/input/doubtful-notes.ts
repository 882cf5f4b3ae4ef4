import type { Clock } from '../../time/clock'
import type { Timer } from '../../time/timer-queue'
import { isNoteOn, noteOffFor, STATUS, statusOf, type MidiBytes } from '../../model/midi/message'

const LONGEST_SECONDS = 2

/**
 * Ends, after a while, incoming notes that may be echoes of a loop's notes through a feedback cable not yet detected.
 * Such a note would stick: the loop's note-off is withheld while the input holds the same pitch, and the input's note-
 * off could only be the echo of the loop's.
 */
export class DoubtfulNotes {
  private readonly waiting = new Set<{ readonly release: MidiBytes; readonly timer: Timer }>()

  constructor(
    private readonly clock: Clock,
    private readonly end: (release: MidiBytes) => void,
  ) {}

  observe(bytes: MidiBytes, mayBeEcho: boolean): void {
    if (statusOf(bytes) > STATUS.noteOn) return
    const release = noteOffFor(bytes)
    if (!isNoteOn(bytes)) return this.forget(release)
    if (!mayBeEcho) return
    const timer = this.clock.at(this.clock.now + LONGEST_SECONDS, () => {
      this.forget(release)
      this.end(release)
    })
    this.waiting.add({ release, timer })
  }

  private forget([status, pitch]: MidiBytes): void {
    for (const note of this.waiting) {
      if (note.release[0] !== status || note.release[1] !== pitch) continue
      note.timer.cancel()
      this.waiting.delete(note)
      return
    }
  }
}
