import type { Clock } from '../../time/clock'
import { SAME_TIME, type Timer } from '../../time/timer-queue'
import { INSTANT_ORDER, noteOffOf, noteOnOf } from '../../model/pattern/flatten'
import type { Direction, Motion } from '../../model/pattern/motion'
import { noteAt } from '../../model/pattern/notes'
import {
  laneKey,
  loopSpan,
  spanLength,
  type Lane,
  type NoteLane,
  type Pattern,
} from '../../model/pattern/pattern'
import { shapeValue } from '../../model/pattern/shape'
import type { Json } from '../../util/json'
import { Signal } from '../../util/signal'
import { HeldNotes, keyNumber, type HeldNote } from './held-notes'
import { reading, travelNow, travelPerSecond, whenTravelled } from './playhead'
import { RESTORE, LaneCursor } from './lane-cursor'
import type { PlayerOutput } from './player-output'

/** What to play: the lanes that should be heard, already shaped. */
export interface ShapedPattern {
  readonly pattern: Pattern
  readonly direction: Direction
}

/** Plays a shaped pattern along a motion, with one timer for whichever event comes next. */
export class Player {
  readonly data = new Signal<[event: Json]>()
  /** A one-shot has played out. */
  readonly ended = new Signal()
  motion: Motion | null = null
  /** Nothing new begins from its beat on, so that a loop which stops on the bar does not sound its downbeat. */
  silentFrom: { readonly beat: number } | null = null

  private shaped: ShapedPattern | null = null
  private cursors: LaneCursor[] = []
  private timer: Timer | null = null
  private readonly held: HeldNotes
  private readonly skippedUntil = new Map<number, number>()
  private firing = false
  private afterFiring: (() => void) | null = null

  constructor(
    private readonly clock: Clock,
    private readonly output: PlayerOutput,
  ) {
    this.held = new HeldNotes(output)
  }

  /** Plays from where `motion` is now, and any events up to `lookBack` before. They sound at `playDue` or the timer. */
  play(shaped: ShapedPattern, motion: Motion, lookBack = 0): void {
    this.afterFiring = null
    this.skippedUntil.clear()
    this.motion = motion
    const travel = travelNow(this.clock, motion)
    // Notes may lead in from before the first pass, but the end of a curve must not.
    const curvesFrom = Math.max(travel - lookBack, Math.min(travel, 0))
    this.load(shaped, (lane) => (lane.kind === 'notes' ? travel - lookBack : curvesFrom), -SAME_TIME)
  }

  /** Changes what plays with no event lost or repeated. `recount` gives the travel to go on from. */
  replace(shaped: ShapedPattern, recount: (travel: number) => number = (travel) => travel): void {
    // In the midst of simultaneous events there is no telling which of the new pattern's have been played.
    if (this.firing) return void (this.afterFiring = () => this.replace(shaped, recount))
    this.playDue()
    if (!this.motion) return
    const before = travelNow(this.clock, this.motion)
    const travel = recount(before)
    if (travel !== before) {
      this.held.shift(travel - before)
      this.skippedUntil.clear()
      this.motion = { ...this.motion, at: reading(this.clock, this.motion.unit), travel }
    }
    this.load(shaped, () => travel, SAME_TIME, travel === before ? this.cursors : [])
    this.playDue()
  }

  setSpeed(speed: number): void {
    if (!this.motion || speed === this.motion.speed) return
    const { unit } = this.motion
    this.motion = { unit, at: reading(this.clock, unit), travel: travelNow(this.clock, this.motion), speed }
    this.schedule()
  }

  /** Leaves out a note that was just played by hand, which quantising may have moved ahead of the playhead. */
  skipNote(midiChannel: number, pitch: number, untilTravel: number): void {
    this.skippedUntil.set(keyNumber({ midiChannel, pitch }), untilTravel)
  }

  stop(): void {
    if (!this.motion) return
    this.motion = this.shaped = this.afterFiring = null
    this.timer?.cancel()
    this.setCursors([])
  }

