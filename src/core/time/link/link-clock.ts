import { clamp } from '../../util/numbers'
import { beatAt, type Clock } from '../clock'
import { lateAllowance, lineAimedAt, lineAtOrAfter } from '../grid'
import type { ClockSource, ClockSourceState, NetworkState } from '../sources/clock-source'
import type { Timer } from '../timer-queue'
import type { ConnectToLink, LinkChange, LinkConnection, LinkReport, SessionView } from './connection'
import { MAX_LINK_TEMPO, MIN_LINK_TEMPO } from './timeline'

/** A difference in phase is made up over this long. */
const CATCH_UP_SECONDS = 0.2
/** Meanwhile the beat runs at most this many times faster or slower than the tempo, and so never backwards. */
const CATCH_UP_RATIO = 4
/** A larger difference in phase, as on joining a session, is jumped over. */
const LONGEST_STEER_SECONDS = 0.1
/** A start or stop that is set further ahead than this is taken to mean now. */
const FURTHEST_START_BARS = 16
/** In beats. Link counts millionths, so a beat that is meant to be on a line may be just past it. */
const ROUNDING = 1e-4

export interface LinkOptions {
  readonly beatsPerBar: number
  /** Seconds from the clock reaching a beat to that beat being heard. The clock runs ahead by as much. */
  readonly latency: number
  readonly sharesStartStop: boolean
}

/** Keeps the clock on a Link session's bar, and passes on to the session what is done to the clock here. */
export class LinkClock implements ClockSource {
  readonly leader = null
  network: NetworkState = 'connected'
  private session: SessionView
  /** The session's beat minus the clock's. Peers share only the place in the bar, so this is whole bars. */
  private barOffset = 0
  /** In beats. */
  private bar: number
  /** The clock has been moved, or the bar's length changed, since `barOffset` was worked out. */
  private hasMoved = false
  /** Whether the transport ran when a start or stop was last sent or received. A difference is a local change. */
  private sharedRunning: boolean
  /** Set while a peer's start is being followed: the session's beat on which our first bar falls. */
  private peerStartBeat: number | undefined
  /** How many changes have been sent to the Link thread. A report that lacks any of them is out of date. */
  private requests = 0
  private syncTimer: Timer | undefined
  private stopTimer: Timer | undefined
  private readonly connection: LinkConnection
  private readonly subscriptions: (() => void)[]

  constructor(
    private readonly clock: Clock,
    connect: ConnectToLink,
    private readonly options: () => LinkOptions,
  ) {
    const tempo = clamp(clock.tempo, MIN_LINK_TEMPO, MAX_LINK_TEMPO)
    const origin = { time: clock.now + options().latency, beat: clock.beat, bpm: tempo }
    this.session = { id: '', origin, tempo, peers: 0, searching: true, peerStartStop: null }
    this.bar = options().beatsPerBar
    this.sharedRunning = clock.running
    this.connection = connect(origin, (report) => this.takeReport(report))
    clock.placeStart = (beat) => this.placeStart(beat)
    this.subscriptions = [
      clock.tempoChanged.listen(() => this.syncIn(0)),
      clock.stopped.listen(() => this.syncIn(0)),
      clock.jumped.listen(() => {
        this.hasMoved = true
        this.syncIn(0)
      }),
    ]
    this.syncIn(0)
  }

  get state(): ClockSourceState {
    if (this.session.peers > 0) return 'following'
    return this.session.searching ? 'searching' : 'alone'
  }

  get peers(): number {
    return this.session.peers
  }

  /** Panic stops the transport here, but that stop is not sent to the peers. */
  onPanic(): void {
    this.sharedRunning = this.clock.running
  }

  /** Opening a set does not stop the peers either, and their tempo wins over the set's. */
  onSetOpened(): void {
    this.sharedRunning = this.clock.running
    if (this.session.peers > 0) this.clock.setTempo(this.session.tempo)
  }

  close(): void {
    this.connection.close()
    for (const unsubscribe of this.subscriptions) unsubscribe()
    this.syncTimer?.cancel()
    this.stopTimer?.cancel()
    this.clock.placeStart = undefined
    this.clock.hasPeers = false
    this.clock.steer(this.clock.tempo)
  }

  /** The session's beat when what the clock plays now is heard. */
  private get heardBeat(): number {
    return beatAt(this.session.origin, this.clock.now + this.options().latency)
  }

  private secondsOf(beats: number): number {
    return (beats * 60) / this.session.tempo
  }

  private takeReport({ session, network, handled }: LinkReport): void {
    const { clock, session: before } = this
    this.network = network
    if (handled < this.requests) return
    this.session = session
    clock.hasPeers = session.peers > 0
    // A peer's change of tempo arrives a little late. The error in phase that this leaves is steered out, not jumped.
    const isTempoChange = session.id === before.id && session.tempo !== before.tempo
    const step = beatAt(session.origin, clock.now) - beatAt(before.origin, clock.now)
    if (!isTempoChange && Math.abs(this.secondsOf(step)) > LONGEST_STEER_SECONDS) this.moveToSession()
    if (session.tempo !== clock.tempo) clock.setTempo(session.tempo)
    const change = session.peerStartStop
    const isNew = change && change.serial !== before.peerStartStop?.serial
    if (isNew && this.options().sharesStartStop) this.followStartStop(change)
    this.sync()
  }

