import { beatAt, type ClockOrigin } from '../clock'
import type { LinkChange, LinkRequest, SessionView } from './connection'
import type { Reading, Path } from './measurement'
import { decode, encode, GROUP, ID_BYTES, type Announcement, type Endpoint, type Message } from './messages'
import { PeerTable } from './peer-table'
import { SessionTime } from './session-time'
import { SessionMeter } from './session-meter'
import {
  MICRO,
  microBeatAt,
  microsPerBeat,
  NEVER_STARTED,
  tempoOf,
  withTempo,
  type StartStop,
  type LinkTimeline,
} from './timeline'

const ANNOUNCE_SECONDS = 0.25
const SHORTEST_ANNOUNCE_SECONDS = 0.05
const LIFETIME_SECONDS = 5
/** Sessions this close in age are told apart by their ids. */
const SAME_AGE_SECONDS = 0.5
const YOUNGER_SESSION_REST_SECONDS = 5
/** How long to search for peers: long enough for two announcements, or, once one is heard, to measure its session. */
const SEARCH_SECONDS = { quiet: 0.6, measuring: 5 }
/** The limit for each kind of reply: enough for a full table of peers, and for twenty of them measuring at once. */
export const REPLIES_PER_SECOND = 1200

export interface PeerHost {
  /** `via` is the address of one of our interfaces. */
  send(via: string, to: Endpoint, packet: Uint8Array): void
  /** In [0, 1). */
  random(): number
}

interface LinkSession {
  readonly id: string
  readonly time: SessionTime
  /** On our own clock. */
  readonly enteredAt: number
  timeline: LinkTimeline
  startStop: StartStop
}

/**
 * One participant in Ableton Link. It reads no clock and opens no socket: its driver passes in packets and the time,
 * in seconds, and calls `advanceTo` at `nextDue`.
 */
export class LinkPeer {
  private id!: string
  private session!: LinkSession
  private peerStartStop: SessionView['peerStartStop'] = null
  private peerCount = 0
  private searching = true
  private interfaces: readonly Endpoint[] = []
  private announcedAt = -Infinity
  private hasNews = true
  private replies = { second: 0, response: 0, pong: 0 }
  private readonly peers = new PeerTable()
  private readonly meter = new SessionMeter(this.peers, {
    send: (path, message) => this.send(path, message),
    onReading: (session, reading, now) => this.takeReading(session, reading, now),
  })

  constructor(
    private readonly host: PeerHost,
    origin: ClockOrigin,
    now: number,
  ) {
    this.found(origin, now)
  }

  get nextDue(): number {
    return Math.min(this.announcementDue, this.meter.nextDue)
  }

  /** It stays the same, field for field, until something happens. */
  get view(): SessionView {
    const { id, time, timeline, enteredAt } = this.session
    const origin = {
      time: enteredAt,
      beat: microBeatAt(timeline, time.microsAt(enteredAt)) / MICRO,
      bpm: ((60 * MICRO) / timeline.microsPerBeat) * (1 + time.drift),
    }
    const { peerCount: peers, searching, peerStartStop } = this
    return { id, origin, tempo: tempoOf(timeline), peers, searching, peerStartStop }
  }

  /** Our sockets: one on each interface, from which we send and at which we answer. */
  setInterfaces(interfaces: readonly Endpoint[], now: number): void {
    this.interfaces = interfaces
    this.peers.removeWhere(({ via }) => !interfaces.some(({ address }) => address === via))
    this.hasNews = true
    this.advanceTo(now)
  }

  receive(packet: Uint8Array, via: string, from: Endpoint, now: number): void {
    // What we send to the group comes back to us.
    const isOwn = this.interfaces.some(({ address, port }) => address === from.address && port === from.port)
    const message = isOwn ? null : decode(packet)
    const path = { via, to: from }
    if (message?.type === 'ping') this.answerPing(message.echo, path, now)
    else if (message?.type === 'pong') this.meter.pong(message, now)
    else if (message?.type === 'bye') this.peers.remove(message.id, via)
    else if (message && message.id !== this.id) this.hear(message, path, now)
    this.advanceTo(now)
  }

  request(request: LinkRequest, now: number): void {
    if (!request.alone || this.peerCount === 0) this.change(request, now)
    this.advanceTo(now)
  }

  advanceTo(now: number): void {
    this.meter.advanceTo(now)
    this.peers.removeWhere(({ expires }) => expires <= now)
    const hadPeers = this.peerCount > 0
    this.peerCount = this.peers.count(this.session.id)
    // The older session wins, so with a new one we take the tempo of peers that return, and do not impose ours.
    if (hadPeers && this.peerCount === 0) this.found(this.view.origin, now)
    const patience = this.meter.isBusy ? SEARCH_SECONDS.measuring : SEARCH_SECONDS.quiet
    this.searching &&= this.peerCount === 0 && now < this.session.enteredAt + patience
    if (now < this.announcementDue) return
    this.announcedAt = now
    this.hasNews = false
    for (const { address: via } of this.interfaces) this.announce('alive', { via, to: GROUP })
  }

