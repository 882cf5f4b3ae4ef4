import { clamp } from '../util/numbers'
import { Signal } from '../util/signal'
import { runsBefore, SAME_TIME, TimerQueue, type QueuedTimer, type Timer } from './timer-queue'

export const MIN_TEMPO = 1
export const MAX_TEMPO = 999

/** The straight line that ties beats to seconds since the last change. */
export interface ClockOrigin {
  readonly time: number
  readonly beat: number
  readonly bpm: number
}

export function beatAt(origin: ClockOrigin, time: number): number {
  return origin.beat + ((time - origin.time) * origin.bpm) / 60
}

export function timeAt(origin: ClockOrigin, beat: number): number {
  return origin.time + ((beat - origin.beat) * 60) / origin.bpm
}

/**
 * Logical time. Nothing here reads a real clock: a driver calls `advanceTo`, and each timer runs with `now` and
 * `beat` at exactly its own moment. Beats always advance; `running` is only the transport's flag.
 */
export class Clock {
  /** Emitted with the beat before a jump. Timers keep their beat numbers, so their owners must set them again. */
  readonly jumped = new Signal<[fromBeat: number]>()
  /** The transport is about to start, or to start again. The beat is still the old one. Play says from which beat. */
  readonly starting = new Signal<[playsFrom: number | null]>()
  /** Follows `jumped` when the transport starts. */
  readonly started = new Signal()
  readonly stopped = new Signal()
  /** A leader goes back by whole bars at that beat, and the clock counts on. */
  readonly cycled = new Signal<[beat: number]>()
  /** `songStart` has changed. */
  readonly songMoved = new Signal()
  readonly tempoChanged = new Signal<[bpm: number]>()

  now: number
  beat = 0
  running = false
  /**
   * While something that the musician did is being handled, how far `now` is past its moment; otherwise 0. The live
   * driver sets it, since it runs a few milliseconds ahead.
   */
  inputAge = 0
  /** The tempo to show. While a clock source steers, `origin.bpm` strays from it a little to hold the phase. */
  tempo: number
  origin: ClockOrigin
  /** Set by a source while a leader's ticks are arriving. */
  hasLeader = false
  /** Set by a source that shares the tempo, while there is someone to share it with. */
  hasPeers = false
  /** How far the beat is ahead of the leader's song position, from all its cycles. */
  cycledBeats = 0
  /** The beat at which the song position is 0. It moves when the song goes elsewhere and the beat runs on. */
  songStart = 0
  /** Set by a source that keeps to a shared bar: the beat at which a start that was asked for really begins. */
  placeStart: ((beat: number) => number) | undefined

  private readonly byTime = new TimerQueue()
  private readonly byBeat = new TimerQueue()
  private timersMade = 0

  constructor(time = 0, bpm = 120) {
    this.now = time
    this.tempo = bpm
    this.origin = { time, beat: 0, bpm }
  }

  /** When the input that is being handled happened; `now` if there is none. */
  get inputTime(): number {
    return this.now - this.inputAge
  }

  /** Whether the tempo comes from outside. */
  get isLed(): boolean {
    return this.hasLeader || this.hasPeers
  }

  timeOfBeat(beat: number): number {
    return timeAt(this.origin, beat)
  }

  beatAt(time: number): number {
    return time === this.now ? this.beat : beatAt(this.origin, time)
  }

  /** Timers due together run in the order they were made. One set in the past runs as soon as possible. */
  at(time: number, callback: () => void): Timer {
    return this.byTime.add(Math.max(time, this.now), this.timersMade++, callback)
  }

  /** Like `at`, but follows tempo changes during the wait. */
  atBeat(beat: number, callback: () => void): Timer {
    return this.byBeat.add(Math.max(beat, this.beat), this.timersMade++, callback)
  }

  /** Like `atBeat`, but ahead of the ordinary timers that are due with it, such as those of notes. */
  firstAtBeat(beat: number, callback: () => void): Timer {
    return this.byBeat.add(Math.max(beat, this.beat), Number.MIN_SAFE_INTEGER + this.timersMade++, callback)
  }

  setTempo(bpm: number): void {
    const tempo = clamp(bpm, MIN_TEMPO, MAX_TEMPO)
    if (tempo !== this.origin.bpm) this.steer(tempo)
    if (tempo === this.tempo) return
    this.tempo = tempo
    this.tempoChanged.emit(tempo)
  }

  /** Changes the rate of the beat without announcing a tempo. */
  steer(bpm: number): void {
    this.origin = { time: this.now, beat: this.beat, bpm }
  }

  jumpTo(beat: number): void {
    const fromBeat = this.beat
    this.beat = beat
    this.steer(this.origin.bpm)
    this.jumped.emit(fromBeat)
  }

  moveSong(songStart: number): void {
    if (Math.abs(songStart - this.songStart) <= SAME_TIME) return
    this.songStart = songStart
    this.songMoved.emit()
  }

  /** Play itself, from the musician or a leader. */
  play(beat = 0): void {
    this.start(beat, true)
  }

  /** Starts the transport, or starts it again if it runs. */
  start(beat = 0, isPlay = false): void {
    this.starting.emit(isPlay ? beat : null)
    this.songStart = 0
    this.running = true
    this.jumpTo(this.placeStart?.(beat) ?? beat)
    this.started.emit()
  }

  stop(): void {
    if (!this.running) return
    this.running = false
    this.stopped.emit()
  }

  /** When `advanceTo` next has work; Infinity when nothing waits. */
  nextDue(): number {
    const timer = this.nextTimer()
    return timer ? this.dueTime(timer) : Infinity
  }

  /** Runs every timer due up to and including `time`. Time never goes back. */
  advanceTo(time: number): void {
    for (let timer = this.nextTimer(); timer; timer = this.nextTimer()) {
      const due = this.dueTime(timer)
      if (due > Math.max(time, this.now)) break
      const exactBeat = timer === this.byBeat.first ? Math.max(timer.due, this.beat) : undefined
      timer.cancel()
      this.moveTo(due)
      this.beat = exactBeat ?? this.beat
      timer.callback()
    }
    this.moveTo(time)
  }

  private moveTo(time: number): void {
    if (time <= this.now) return
    this.now = time
    this.beat = Math.max(this.beat, beatAt(this.origin, time))
  }

  private dueTime(timer: QueuedTimer): number {
    if (timer !== this.byBeat.first) return timer.due
    return timer.due <= this.beat ? this.now : Math.max(this.now, this.timeOfBeat(timer.due))
  }

  private nextTimer(): QueuedTimer | undefined {
    const timed = this.byTime.first
    const onBeat = this.byBeat.first
    if (!timed || !onBeat) return timed ?? onBeat
    return runsBefore(timed.due, timed.order, this.dueTime(onBeat), onBeat.order) ? timed : onBeat
  }
}