  /** Plays everything up to now, or up to the travel that a timer was set for. */
  playDue(due = -Infinity): void {
    if (this.firing || !this.motion) return
    this.firing = true
    try {
      for (let next = this.next(); next && this.motion; next = this.next()) {
        if (next.passStart + next.offset > Math.max(due, travelNow(this.clock, this.motion)) + SAME_TIME)
          break
        const { cursors } = this
        if (next instanceof LaneCursor) this.fire(next)
        else this.held.end(next)
        // A listener started the loop again, and its timer takes over.
        if (this.cursors !== cursors) break
      }
    } finally {
      this.firing = false
      this.schedule()
    }
    const deferred = this.afterFiring
    this.afterFiring = null
    deferred?.()
  }

  /** A `margin` below zero includes the events that are exactly at a lane's starting travel; one above leaves them out. */
  private load(
    shaped: ShapedPattern,
    travelOf: (lane: Lane) => number,
    margin: number,
    running: LaneCursor[] = [],
  ): void {
    const { pattern, direction } = (this.shaped = shaped)
    const cursors = pattern.lanes.map((lane) => {
      const cursor = new LaneCursor(lane, loopSpan(pattern, lane), direction)
      const unchanged = running.find((other) => other.playsLike(cursor))
      if (!unchanged) cursor.seek(travelOf(lane) + margin, travelOf(lane))
      return unchanged ?? cursor
    })
    this.setCursors(cursors.sort((a, b) => INSTANT_ORDER[a.lane.kind] - INSTANT_ORDER[b.lane.kind]))
    this.schedule()
  }

  /** Lets go of whatever the lanes that are no longer there had sounding. */
  private setCursors(cursors: LaneCursor[]): void {
    const remaining = new Set(cursors.map((cursor) => laneKey(cursor.lane)))
    const gone = this.cursors.map((cursor) => cursor.lane).filter((lane) => !remaining.has(laneKey(lane)))
    this.cursors = cursors
    for (const lane of gone) {
      if (lane.kind === 'notes' && lane.instrument) this.output.releaseTones()
      else if (lane.kind === 'notes') this.held.endChannel(lane.midiChannel)
    }
    for (const lane of gone) if (lane.kind === 'control') this.output.releaseControl(lane.target)
  }

  private next(): LaneCursor | HeldNote | undefined {
    let next: LaneCursor | HeldNote | undefined
    for (const note of this.held.all()) if (!next || comesBefore(note, next)) next = note
    for (const cursor of this.cursors)
      if (!cursor.finished && (!next || comesBefore(cursor, next))) next = cursor
    return next
  }

  private schedule(): void {
    this.timer?.cancel()
    if (!this.motion || !this.shaped) return
    const next = this.next()
    if (next) {
      const travel = next.passStart + next.offset
      this.timer = whenTravelled(this.clock, this.motion, travel, () => this.playDue(travel))
    } else if (this.shaped.direction === 'oneShot') {
      const end = spanLength(loopSpan(this.shaped.pattern))
      this.timer = whenTravelled(this.clock, this.motion, end, () => this.ended.emit())
    }
  }

  private fire(cursor: LaneCursor): void {
    const { lane, index, passStart, offset } = cursor
    const value = lane.kind === 'control' ? cursor.value(lane) : undefined
    cursor.advance()
    if (this.silentFrom && this.clock.beat >= this.silentFrom.beat - SAME_TIME) return
    if (lane.kind === 'notes') this.beginNote(lane, index, passStart, offset)
    else if (lane.kind === 'data') this.data.emit(lane.events[index]!)
    else if (value !== undefined) this.output.control(lane.target, shapeValue(lane, value), index === RESTORE)
  }

  private beginNote(lane: NoteLane, index: number, passStart: number, offset: number): void {
    const note = noteAt(lane, index)
    const start = noteOnOf(lane, { ...note, velocity: shapeValue(lane, note.velocity) })
    if (start.type === 'tone') {
      this.output.tone({ ...start, duration: note.duration / travelPerSecond(this.clock, this.motion!) })
    } else if (passStart + offset > (this.skippedUntil.get(keyNumber(start)) ?? -Infinity)) {
      this.held.begin(start, { passStart, offset: offset + note.duration, release: noteOffOf(lane, note) })
    }
  }
}

function comesBefore(a: LaneCursor | HeldNote, b: LaneCursor | HeldNote): boolean {
  return a.passStart - b.passStart + (a.offset - b.offset) < 0
}
