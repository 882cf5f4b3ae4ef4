import type { Clock } from '../../time/clock'
import { SAME_TIME, type Timer } from '../../time/timer-queue'
import type { Gesture, KeyGesture } from '../../model/pattern/gesture'
import {
  laneKey,
  DATA_LANE_KEY,
  loopSpan,
  noteLaneKey,
  spanLength,
  type Lane,
  type Pattern,
} from '../../model/pattern/pattern'
import { gridStep } from '../../model/pattern/shaping'
import { targetKey, type ControlTarget } from '../../model/pattern/target'
import { clamp, modulo } from '../../util/numbers'
import type { Playback } from './playback'
import { EditQueue, type OverdubStep } from './edit-queue'
import { OverdubCurves } from './overdub-curves'
import type { OverdubEdit, Spot } from './overdub-edits'
import { OverdubNotes, spotAt } from './overdub-notes'
import type { Player } from './player'
import { travelNow, travelPerSecond } from './playhead'
import type { HeldOver } from './take'

export interface OverdubHost {
  readonly clock: Clock
  readonly player: Player
  playback(): Playback
  speed(): number
  valueNow(target: ControlTarget): number | undefined
  /** `step` is null when only a take's last notes were completed. */
  write(pattern: Pattern, step: OverdubStep | null): void
}

/** Longer than the time between updates of the window, which also cost in proportion to what has changed. */
const SLICE_SECONDS = 0.035

/** A write copies the lanes that were played. More than a megabyte a second of that brings on long garbage collections. */
const VALUES_COPIED_A_SECOND = 125_000
const SHORTEST_INTERVAL = 0.05
const LONGEST_INTERVAL = 0.5
/** Lanes that are too large even for that are left alone while the hands go on, for up to this long. */
const LONGEST_WAIT = 60
/** Writing more than this many notes and moves together would itself be a long step. */
const MOST_WAITING = 3000
/** After this long without a note or move, the hands have paused. */
const PAUSE_SECONDS = 2
const LOOK_SECONDS = 0.25

/** Collects what is played over a loop, and writes it into the pattern behind the playhead every few moments. */
export class Overdub {
  on = false
  private readonly notes = new OverdubNotes()
  private readonly curves = new OverdubCurves()
  private readonly edits: EditQueue
  private transaction: { readonly pass: number } | null = null
  private readonly playedLanes = new Set<string>()
  private hasNews = false
  private timer: Timer | null = null
  private sliceTimer: Timer | null = null
  private copiedAt = -Infinity
  private playedAt = -Infinity
  private playedSinceCopy = 0

  constructor(private readonly host: OverdubHost) {
    this.edits = new EditQueue(() => host.playback().pattern, host.write)
  }

  /** What has been played and is not in the pattern yet, because its lanes are large. */
  get unwritten(): readonly OverdubEdit[] {
    return this.edits.edits
  }

  watch(gesture: Gesture, time: number): void {
    // A release completes its note even after the overdub, or the take, has ended.
    if (gesture.type === 'noteOff') return this.release(gesture, time)
    const { clock, player } = this.host
    if (!this.on || !player.motion) return
    const travel = travelNow(clock, player.motion, time)
    this.enterPass(Math.floor(travel / spanLength(loopSpan(this.host.playback().pattern))))
    const { pattern, options } = this.host.playback()
    const spot = (key: string): Spot => {
      this.playedLanes.add(key)
      return spotAt(pattern, key, options.direction, travel)
    }
    this.hasNews = true
    this.playedAt = time
    this.playedSinceCopy++
    this.writeSoon()
    if (gesture.type === 'data') this.notes.addData(gesture, spot(DATA_LANE_KEY))
    else if (gesture.type === 'tone')
      this.notes.addTone(gesture, spot(noteLaneKey(1, gesture.instrument)), this.rate())
    else if (gesture.type === 'control') {
      const { backwards } = spot(targetKey(gesture.target))
      this.curves.add(gesture, time, { travel, backwards }, this.host.valueNow(gesture.target))
    } else {
      this.notes.press(gesture, spot(noteLaneKey(gesture.midiChannel, null)), time, this.rate())
      const step = gridStep(pattern, { ...options, bpm: clock.tempo })
      if (step > 0)
        player.skipNote(
          gesture.midiChannel,
          gesture.pitch,
          travel + Math.min(step, spanLength(loopSpan(pattern)) / 2),
        )
    }
  }

  /** Takes over the notes that were down when a take closed, to give them their lengths. */
  adopt(held: readonly HeldOver[]): void {
    for (const note of held) this.notes.adopt(note, this.host.clock.now)
    if (held.length > 1) this.writeSoon()
  }

  /** Ends the strokes. Notes that are down go in when they are released. */
  end(): void {
    this.on = false
    this.write(true)
    this.restart()
  }

  /** Leaves nothing to be written later. */
  settle(): void {
    this.notes.releaseAll(this.host.clock.now, this.rate())
    this.writeSoon()
    this.flush(true)
    this.restart()
  }

