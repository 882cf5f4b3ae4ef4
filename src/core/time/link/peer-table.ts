import type { Path } from './measurement'
import type { Announcement } from './messages'

/** A peer takes one place for each interface on which it is heard. */
export const MAX_SIGHTINGS = 256
const LONGEST_LIFETIME_SECONDS = 15

interface Sighting {
  readonly announcement: Announcement
  readonly via: string
  readonly expires: number
}

/** The other peers, of every session, as they last announced themselves. */
export class PeerTable {
  private readonly sightings = new Map<string, Sighting>()

  /** False when the table is full. */
  add(announcement: Announcement, via: string, now: number): boolean {
    const key = announcement.id + via
    if (this.sightings.size >= MAX_SIGHTINGS && !this.sightings.has(key)) return false
    const expires = now + Math.min(announcement.lifetime, LONGEST_LIFETIME_SECONDS)
    this.sightings.set(key, { announcement, via, expires })
    return true
  }

  remove(id: string, via: string): void {
    this.sightings.delete(id + via)
  }

  removeWhere(isGone: (sighting: Sighting) => boolean): void {
    for (const [key, sighting] of this.sightings) if (isGone(sighting)) this.sightings.delete(key)
  }

  announcementsOf(session: string): Announcement[] {
    return this.sightingsOf(session).map(({ announcement }) => announcement)
  }

  count(session: string): number {
    return new Set(this.announcementsOf(session).map(({ id }) => id)).size
  }

  /** Where a session's time can be read. The founder comes first, since the others only copy its clock. */
  pathsTo(session: string): Path[] {
    const isFounder = ({ announcement }: Sighting): number => Number(announcement.id === session)
    return this.sightingsOf(session)
      .sort((a, b) => isFounder(b) - isFounder(a))
      .flatMap(({ via, announcement: { endpoint } }) => (endpoint ? { via, to: endpoint } : []))
  }

  private sightingsOf(session: string): Sighting[] {
    return [...this.sightings.values()].filter(({ announcement }) => announcement.session === session)
  }
}
