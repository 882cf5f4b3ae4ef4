import { MIN_TEMPO, type Clock } from '../../time/clock'
import type { ClockSource, ClockSourceState } from '../../time/sources/clock-source'
import { PulseFollower } from '../../time/sources/pulse-follower'
import { TickTracker } from '../../time/sources/tick-tracker'
import type { Timer } from '../../time/timer-queue'
import type { Notice } from '../../model/contract/state'
import {
  fourteenBits,
  SONG_POSITIONS_PER_BEAT,
  STATUS,
  TICKS_PER_BEAT,
  type MidiBytes,
} from '../../model/midi/message'

/** The leader is gone after both of these have passed without a tick. */
const SILENT_SECONDS = 0.5
const SILENT_TICKS = 4
/** Some leaders wrap their cycle with Stop, a song position and Continue. On a bar line, Stop waits for the rest. */
const WRAP_SECONDS = 0.01
/** Keeps what falls exactly on a beat from being played. */
const JUST_BEFORE = 1e-6

/**
 * Follows MIDI clock, with start, stop, continue and song position. A leader that goes back by whole bars as it plays
 * is cycling: the clock then counts on, so that takes, long loops and gear further down the line are not disturbed.
 */
export class MidiClock implements ClockSource {
  state: ClockSourceState = 'waiting'
  leader: string | null = null
  private readonly tracker = new TickTracker()
  private readonly follower: PulseFollower
  private readonly stopListening: () => void
  private leaderTransport: 'unknown' | 'starting' | 'playing' | 'stopped' = 'unknown'
  /** In ticks: where the leader's next tick falls in its song. */
  private songPosition = 0
  /** A Stop that may yet turn out to be part of a wrap. */
  private heldStop: { readonly timer: Timer; wrapped: boolean } | undefined
  private relocation: Timer | undefined
  /** Added to a tick's index, it gives the clock's position in ticks. Undefined until the two are tied. */
  private tickOffset: number | undefined
  /** The leader or the user has moved: the next tick puts the clock where the leader is. */
  private displaced = false
  private silence: Timer | undefined

  constructor(
    private readonly clock: Clock,
    /** Null follows the first input that sends clock. */
    private readonly input: string | null,
    private readonly notify: (notice: Notice) => void,
    private readonly beatsPerBar = (): number => 4,
  ) {
    this.follower = new PulseFollower(clock, TICKS_PER_BEAT)
    this.stopListening = clock.jumped.listen(() => (this.displaced = true))
  }

  /** Takes a valid system message. */
  receive(port: string, bytes: MidiBytes, time: number): void {
    const leader = this.input ?? (this.state === 'following' ? this.leader : null)
    if (leader !== null && port !== leader) return
    switch (bytes[0]) {
      case STATUS.tick:
        if (this.heldStop) this.stop()
        return this.tick(port, time)
      case STATUS.start:
        if (this.heldStop) this.stop()
        this.songPosition = this.cycled = 0
        return this.awaitFirstTick()
      case STATUS.continue:
        if (this.heldStop?.wrapped) this.releaseStop()
        else if (this.heldStop) this.stop()
        return this.isInStep ? undefined : this.awaitFirstTick()
      case STATUS.stop:
        return this.isInStep && this.wholeBars(this.songPosition) !== null ? this.holdStop() : this.stop()
      case STATUS.songPosition:
        return this.locate((fourteenBits(bytes) * TICKS_PER_BEAT) / SONG_POSITIONS_PER_BEAT)
    }
  }

  close(): void {
    this.silence?.cancel()
    this.relocation?.cancel()
    this.heldStop?.timer.cancel()
    this.stopListening()
    this.clock.hasLeader = false
    this.cycled = 0
    this.follower.letGo()
  }

  /** In ticks: how far the clock is ahead of the song, from all the cycles since the leader last located. */
  private get cycled(): number {
    return Math.round(this.clock.cycledBeats * TICKS_PER_BEAT)
  }

  private set cycled(ticks: number) {
    this.clock.cycledBeats = ticks / TICKS_PER_BEAT
  }

  private get isInStep(): boolean {
    return this.leaderTransport === 'playing' && this.state === 'following'
  }

  /** The whole bars, in ticks, that `ticks` comes to. Leaders differ by one in where they put the wrap's tick. */
  private wholeBars(ticks: number): number | null {
    const bar = this.beatsPerBar() * TICKS_PER_BEAT
    const whole = Math.round(ticks / bar) * bar
    return whole > 0 && Math.abs(ticks - whole) <= 1 ? whole : null
  }