  /** Call it when our clock has stood still, as in sleep: what is known of the other peers is then stale. */
  startAfresh(now: number): void {
    this.peers.removeWhere(() => true)
    this.found(this.view.origin, now)
  }

  leave(): void {
    for (const { address: via } of this.interfaces)
      this.send({ via, to: GROUP }, { type: 'bye', id: this.id })
  }

  private get announcementDue(): number {
    return this.announcedAt + (this.hasNews ? SHORTEST_ANNOUNCE_SECONDS : ANNOUNCE_SECONDS)
  }

  private found(origin: ClockOrigin, now: number): void {
    // Otherwise the others would count us twice until the old id ran out.
    this.leave()
    // The lower id wins between sessions of one age. Ours begins high, so that we are the ones to give way.
    const letters = Array.from({ length: ID_BYTES - 1 }, () => 33 + Math.floor(this.host.random() * 94))
    this.id = String.fromCharCode(127, ...letters)
    const tempo = this.session ? tempoOf(this.session.timeline) : origin.bpm
    const microBeat = Math.round(beatAt(origin, now) * MICRO)
    this.enter({
      id: this.id,
      time: new SessionTime({ time: now, offset: -now }),
      enteredAt: now,
      timeline: { microsPerBeat: microsPerBeat(tempo), microBeat, micros: 0 },
      startStop: NEVER_STARTED,
    })
    this.meter.forget()
  }

  private enter(session: LinkSession): void {
    this.session = session
    this.peerCount = 0
    this.hasNews = true
  }

  private change(change: LinkChange, now: number): void {
    const { session } = this
    const { timeline, time } = session
    if (change.type === 'tempo') {
      session.timeline = withTempo(timeline, change.bpm, time.microsAt(change.time))
    } else if (change.type === 'skip') {
      session.timeline = { ...timeline, microBeat: timeline.microBeat + Math.round(change.beats * MICRO) }
    } else {
      const micros = Math.max(Math.round(time.microsAt(now)), session.startStop.micros + 1)
      session.startStop = { playing: change.playing, microBeat: Math.round(change.beat * MICRO), micros }
    }
    this.hasNews = true
  }

  private hear(heard: Announcement, path: Path, now: number): void {
    // Pings go only to where the announcement came from, so that nobody can aim them at a third party.
    const isGenuine = heard.endpoint?.address === path.to.address && heard.endpoint.port > 0
    if (!this.peers.add(isGenuine ? heard : { ...heard, endpoint: null }, path.via, now)) return
    if (heard.session === this.session.id) this.adopt(heard)
    if (heard.session !== this.id) this.meter.consider(heard.session, now)
    if (heard.type === 'alive' && this.mayReply('response', now)) this.announce('response', path)
  }

  private adopt({ timeline, startStop }: Announcement): void {
    const { session } = this
    if (timeline.microBeat > session.timeline.microBeat) {
      session.timeline = timeline
      this.hasNews = true
    }
    if (startStop.micros <= session.startStop.micros) return
    session.startStop = startStop
    this.hasNews = true
    // What was decided before we came is passed on, but neither starts nor stops us.
    if (startStop.micros < session.time.microsAt(session.enteredAt)) return
    const serial = (this.peerStartStop?.serial ?? 0) + 1
    this.peerStartStop = { serial, playing: startStop.playing, beat: startStop.microBeat / MICRO }
  }

  private takeReading(id: string, reading: Reading, now: number): number {
    if (id === this.session.id) this.session.time.add(reading)
    else if (this.givesWayTo(id, reading)) this.join(id, reading, now)
    return id === this.session.id ? this.session.time.interval : YOUNGER_SESSION_REST_SECONDS
  }

  private givesWayTo(id: string, { time, offset }: Reading): boolean {
    const olderBy = offset - this.session.time.offsetAt(time)
    return Math.abs(olderBy) < SAME_AGE_SECONDS ? id < this.session.id : olderBy > 0
  }

  private join(id: string, reading: Reading, now: number): void {
    const members = this.peers.announcementsOf(id)
    if (members.length === 0) return
    const { timeline } = members[0]!
    this.enter({ id, time: new SessionTime(reading), enteredAt: now, timeline, startStop: NEVER_STARTED })
    for (const member of members) this.adopt(member)
  }

  private answerPing(echo: readonly number[], path: Path, now: number): void {
    const { id: session, time } = this.session
    if (this.mayReply('pong', now))
      this.send(path, { type: 'pong', session, micros: time.microsAt(now), echo })
  }

  private mayReply(kind: 'response' | 'pong', now: number): boolean {
    const second = Math.floor(now)
    if (second !== this.replies.second) this.replies = { second, response: 0, pong: 0 }
    return ++this.replies[kind] <= REPLIES_PER_SECOND
  }

  private announce(type: Announcement['type'], path: Path): void {
    const { id: session, timeline, startStop } = this.session
    const endpoint = this.interfaces.find(({ address }) => address === path.via) ?? null
    this.send(path, {
      type,
      id: this.id,
      lifetime: LIFETIME_SECONDS,
      session,
      timeline,
      startStop,
      endpoint,
    })
  }

  private send({ via, to }: Path, message: Message): void {
    this.host.send(via, to, encode(message))
  }
}