  private followStartStop({ playing, beat }: NonNullable<SessionView['peerStartStop']>): void {
    const { clock, bar, heardBeat } = this
    const at = beat - heardBeat > FURTHEST_START_BARS * bar || heardBeat - beat > bar ? heardBeat : beat
    this.stopTimer?.cancel()
    if (!playing) {
      const seconds = this.secondsOf(at - heardBeat - ROUNDING)
      this.stopTimer = clock.at(clock.now + seconds, () => {
        this.sharedRunning = false
        clock.stop()
      })
    } else if (!clock.running) {
      this.sharedRunning = true
      this.peerStartBeat = lineAtOrAfter(at - ROUNDING, bar)
      clock.play()
    }
  }

  /** Alone, a start is at once. With others, the clock counts in to the session's next bar. */
  private placeStart(beat: number): number {
    const { peerStartBeat, heardBeat } = this
    this.peerStartBeat = undefined
    if (peerStartBeat === undefined && this.session.peers === 0) return beat
    const bar = this.options().beatsPerBar
    const line = peerStartBeat ?? lineAimedAt(heardBeat - beat, bar)
    const inPhase = heardBeat - line
    return inPhase > beat && inPhase <= beat + lateAllowance(bar) ? beat : inPhase
  }

  /** Even 0 waits until the present command is over, so that the peers get its result and not each step of it. */
  private syncIn(seconds: number): void {
    this.syncTimer?.cancel()
    this.syncTimer = this.clock.at(this.clock.now + seconds, () => this.sync())
  }

  private sync(): void {
    const { beatsPerBar } = this.options()
    this.hasMoved ||= beatsPerBar !== this.bar
    this.bar = beatsPerBar
    this.shareTempo()
    if (this.hasMoved && this.session.peers === 0) this.moveSessionToClock()
    else if (this.hasMoved || Math.abs(this.phaseError) > this.bar) this.moveToSession()
    this.shareStartStop()
    this.steer()
    this.syncIn(CATCH_UP_SECONDS)
  }

  /** In beats: how far the clock is behind. */
  private get phaseError(): number {
    return this.heardBeat - this.barOffset - this.clock.beat
  }

  private steer(): void {
    const { clock, phaseError } = this
    const { bpm } = this.session.origin
    const catchUp = Math.abs(phaseError) < 1e-6 ? 0 : (phaseError * 60) / CATCH_UP_SECONDS
    const rate = clamp(bpm + catchUp, bpm / CATCH_UP_RATIO, bpm * CATCH_UP_RATIO)
    if (rate !== clock.origin.bpm) clock.steer(rate)
  }

  private takeNearestBar(): void {
    this.barOffset = Math.round((this.heardBeat - this.clock.beat) / this.bar) * this.bar
    this.hasMoved = false
  }

  /** Jumps forwards, so that nothing is played twice, though never over the end of a count-in. */
  private moveToSession(): void {
    const { clock, bar } = this
    this.takeNearestBar()
    const { phaseError } = this
    if (Math.abs(this.secondsOf(phaseError)) <= LONGEST_STEER_SECONDS) return
    const ahead = clock.beat + (phaseError < 0 ? phaseError + bar : phaseError)
    clock.jumpTo(clock.beat < 0 && ahead > 0 ? ahead - bar : ahead)
    this.takeNearestBar()
  }

  private moveSessionToClock(): void {
    this.takeNearestBar()
    const { phaseError, session } = this
    const beats = phaseError > 0 ? this.bar - phaseError : -phaseError
    this.session = { ...session, origin: { ...session.origin, beat: session.origin.beat + beats } }
    this.takeNearestBar()
    this.request({ type: 'skip', beats })
  }

  private shareTempo(): void {
    const { clock, session } = this
    if (clock.tempo < MIN_LINK_TEMPO) clock.setTempo(MIN_LINK_TEMPO)
    const { tempo: bpm, now: time } = clock
    if (bpm === session.tempo || bpm < MIN_LINK_TEMPO) return
    this.session = { ...session, tempo: bpm, origin: { time, beat: beatAt(session.origin, time), bpm } }
    this.request({ type: 'tempo', bpm, time })
  }

  private shareStartStop(): void {
    const { running: playing, now } = this.clock
    if (playing === this.sharedRunning) return
    this.sharedRunning = playing
    this.stopTimer?.cancel()
    if (!this.options().sharesStartStop) return
    // Each peer waits for its own next bar line, so a start is never placed past ours.
    const beat = playing
      ? Math.min(beatAt(this.session.origin, now), this.barOffset - ROUNDING)
      : this.heardBeat
    this.request({ type: 'startStop', playing, beat })
  }

  private request(change: LinkChange): void {
    this.requests++
    this.connection.request({ ...change, alone: this.session.peers === 0 })
  }
}