  private locate(position: number): void {
    const { clock, songPosition } = this
    const cycle = this.isInStep ? this.wholeBars(songPosition - position) : null
    if (cycle !== null) {
      if (this.heldStop) this.heldStop.wrapped = true
      if (this.tickOffset !== undefined) this.tickOffset += position + cycle - songPosition
      this.cycled += cycle
      this.songPosition = position
      return clock.cycled.emit((position + this.cycled) / TICKS_PER_BEAT)
    }
    if (this.isInStep && position === songPosition) return
    if (this.heldStop) this.stop()
    const leaving = (songPosition + this.cycled) / TICKS_PER_BEAT - JUST_BEFORE
    this.songPosition = position
    this.cycled = 0
    if (this.leaderTransport !== 'playing') return
    // Should the tick be late, the clock would play the old place's notes and then the new one's.
    if (!this.displaced && clock.beat < leaving)
      this.relocation = clock.atBeat(leaving, () => clock.jumpTo(this.songPosition / TICKS_PER_BEAT))
    this.displaced = true
  }

  /** The beat all but stands still meanwhile, so that a true Stop does not let the next downbeat through. */
  private holdStop(): void {
    const { clock } = this
    this.relocation?.cancel()
    this.follower.letGo()
    clock.steer(MIN_TEMPO)
    this.heldStop ??= { timer: clock.at(clock.now + WRAP_SECONDS, () => this.stop()), wrapped: false }
  }

  private releaseStop(): void {
    this.heldStop?.timer.cancel()
    if (this.heldStop) this.follower.letGo()
    this.heldStop = undefined
  }

  private stop(): void {
    // It went back and stayed there, which is no cycle.
    if (this.heldStop?.wrapped) this.cycled = 0
    this.releaseStop()
    this.relocation?.cancel()
    this.leaderTransport = 'stopped'
    this.clock.stop()
  }

  /** The music begins on the next tick, which a leader may send out of step with those before. */
  private awaitFirstTick(): void {
    this.relocation?.cancel()
    this.leaderTransport = 'starting'
    this.tracker.restart()
  }

  private tick(port: string, time: number): void {
    const { clock, tracker } = this
    if (this.state === 'lost')
      this.notify({ level: 'info', text: `Following the MIDI clock from “${port}” again.` })
    this.state = 'following'
    this.leader = port
    clock.hasLeader = true
    const expected = tracker.index + 1
    tracker.add(time)
    const isPlaying = this.leaderTransport === 'starting' || this.leaderTransport === 'playing'
    // The tracker skips the numbers of ticks that went missing.
    if (isPlaying) this.songPosition += tracker.index - expected
    const tickOffset = this.tie(time)
    if (isPlaying) this.songPosition++
    this.follower.follow(tracker, (tracker.index + tickOffset) / TICKS_PER_BEAT)
    this.silence?.cancel()
    const patience = Math.max(SILENT_SECONDS, (SILENT_TICKS * 60) / (TICKS_PER_BEAT * clock.tempo))
    this.silence = clock.at(clock.now + patience, () => this.fallSilent())
  }

  /** Decides which beat the latest tick is, starting or moving the clock if need be. Returns `tickOffset`. */
  private tie(time: number): number {
    const { clock, tracker } = this
    const position = this.songPosition + this.cycled
    this.relocation?.cancel()
    const starting = this.leaderTransport === 'starting'
    if (starting || (this.displaced && this.leaderTransport === 'playing')) {
      this.leaderTransport = 'playing'
      const beat = position / TICKS_PER_BEAT
      // Steering makes up less than a tick, where a jump would play the first notes twice.
      const isThere = Math.abs(clock.beat - beat) < 1 / TICKS_PER_BEAT + (clock.inputAge * clock.tempo) / 60
      if (starting && !(isThere && clock.running)) clock.play(beat)
      else if (!isThere) clock.jumpTo(beat)
      this.tickOffset = position - tracker.index
    } else if (this.displaced || this.tickOffset === undefined) {
      this.tickOffset = Math.round(clock.beatAt(time) * TICKS_PER_BEAT) - tracker.index
    }
    this.displaced = false
    return this.tickOffset
  }

  private fallSilent(): void {
    const { clock } = this
    const isLost = clock.running || this.leaderTransport === 'playing'
    this.state = isLost ? 'lost' : 'waiting'
    clock.hasLeader = false
    if (this.leaderTransport === 'playing') this.leaderTransport = 'unknown'
    this.tickOffset = undefined
    this.tracker.restart()
    this.follower.letGo()
    if (!isLost) return
    const text = `The MIDI clock from “${this.leader}” has stopped arriving. Carrying on at ${clock.tempo.toFixed(1)} BPM.`
    this.notify({ level: 'warning', text })
  }
}
