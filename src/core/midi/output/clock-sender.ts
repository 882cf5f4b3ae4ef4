import { SAME_TIME, type Timer } from '../../time/timer-queue'
import type { EngineContext } from '../../model/contract/context'
import { beatsPerBar } from '../../model/set/set'
import { SONG_POSITIONS_PER_BEAT, STATUS, TICKS_PER_BEAT, type MidiBytes } from '../../model/midi/message'

const TICKS_PER_SONG_POSITION = TICKS_PER_BEAT / SONG_POSITIONS_PER_BEAT
const SONG_POSITIONS = 16384

/** Sends MIDI clock while the transport runs. */
export class ClockSender {
  private ports: readonly string[] = []
  /** Ports that have been told where to begin, and the tick at which they do. */
  private readonly cued = new Map<string, number>()
  private readonly playing = new Set<string>()
  private timer: Timer | undefined

  constructor(
    private readonly context: EngineContext,
    private readonly send: (port: string, bytes: MidiBytes) => void,
  ) {
    context.clock.jumped.listen(() => this.relocate())
    context.clock.stopped.listen(() => this.stop())
  }

  setPorts(ports: readonly string[]): void {
    const before = this.ports
    this.ports = ports
    for (const port of before) if (!ports.includes(port)) this.halt(port)
    for (const port of ports) if (!before.includes(port)) this.join(port)
  }

  /** Brings a port in on the next bar, so that even gear that ignores song position is in phase. */
  join(port: string): void {
    if (!this.context.clock.running || !this.ports.includes(port)) return
    this.cue(port, this.nextTick(this.barInSongPositions() * TICKS_PER_SONG_POSITION))
    this.timer ??= this.waitFor(this.nextTick(1))
  }

  stop(): void {
    this.timer?.cancel()
    this.timer = undefined
    for (const port of this.ports) this.halt(port)
  }

  private relocate(): void {
    this.stop()
    if (!this.context.clock.running || this.ports.length === 0) return
    const tick = this.nextTick(TICKS_PER_SONG_POSITION)
    for (const port of this.ports) this.cue(port, tick)
    // At once if it is due, so that the start is ahead of the first notes.
    if (tick / TICKS_PER_BEAT <= this.context.clock.beat) this.tick(tick)
    else this.timer = this.waitFor(tick)
  }

  private cue(port: string, tick: number): void {
    this.halt(port)
    this.cued.set(port, tick)
    if (tick === 0) return
    // Past the largest position that MIDI can name, only the place in the bar is kept true.
    const bar = this.barInSongPositions()
    const position = (tick / TICKS_PER_SONG_POSITION) % (SONG_POSITIONS - (SONG_POSITIONS % bar))
    this.send(port, [STATUS.songPosition, position & 0x7f, position >> 7])
  }

  private halt(port: string): void {
    this.cued.delete(port)
    if (this.playing.delete(port)) this.send(port, [STATUS.stop])
  }

  private tick(tick: number): void {
    this.timer = this.ports.length > 0 ? this.waitFor(tick + 1) : undefined
    for (const [port, startTick] of this.cued) {
      if (startTick > tick) continue
      this.cued.delete(port)
      this.playing.add(port)
      this.send(port, [startTick === 0 ? STATUS.start : STATUS.continue])
    }
    for (const port of this.playing) this.send(port, [STATUS.tick])
  }

  private waitFor(tick: number): Timer {
    return this.context.clock.atBeat(tick / TICKS_PER_BEAT, () => this.tick(tick))
  }

  /** The first multiple of `ticks` that is not in the past, nor in a count-in before beat 0. */
  private nextTick(ticks: number): number {
    return Math.max(0, Math.ceil(((this.context.clock.beat - SAME_TIME) * TICKS_PER_BEAT) / ticks) * ticks)
  }

  private barInSongPositions(): number {
    const positions = beatsPerBar(this.context.set.signature) * SONG_POSITIONS_PER_BEAT
    return Number.isInteger(positions) ? positions : 2 * positions
  }
}
