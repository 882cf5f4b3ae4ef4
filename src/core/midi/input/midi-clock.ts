import type { Clock } from '../../time/clock'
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

/** Follows MIDI clock, with start, stop, continue and song position. */
export class MidiClock implements ClockSource {
  state: ClockSourceState = 'waiting'
  leader: string | null = null
  private readonly tracker = new TickTracker()
  private readonly follower: PulseFollower
  private readonly stopListening: () => void
  private leaderTransport: 'unknown' | 'starting' | 'playing' | 'stopped' = 'unknown'
  /** In ticks: where the leader's next tick falls in its song. */
  private songPosition = 0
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
        return this.tick(port, time)
      case STATUS.start:
        this.songPosition = 0
        return this.cue()
      case STATUS.continue:
        return this.leaderTransport === 'playing' && this.state === 'following' ? undefined : this.cue()
      case STATUS.stop:
        this.leaderTransport = 'stopped'
        return this.clock.stop()
      case STATUS.songPosition:
        this.songPosition = (fourteenBits(bytes) * TICKS_PER_BEAT) / SONG_POSITIONS_PER_BEAT
        this.displaced ||= this.leaderTransport === 'playing'
    }
  }

  close(): void {
    this.silence?.cancel()
    this.stopListening()
    this.follower.letGo()
  }

  /** The music begins on the next tick, which a leader may send out of step with those before. */
  private cue(): void {
    this.leaderTransport = 'starting'
    this.tracker.restart()
  }

  private tick(port: string, time: number): void {
    const { clock, tracker } = this
    if (this.state === 'lost')
      this.notify({ level: 'info', text: `Following the MIDI clock from “${port}” again.` })
    this.state = 'following'
    this.leader = port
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
    const { clock, tracker, songPosition } = this
    const starting = this.leaderTransport === 'starting'
    if (starting || (this.displaced && this.leaderTransport === 'playing')) {
      this.leaderTransport = 'playing'
      const beat = songPosition / TICKS_PER_BEAT
      // Steering makes up less than a tick, where a jump would play the first notes twice.
      const isThere = Math.abs(clock.beat - beat) < 1 / TICKS_PER_BEAT
      if (starting && !(isThere && clock.running)) clock.start(beat)
      else if (!isThere) clock.jumpTo(beat)
      this.tickOffset = songPosition - tracker.index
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
    if (this.leaderTransport === 'playing') this.leaderTransport = 'unknown'
    this.tickOffset = undefined
    this.tracker.restart()
    this.follower.letGo()
    if (!isLost) return
    const text = `The MIDI clock from “${this.leader}” has stopped arriving. Carrying on at ${clock.tempo.toFixed(1)} BPM.`
    this.notify({ level: 'warning', text })
  }
}