  /** For when travel is counted anew: what is played next starts new strokes, and a new step to undo. */
  restart(): void {
    this.curves.forget()
    this.playedLanes.clear()
    this.transaction = null
  }

  /** Puts all that has been played so far into the pattern, however long that takes. */
  flush(final = false): void {
    this.write(final)
    this.edits.finish()
    this.work()
  }

  private write(final = false): void {
    if (!this.timer) return
    this.timer.cancel()
    this.timer = null
    const { clock, player } = this.host
    const { pattern, options } = this.host.playback()
    const adds = this.notes.adds || !this.curves.isEmpty
    const edits = this.notes.takeEdits()
    if (player.motion) {
      const moment = {
        time: clock.now,
        travel: travelNow(clock, player.motion),
        travelPerSecond: this.rate(),
        direction: options.direction,
      }
      edits.push(...this.curves.takeEdits(pattern, moment, final))
    } else this.curves.forget()
    if (!this.curves.isEmpty) this.writeSoon()
    const step = adds ? { transaction: (this.transaction ??= { pass: NaN }), inPlace: !this.hasNews } : null
    this.hasNews = false
    this.edits.add(edits, step)
    if (!this.sliceTimer) this.work()
  }

  private work(): void {
    const { clock } = this.host
    this.sliceTimer?.cancel()
    this.sliceTimer = null
    const waits = this.shouldWait()
    if (!waits) {
      this.edits.work()
      this.copiedAt = clock.now
      this.playedSinceCopy = 0
    }
    if (this.edits.isEmpty) return
    const pause = waits ? LOOK_SECONDS : Math.min(SLICE_SECONDS, this.passSeconds() / 200)
    this.sliceTimer ??= clock.at(clock.now + pause, () => this.work())
  }

  /** Whether copying the lanes can be put off. The window and the journal get the edits themselves meanwhile. */
  private shouldWait(): boolean {
    if (!this.on || !this.edits.mayWait || this.playedSinceCopy > MOST_WAITING) return false
    const interval = this.valuesPlayedOver() / VALUES_COPIED_A_SECOND
    const { now } = this.host.clock
    const waited = now - this.copiedAt
    const isDue = waited + LOOK_SECONDS >= Math.min(LONGEST_WAIT, this.secondsToReturn() / 4)
    return interval > LONGEST_INTERVAL && !isDue && (waited < interval || now - this.playedAt < PAUSE_SECONDS)
  }

  private release(gesture: KeyGesture, time: number): void {
    const duration = this.notes.release(gesture, time, this.rate())
    if (duration === undefined) return
    this.hasNews = true
    this.writeSoon()
    // A long note is about to come round, and cannot wait.
    if (duration <= spanLength(loopSpan(this.host.playback().pattern)) / 2) return
    this.copiedAt = -Infinity
    this.write()
  }

  private enterPass(pass: number): void {
    if (this.transaction?.pass === pass) return
    this.write()
    this.transaction = { pass }
  }

  private writeSoon(): void {
    if (this.timer) return
    const { clock } = this.host
    const since = clock.now
    const writeWhenDue = (): void => {
      const due = since + this.writeInterval()
      if (due <= clock.now + SAME_TIME) this.write()
      else this.timer = clock.at(due, writeWhenDue)
    }
    this.timer = clock.at(since + Math.min(SHORTEST_INTERVAL, this.writeInterval()), writeWhenDue)
  }

  private writeInterval(): number {
    const interval = clamp(
      this.valuesPlayedOver() / VALUES_COPIED_A_SECOND,
      SHORTEST_INTERVAL,
      LONGEST_INTERVAL,
    )
    // Whatever its size, it has to be there before the playhead comes round.
    return Math.min(interval, Math.max(0.005, this.passSeconds() / 4))
  }

  private lanesPlayedOver(): Lane[] {
    return this.host.playback().pattern.lanes.filter((lane) => this.playedLanes.has(laneKey(lane)))
  }

  private valuesPlayedOver(): number {
    return this.lanesPlayedOver().reduce(
      (sum, { kind, times }) => sum + times.length * (kind === 'notes' ? 5 : 2),
      0,
    )
  }

  /** The least time until the playhead is back where it is now, on any lane that is being played over. */
  private secondsToReturn(): number {
    const { clock, player } = this.host
    const { pattern, options } = this.host.playback()
    if (!player.motion) return 0
    const travel = travelNow(clock, player.motion)
    const distances = this.lanesPlayedOver()
      .map((lane) => spanLength(loopSpan(pattern, lane)))
      .map((length) => (options.direction === 'pingPong' ? length - modulo(travel, length) : length))
    return Math.min(...distances) / this.rate()
  }

  private passSeconds(): number {
    return spanLength(loopSpan(this.host.playback().pattern)) / this.rate()
  }

  private rate(): number {
    return travelPerSecond(this.host.clock, {
      unit: this.host.playback().pattern.unit,
      speed: this.host.speed(),
    })
  }
}
