import { SAME_TIME, type Timer } from '../../time/timer-queue'
import type { EngineContext } from '../../model/contract/context'
import type { OutputSettings } from '../../model/set/midi-settings'
import { beatsPerBar } from '../../model/set/set'
import { SONG_POSITIONS_PER_BEAT, STATUS, TICKS_PER_BEAT, type MidiBytes } from '../../model/midi/message'

const TICKS_PER_SONG_POSITION = TICKS_PER_BEAT / SONG_POSITIONS_PER_BEAT
const SONG_POSITIONS = 16384
/** MIDI gives a follower 1 ms between Start or Continue and the first tick. The rest allows for a late Start. */
export const START_LEAD_SECONDS = 0.0015

/** Sends MIDI clock while the transport runs, and to some outputs while it stands. */
export class ClockSender {
  private ports: readonly string[] = []
  /** Those that also get ticks while they are stopped. */
  private steadyPorts: readonly string[] = []
  /** A set that has only been opened sends nothing. */
  private begun = false
  /** Ports that have been told where to begin, and the tick at which they do. */
  private readonly cued = new Map<string, number>()
  private readonly playing = new Set<string>()
  private timer: Timer | undefined
  /** The tick that `timer` leads to. */
  private comingTick = 0
  private startedAt = -Infinity

  constructor(
    private readonly context: EngineContext,
    private readonly send: (port: string, bytes: MidiBytes) => void,
  ) {
    context.clock.jumped.listen(() => this.relocate())
    context.clock.songMoved.listen(() => this.relocate())
    context.clock.stopped.listen(() => this.haltAll())
  }

  setOutputs(outputs: readonly OutputSettings[]): void {
    const before = this.ports
    const sending = outputs.filter(({ sendClock }) => sendClock)
    const ports = (this.ports = sending.map(({ port }) => port))
    this.steadyPorts = sending.filter(({ clockWhileStopped }) => clockWhileStopped).map(({ port }) => port)
    for (const port of before) if (!ports.includes(port)) this.halt(port)
    for (const port of ports) if (!before.includes(port)) this.join(port)
    this.plan()
  }

  /** The user has turned to the MIDI settings, so ticks may flow before the first Play. */
  begin(): void {
    this.begun = true
    this.plan()
  }

  /** Brings a port in on the next bar, so that even gear that ignores song position is in phase. */
  join(port: string): void {
    if (!this.context.clock.running || !this.ports.includes(port)) return
    const bar = this.barInSongPositions() * TICKS_PER_SONG_POSITION
    this.cue(port, Math.max(0, this.nextTick(bar), this.timer ? Math.ceil(this.comingTick / bar) * bar : 0))
    this.plan()
  }

  /** Stops the followers, and falls silent until Play or `begin`. */
  end(): void {
    this.begun = false
    this.haltAll()
    this.cancel()
  }

  private relocate(): void {
    const { running } = this.context.clock
    this.haltAll()
    this.cancel()
    this.begun ||= running
    // A count-in before beat 0 is not part of the song.
    const tick = Math.max(0, this.nextTick(TICKS_PER_SONG_POSITION))
    if (running) for (const port of this.ports) this.cue(port, tick)
    this.plan()
  }

  private cue(port: string, tick: number): void {
    this.halt(port)
    this.cued.set(port, tick)
    if (this.inSong(tick) === 0) return
    // Past the largest position that MIDI can name, only the place in the bar is kept true.
    const bar = this.barInSongPositions()
    const position = (this.inSong(tick) / TICKS_PER_SONG_POSITION) % (SONG_POSITIONS - (SONG_POSITIONS % bar))
    this.send(port, [STATUS.songPosition, position & 0x7f, position >> 7])
  }

  private halt(port: string): void {
    this.cued.delete(port)
    if (this.playing.delete(port)) this.send(port, [STATUS.stop])
  }

  private haltAll(): void {
    for (const port of this.ports) this.halt(port)
  }

  private cancel(): void {
    this.timer?.cancel()
    this.timer = undefined
  }

  /** Waits for the coming tick, and before it for the moment to start the ports that begin on it. */
  private plan(tick = this.timer ? this.comingTick : this.nextTick(1)): void {
    const { clock } = this.context
    this.cancel()
    if (this.playing.size + this.cued.size === 0 && !(this.begun && this.steadyPorts.length > 0)) return
    this.comingTick = tick
    const beat = tick / TICKS_PER_BEAT
    const starting = [...this.cued].filter(([, startTick]) => startTick <= tick)
    const startBeat = beat - (START_LEAD_SECONDS * clock.origin.bpm) / 60
    if (starting.length > 0 && startBeat > clock.beat + SAME_TIME) {
      this.timer = clock.atBeat(startBeat, () => this.plan(tick))
      return
    }
    // At once, so that the start is ahead of the first notes. Its tick is then a little late, and the rest on time.
    for (const [port, startTick] of starting) this.start(port, startTick)
    const earliest = this.startedAt + START_LEAD_SECONDS
    this.timer =
      clock.timeOfBeat(beat) < earliest - SAME_TIME
        ? clock.at(earliest, () => this.tick(tick))
        : clock.atBeat(beat, () => this.tick(tick))
  }

  private start(port: string, tick: number): void {
    this.cued.delete(port)
    this.playing.add(port)
    this.startedAt = this.context.clock.now
    this.send(port, [this.inSong(tick) === 0 ? STATUS.start : STATUS.continue])
  }

  private tick(tick: number): void {
    for (const port of this.ports) {
      if (this.playing.has(port) || (this.begun && this.steadyPorts.includes(port)))
        this.send(port, [STATUS.tick])
    }
    this.plan(tick + 1)
  }

  private inSong(tick: number): number {
    return Math.max(0, tick - Math.round(this.context.clock.songStart * TICKS_PER_BEAT))
  }

  /** The first multiple of `ticks` that is not in the past. */
  private nextTick(ticks: number): number {
    return Math.ceil(((this.context.clock.beat - SAME_TIME) * TICKS_PER_BEAT) / ticks) * ticks + 0
  }

  private barInSongPositions(): number {
    const positions = beatsPerBar(this.context.set.signature) * SONG_POSITIONS_PER_BEAT
    return Number.isInteger(positions) ? positions : 2 * positions
  }
}
