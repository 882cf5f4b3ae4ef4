import type { Path } from './measurement'
import type { Announcement } from './messages'

/** A peer takes one place for each interface on which it is heard. */
export const MAX_ENTRIES = 256
const LONGEST_LIFETIME_SECONDS = 15

interface PeerEntry {
  readonly announcement: Announcement
  readonly via: string
  readonly expires: number
}

/** The other peers, of every session, as they last announced themselves. */
export class PeerTable {
  private readonly entries = new Map<string, PeerEntry>()

  /** False when the table is full. */
  add(announcement: Announcement, via: string, now: number): boolean {
    const key = announcement.id + via
    if (this.entries.size >= MAX_ENTRIES && !this.entries.has(key)) return false
    const expires = now + Math.min(announcement.lifetime, LONGEST_LIFETIME_SECONDS)
    this.entries.set(key, { announcement, via, expires })
    return true
  }

  remove(id: string, via: string): void {
    this.entries.delete(id + via)
  }

  removeWhere(isGone: (entry: PeerEntry) => boolean): void {
    for (const [key, entry] of this.entries) if (isGone(entry)) this.entries.delete(key)
  }

  announcementsOf(session: string): Announcement[] {
    return this.entriesOf(session).map(({ announcement }) => announcement)
  }

  count(session: string): number {
    return new Set(this.announcementsOf(session).map(({ id }) => id)).size
  }

  /** Where a session's time can be read. The founder comes first, since the others only copy its clock. */
  pathsTo(session: string): Path[] {
    const isFounder = ({ announcement }: PeerEntry): number => Number(announcement.id === session)
    return this.entriesOf(session)
      .sort((a, b) => isFounder(b) - isFounder(a))
      .flatMap(({ via, announcement: { endpoint } }) => (endpoint ? { via, to: endpoint } : []))
  }

  private entriesOf(session: string): PeerEntry[] {
    return [...this.entries.values()].filter(({ announcement }) => announcement.session === session)
  }
}
