import { SmallMap } from '../../util/small-map'
import { type MidiBytes } from './message'
import { isAtRest, releaseOf, releasesKey, unpackRelease } from './release'

/**
 * Counts what a stream of valid messages has left held: notes, pedals, bends and pressures. A key struck twice gets
 * two note-offs, since some synthesisers start a voice for each note-on.
 */
export class Held {
  /** By the message that would let go of it, how many of those it takes. */
  private readonly counts = new SmallMap<number>()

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
    return release !== undefined && isAtRest(bytes) && this.counts.get(release) !== undefined
  }

  /** The messages that let go of it all, notes first. It is forgotten. */
  takeReleases(only?: { readonly midiChannel: number; readonly notes: boolean }): MidiBytes[] {
    const releases: MidiBytes[] = []
    for (const release of this.counts.keys().sort((a, b) => a - b)) {
      const status = release >> 16
      if (only && ((status & 0x0f) + 1 !== only.midiChannel || releasesKey(release) !== only.notes)) continue
      const bytes = unpackRelease(release)
      for (let left = this.counts.get(release)!; left > 0; left--) releases.push(bytes)
      this.counts.delete(release)
    }
    return releases
  }
}
