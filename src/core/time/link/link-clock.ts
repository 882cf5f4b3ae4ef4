import { clamp } from '../../util/numbers'
import { beatAt, type Clock } from '../clock'
import { LATE_LAUNCH_SECONDS, lineAtOrAfter } from '../grid'
import type { ClockSource, ClockSourceState, NetworkState } from '../sources/clock-source'
import type { Timer } from '../timer-queue'
import type { ConnectToLink, LinkChange, LinkConnection, LinkReport, SessionView } from './connection'
import { MAX_LINK_TEMPO, MIN_LINK_TEMPO } from './timeline'

/** A difference in phase is made up over this long. */
const CATCH_UP_SECONDS = 0.2
/** Meanwhile the beat runs at most this many times faster or slower than the tempo, and so never backwards. */
const CATCH_UP_RATIO = 4
/** Another session's bar that lies further than this from ours is jumped to. */
const LONGEST_STEER_SECONDS = 0.1
/** A start or stop that is set further ahead than this is taken to mean now. */
const FURTHEST_CUE_BARS = 16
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
  /** The session's beat less the clock's: whole bars of `bar` beats. */
  private shift = 0
  private bar: number
  /** The clock has been moved, or the bar's length changed, since `shift` was worked out. */
  private displaced = false
  /** The transport as the session last had it from us, or we from the session. */
  private agreedRunning: boolean
  /** The session's beat at which a peer's start, which is being obeyed, has its first bar. */
  private startLine: number | undefined
  private requests = 0
  private settling: Timer | undefined
  private stopping: Timer | undefined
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
    this.agreedRunning = clock.running
    this.connection = connect(origin, (report) => this.takeReport(report))
    clock.placeStart = (beat) => this.placeStart(beat)
    this.subscriptions = [
      clock.tempoChanged.listen(() => this.settleIn(0)),
      clock.stopped.listen(() => this.settleIn(0)),
      clock.jumped.listen(() => {
        this.displaced = true
        this.settleIn(0)
      }),
    ]
    this.settleIn(0)
  }

  get state(): ClockSourceState {
    if (this.session.peers > 0) return 'following'
    return this.session.searching ? 'searching' : 'alone'
  }

  get peers(): number {
    return this.session.peers
  }

  /** Trouble on one computer does not stop the band. */
  onPanic(): void {
    this.agreedRunning = this.clock.running
  }

  /** Neither does opening a set, whose tempo gives way to the others'. */
  onSetOpened(): void {
    this.agreedRunning = this.clock.running
    if (this.session.peers > 0) this.clock.setTempo(this.session.tempo)
  }

  close(): void {
    this.connection.close()
    for (const unsubscribe of this.subscriptions) unsubscribe()
    this.settling?.cancel()
    this.stopping?.cancel()
    this.clock.placeStart = undefined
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
    // A change of tempo is heard of a little late, which leaves a difference that is only to be made up.
    const isBend = session.id === before.id && session.tempo !== before.tempo
    const step = beatAt(session.origin, clock.now) - beatAt(before.origin, clock.now)
    if (!isBend && Math.abs(this.secondsOf(step)) > LONGEST_STEER_SECONDS) this.moveToSession()
    if (session.tempo !== clock.tempo) clock.setTempo(session.tempo)
    const change = session.peerStartStop
    const isNew = change && change.serial !== before.peerStartStop?.serial
    if (isNew && this.options().sharesStartStop) this.obey(change)
    this.settle()
  }

  private obey({ playing, beat }: NonNullable<SessionView['peerStartStop']>): void {
    const { clock, bar, heardBeat } = this
    const at = beat - heardBeat > FURTHEST_CUE_BARS * bar || heardBeat - beat > bar ? heardBeat : beat
    this.stopping?.cancel()
    if (!playing) {
      const seconds = this.secondsOf(at - heardBeat - ROUNDING)
      this.stopping = clock.at(clock.now + seconds, () => {
        this.agreedRunning = false
        clock.stop()
      })
    } else if (!clock.running) {
      this.agreedRunning = true
      this.startLine = lineAtOrAfter(at - ROUNDING, bar)
      clock.start()
    }
  }

  /** Alone, a start is at once. With others, the clock counts in to the session's next bar. */
  private placeStart(beat: number): number {
    const { startLine, heardBeat } = this
    this.startLine = undefined
    if (startLine === undefined && this.session.peers === 0) return beat
    const allowance = LATE_LAUNCH_SECONDS / this.secondsOf(1)
    const line = startLine ?? lineAtOrAfter(heardBeat - beat - allowance, this.options().beatsPerBar)
    const inPhase = heardBeat - line
    return inPhase > beat && inPhase <= beat + allowance ? beat : inPhase
  }

  /** Changes are dealt with once whatever made them is over, so that only their outcome reaches the session. */
  private settleIn(seconds: number): void {
    this.settling?.cancel()
    this.settling = this.clock.at(this.clock.now + seconds, () => this.settle())
  }

  private settle(): void {
    const { beatsPerBar } = this.options()
    this.displaced ||= beatsPerBar !== this.bar
    this.bar = beatsPerBar
    this.shareTempo()
    if (this.displaced && this.session.peers === 0) this.moveSessionToClock()
    else if (this.displaced || Math.abs(this.error) > this.bar) this.moveToSession()
    this.shareStartStop()
    this.steer()
    this.settleIn(CATCH_UP_SECONDS)
  }

  /** In beats: how far the clock is behind. */
  private get error(): number {
    return this.heardBeat - this.shift - this.clock.beat
  }

  private steer(): void {
    const { clock, error } = this
    const { bpm } = this.session.origin
    const catchUp = Math.abs(error) < 1e-6 ? 0 : (error * 60) / CATCH_UP_SECONDS
    const rate = clamp(bpm + catchUp, bpm / CATCH_UP_RATIO, bpm * CATCH_UP_RATIO)
    if (rate !== clock.origin.bpm) clock.steer(rate)
  }

  private takeNearestBar(): void {
    this.shift = Math.round((this.heardBeat - this.clock.beat) / this.bar) * this.bar
    this.displaced = false
  }

  /** Jumps forwards, so that nothing is played twice, though never over the end of a count-in. */
  private moveToSession(): void {
    const { clock, bar } = this
    this.takeNearestBar()
    const { error } = this
    if (Math.abs(this.secondsOf(error)) <= LONGEST_STEER_SECONDS) return
    const ahead = clock.beat + (error < 0 ? error + bar : error)
    clock.jumpTo(clock.beat < 0 && ahead > 0 ? ahead - bar : ahead)
    this.takeNearestBar()
  }

  private moveSessionToClock(): void {
    this.takeNearestBar()
    const { error, session } = this
    const beats = error > 0 ? this.bar - error : -error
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
    if (playing === this.agreedRunning) return
    this.agreedRunning = playing
    this.stopping?.cancel()
    if (!this.options().sharesStartStop) return
    // Each peer waits for its own next bar line, so a start is never placed past ours.
    const beat = playing ? Math.min(beatAt(this.session.origin, now), this.shift - ROUNDING) : this.heardBeat
    this.request({ type: 'startStop', playing, beat })
  }

  private request(change: LinkChange): void {
    this.requests++
    this.connection.request({ ...change, alone: this.session.peers === 0 })
  }
}
