import type { Clock } from '../../time/clock'
import type { Recorder } from '../../model/contract/context'
import type { Gesture } from '../../model/pattern/gesture'
import type { Motion } from '../../model/pattern/motion'
import type { Pattern } from '../../model/pattern/pattern'
import { gridStep } from '../../model/pattern/quantise'
import type { ControlTarget } from '../../model/pattern/target'
import type { Json } from '../../util/objects'
import { firstAtOrAfter } from '../../util/numbers'
import { Signal } from '../../util/signal'
import {
  DEFAULT_OPTIONS,
  carryOver,
  samePath,
  sameOptions,
  shapePattern,
  type PlaybackOptions,
} from './playback'
import { withLatch } from './latch'
import { Overdub, type OverdubStep } from './overdub'
import { Player, type Entry } from './player'
import { reading } from './playhead'
import { Take } from './take'
import { NO_OUTPUT, type NoteWatcher, type PlayerOutput } from './player-output'

/** Records a pattern, plays it and overdubs it. A script's `pattern_time` is just this; a `Slot` adds the grid. */
export class Looper implements Recorder {
  /** An overdub changed the pattern. The step is null when only a take's last notes were completed. */
  readonly overdubbed = new Signal<[pattern: Pattern, step: OverdubStep | null]>()
  readonly player: Player
  speed = 1

  /** Only a script's pattern records here. A slot keeps its take in its state, and hands it over with `loadTake`. */
  private take: Take | null = null
  private stored: Pattern | null = null
  private options: PlaybackOptions = DEFAULT_OPTIONS
  private readonly overdub: Overdub

  constructor(
    private readonly clock: Clock,
    output: PlayerOutput = NO_OUTPUT,
    valueNow: (target: ControlTarget) => number | undefined = () => undefined,
    notes?: NoteWatcher,
  ) {
    this.player = new Player(
      clock,
      withLatch(output, (target) => this.overdub.latchedValue(target)),
      notes,
    )
    this.overdub = new Overdub({
      clock,
      valueNow,
      player: this.player,
      speed: () => this.speed,
      playback: () => ({ pattern: this.stored!, options: this.options }),
      write: (pattern, step) => {
        this.update(pattern, this.options)
        // The update plays the events that are due, and a script may answer one by clearing the pattern.
        if (this.stored) this.overdubbed.emit(this.stored, step)
      },
    })
  }

  get data(): Signal<[event: Json]> {
    return this.player.data
  }

  get recording(): boolean {
    return this.take !== null
  }

  get playing(): boolean {
    return this.player.motion !== null
  }

  get overdubbing(): boolean {
    return this.overdub.on
  }

  get pattern(): Pattern | null {
    this.flush()
    return this.take ? this.take.soFar() : this.stored
  }

  startRecording(): void {
    this.load(null)
    this.take = new Take(this.clock, { sync: 0, notBeforeBeat: -Infinity })
  }

  stopRecording(): void {
    if (this.take) this.loadTake(this.take, this.take.elapsed)
    this.take = null
  }

  /** Closes a take, and makes it the pattern. Its notes that are still down get their lengths when they are released. */
  loadTake(take: Take, length: number): void {
    const closed = take.close(length)
    if (!closed) return
    this.stored = closed.pattern
    this.overdub.adopt(closed.held)
  }

  watch(gesture: Gesture, time = this.clock.now): void {
    if (this.take) this.take.add(gesture, time)
    else if (this.stored) this.overdub.watch(gesture, time)
  }

  start(): void {
    if (!this.stored) return
    const { unit } = this.stored
    this.restartAlong({ unit, at: reading(this.clock, unit), travel: 0, speed: this.speed })
    this.player.playDue()
  }

  /** Lets go of what is sounding, and plays on from another place. An overdub goes on. */
  restartAlong(motion: Motion, entry?: Entry): void {
    this.flush()
    this.player.stop()
    this.playAlong(motion, entry)
  }

  /** `pattern` stands in for the stored one while a take is still open. */
  playAlong(motion: Motion, entry?: Entry, pattern = this.stored): void {
    this.overdub.restart()
    if (pattern)
      this.player.play(shapePattern({ pattern, options: this.options }, this.clock.tempo), motion, entry)
  }

  /** Leaves out of the first pass the take's last notes, which quantising brings round just after they were played. */
  skipJustPlayed(): void {
    const { stored, options } = this
    const from = stored!.length - gridStep(stored!, { ...options, bpm: this.clock.tempo }) / 2
    for (const lane of stored!.lanes)
      if (lane.kind === 'notes')
        for (const pitch of lane.pitches.subarray(firstAtOrAfter(lane.times, from)))
          this.player.skipNote(lane.midiChannel, pitch, 1e-6)
  }

  stop(): void {
    this.overdub.end()
    this.player.stop()
  }

  setOverdub(on: boolean): void {
    if (!on) this.overdub.end()
    else if (this.playing && !this.take) this.overdub.on = true
  }

  setLatch(on: boolean): void {
    this.overdub.setLatch(on)
  }

  setSpeed(speed: number): void {
    this.speed = speed
    this.player.setSpeed(speed)
  }

  clear(): void {
    this.load(null)
    this.speed = 1
  }

  load(pattern: Pattern | null): void {
    this.settle()
    this.stop()
    this.take = null
    this.stored = pattern
  }

  /** Changes the pattern, or how it is played, without stopping. With `travel`, the playhead goes on from there. */
  update(pattern: Pattern | null, options: PlaybackOptions, travel?: number): void {
    if (pattern === this.stored && sameOptions(options, this.options) && travel === undefined) return
    const from = this.stored && { pattern: this.stored, options: this.options }
    if (!pattern && from) this.load(null)
    this.stored = pattern
    this.options = options
    if (!pattern || !from || !this.playing) return
    if (travel !== undefined || !samePath(from, { pattern, options })) this.overdub.restart()
    if (travel !== undefined)
      this.player.replace(shapePattern({ pattern, options }, this.clock.tempo), () => travel)
    else carryOver(this.clock, this.player, from, { pattern, options })
  }

  /** Writes what has been overdubbed so far. */
  flush(): void {
    this.overdub.write()
  }

  /** Like `flush`, and also ends the strokes and notes in progress, so that the pattern will not change again unless more is played. */
  settle(): void {
    if (this.stored) this.overdub.settle()
  }
}
