import { shapeValue, shapeVelocity } from '../../model/pattern/depth'
import { INSTANT_ORDER, noteOffOf, noteOnOf } from '../../model/pattern/flatten'
import type { KeyGesture, ToneGesture } from '../../model/pattern/gesture'
import { groupOf, isProgramPart } from '../../model/pattern/groups'
import { isLayer, layerDistance } from '../../model/pattern/layers'
import type { Direction, Motion } from '../../model/pattern/motion'
import type { Note } from '../../model/pattern/notes'
import type { LaneStart } from '../../model/pattern/passes'
import { laneKey, leadInOf, loopSpan, spanLength } from '../../model/pattern/pattern'
import type { ControlLane, Lane, NoteLane, Pattern, Trigger } from '../../model/pattern/pattern'
import type { SeededShaping } from '../../model/pattern/quantise'
import type { ShapedNote } from '../../model/pattern/shaped-notes'
import { JUST_EARLY } from '../../model/pattern/touch'
import type { Clock } from '../../time/clock'
import { SAME_TIME, type Timer } from '../../time/timer-queue'
import { clamp } from '../../util/numbers'
import type { Json } from '../../util/objects'
import { Signal } from '../../util/signal'
import {
  comesBefore,
  HeldNotes,
  HeldTones,
  keyNumber,
  NO_WATCHER,
  type HeldNote,
  type NoteWatcher,
  type PlayerOutput,
} from './player-output'
import { blocksOf } from './lane-blocks'
import { LaneCursor } from './lane-cursor'
import { reading, travelNow, travelPerSecond, whenTravelled } from './playhead'

/** A note that is under way where a loop comes in is chased (begun late) only if this many `JUST_EARLY`s of it are left. */
const WORTH_CHASING = 5
/** In beats or seconds. Two loops that were made from one note meet only this closely while an outside clock leads. */
const TOGETHER = 1e-5

/** What to play, and how. */
export interface ShapedPattern {
  readonly pattern: Pattern
  /** Those of its lanes that are heard. */
  readonly lanes: readonly Lane[]
  readonly shaping: SeededShaping
  readonly direction: Direction
  /** Its notes make no sound, and only trigger other lanes. */
  readonly isSilent: boolean
}

/** Where a loop comes in. What lies between there and the playhead is played at once. */
export interface Entry {
  readonly travel: number
  /** Notes this far ahead of it are played too. */
  readonly leadIn: number
  /** So are the long notes that began before that. */
  readonly chases?: boolean
  /** The travel from which its lanes have been fading, if that is not the motion's own. */
  readonly since?: number
}

/** Plays a pattern along a motion, with one timer for whichever event comes next. It owns the notes that it began. */
export class Player {
  readonly data = new Signal<[event: Json]>()
  /** A one-shot has played out. */
  readonly ended = new Signal()
  motion: Motion | null = null
  /** Nothing that belongs to this beat or a later one begins, so a loop that stops on the bar does not sound its downbeat. */
  silentFrom: number | null = null
  /** The time at which an export ends. A pass that would begin then has no lead-in. */
  endsAt = Infinity

  private shaped: ShapedPattern | null = null
  private entry: Entry = { travel: 0, leadIn: 0 }
  private cursors: LaneCursor[] = []
  private triggered: LaneCursor[] = []
  private timer: Timer | null = null
  private timerTravel = 0
  private readonly onTimer = (): void => this.playDue(this.timerTravel)
  private readonly held: HeldNotes
  private readonly tones: HeldTones
  private readonly skippedUntil = new Map<number, number>()
  private firing = false
  private afterFiring: (() => void) | null = null

  constructor(
    private readonly clock: Clock,
    private readonly output: PlayerOutput,
    private readonly notes: NoteWatcher = NO_WATCHER,
  ) {
    this.held = new HeldNotes(output, () => this.endDueNotes())
    this.tones = new HeldTones(output)
  }

  /** By `laneKey`, for the lanes that fade or are triggered. */
  get laneStarts(): Record<string, LaneStart> {
    const own = this.cursors.filter(({ lane, struck }) => lane.settings.fade > 0 || struck !== null)
    return Object.fromEntries(
      own.map(({ lane, firstPass, struck }) => [laneKey(lane), { firstPass, struck }]),
    )
  }

  get hasTriggers(): boolean {
    return this.triggered.length > 0
  }

  /** Begins again, at once, the lanes that wait for a note and whose trigger `isMeant`. */
  strike(isMeant: (trigger: Trigger) => boolean): void {
    const travel = travelNow(this.clock, this.motion!)
    // Another slot's notes must not keep a one-shot from ending.
    if (this.shaped!.direction === 'oneShot' && travel >= spanLength(loopSpan(this.shaped!.pattern))) return
    const struck = this.triggered.filter((cursor) => !cursor.hasDied && isMeant(cursor.passes.trigger!))
    for (const cursor of struck) {
      // The notes of a chord are one.
      if (cursor.struck !== null && Math.abs(cursor.struck - travel) < TOGETHER) continue
      cursor.struck = travel
      cursor.seek(travel - SAME_TIME, travel)
      while (this.motion && !cursor.finished && cursor.offset <= TOGETHER) this.fire(cursor)
    }
    if (struck.length > 0 && !this.firing) this.schedule()
  }

  /** Plays from `entry`, or from where `motion` is now. The first events sound at `playDue` or the timer. */
  play(shaped: ShapedPattern, motion: Motion, entry?: Entry): void {
    this.afterFiring = null
    this.skippedUntil.clear()
    this.motion = motion
    this.entry = entry ?? { travel: travelNow(this.clock, motion), leadIn: 0 }
    this.load(shaped, (cursor) => {
      this.setOff(cursor, entry?.since ?? motion.travel)
      this.enter(cursor)
    })
  }

  /** Changes what plays with no event lost or repeated. `recount` maps the present travel to the one to go on from. */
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
      this.entry = { travel, leadIn: 0 }
    }
    const seek = (cursor: LaneCursor): void => {
      this.setOff(cursor, travel)
      const old =
        cursor.lane.kind === 'control' &&
        this.cursors.find(({ lane }) => laneKey(lane) === laneKey(cursor.lane))
      if (old) cursor.takeOver(old, before, travel)
      const isAhead =
        travel < this.entry.travel - (cursor.lane.kind === 'notes' ? this.entry.leadIn : 0) - SAME_TIME
      if (isAhead) this.enter(cursor)
      else cursor.seek(travel + SAME_TIME, travel)
    }
    this.load(shaped, seek, travel === before ? this.cursors : [])
    this.playDue()
  }

  setSpeed(speed: number): void {
    if (!this.motion || speed === this.motion.speed) return
    const { unit } = this.motion
    this.motion = { unit, at: reading(this.clock, unit), travel: travelNow(this.clock, this.motion), speed }
    this.schedule()
  }

  /** Plays on undisturbed when the clock's beat has jumped by `beats`. */
  shiftBeats(beats: number): void {
    if (this.motion?.unit !== 'beats') return
    this.motion = { ...this.motion, at: this.motion.at + beats }
    this.schedule()
  }

  /** Leaves out a note that was just played by hand. Quantising may have moved it ahead, where it would sound again at once. */
  skipNote(midiChannel: number, pitch: number, untilTravel: number): void {
    this.skippedUntil.set(keyNumber({ midiChannel, pitch }), untilTravel)
  }

  /** The notes that sound now, and will for more than `seconds` longer. */
  lasting(seconds: number): { keys: KeyGesture[]; tones: ToneGesture[] } {
    const { clock, motion } = this
    return {
      keys: motion ? this.held.lastingPast(travelNow(clock, motion, clock.now + seconds)) : [],
      tones: this.tones.lasting(clock.now, seconds),
    }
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

  private endDueNotes(): void {
    if (!this.firing && this.motion) this.held.endUpTo(travelNow(this.clock, this.motion) + TOGETHER)
  }

  /** The lane fades from `travel` on, and a triggered one plays what is left of its latest note's pass. */
  private setOff(cursor: LaneCursor, travel: number): void {
    const { trigger } = cursor.passes
    const time = trigger ? this.notes.latest(trigger) : undefined
    cursor.firstPass = cursor.passes.numberAt(travel)
    cursor.struck = time === undefined ? null : travelNow(this.clock, this.motion!, time)
  }

  private enter(cursor: LaneCursor): void {
    const { travel, leadIn, chases } = this.entry
    const { kind, settings } = cursor.lane
    // A note that leads in is heard with the controls as they are at the entry, not as at the end of the loop.
    if (kind === 'control' && leadIn > 0) return cursor.seek(travel + SAME_TIME, travel - leadIn)
    const from = kind === 'notes' && (chases || !settings.length) ? travel - leadIn : travel
    cursor.seek(from - SAME_TIME, from)
    if (chases) cursor.chase(from, leadIn + WORTH_CHASING * JUST_EARLY[this.motion!.unit])
  }

  private load(shaped: ShapedPattern, seek: (cursor: LaneCursor) => void, running: LaneCursor[] = []): void {
    const { pattern, shaping, direction } = (this.shaped = shaped)
    const cursors = inSendingOrder(shaped).map((lane) => {
      const cursor = new LaneCursor(blocksOf(pattern, lane, shaping, direction))
      const unchanged = running.find((other) => other.playsLike(cursor))
      if (!unchanged) seek(cursor)
      return unchanged ?? cursor
    })
    this.setCursors(cursors)
    this.schedule()
  }

  /** Lets go of whatever the lanes that are no longer there had sounding. */
  private setCursors(cursors: LaneCursor[]): void {
    // An empty lane counts as gone, or it would keep its control from the other loops.
    const lanesOf = (all: LaneCursor[]): Lane[] =>
      all.filter(({ lane, isEmpty }) => lane.kind !== 'control' || !isEmpty).map(({ lane }) => lane)
    const remaining = new Set(this.shaped?.isSilent ? [] : lanesOf(cursors).map(roleOf))
    const gone = lanesOf(this.cursors).filter((lane) => !remaining.has(roleOf(lane)))
    this.cursors = cursors
    this.triggered = cursors.filter(({ passes }) => passes.isTriggered)
    for (const lane of gone) {
      if (lane.kind === 'notes' && lane.instrument) this.tones.endAll()
      else if (lane.kind === 'notes') this.held.endChannel(lane.midiChannel)
    }
    for (const lane of gone) {
      if (lane.kind !== 'control') continue
      if (isLayer(lane)) this.output.releaseLayer(lane)
      else this.output.releaseControl(lane.target, lane.settings.home)
    }
  }

  private next(): LaneCursor | HeldNote | undefined {
    let next: LaneCursor | HeldNote | undefined = this.held.next
    for (const cursor of this.cursors)
      if (!cursor.finished && (!next || comesBefore(cursor, next))) next = cursor
    return next
  }

  private schedule(): void {
    this.timer?.cancel()
    if (!this.motion || !this.shaped) return
    const next = this.next()
    if (next) {
      this.timerTravel = next.passStart + next.offset
      this.timer = whenTravelled(this.clock, this.motion, this.timerTravel, this.onTimer)
    } else if (this.shaped.direction === 'oneShot') {
      const end = spanLength(loopSpan(this.shaped.pattern))
      this.timer = whenTravelled(this.clock, this.motion, end, () => this.ended.emit())
    }
  }

  private fire(cursor: LaneCursor): void {
    const { lane, event, next, passStart, offset, length, hasDied } = cursor
    const isLeftOut =
      lane.kind === 'notes' && next === 'event' && this.leadsIntoSilence(cursor, event as Note)
    cursor.advance()
    if (event === undefined || isLeftOut) return
    if (this.silentFrom !== null && this.clock.beat >= this.silentFrom - SAME_TIME) return
    if (lane.kind === 'notes') this.beginNote(lane, event as Note, passStart, offset, length)
    else if (lane.kind === 'data') this.data.emit(event as Json)
    else this.sendValue(lane, event as number, next === 'restore', hasDied)
  }

  /** A lane that has died away leaves its control where it rests, free for a hand or another loop. */
  private sendValue(lane: ControlLane, value: number, restored: boolean, isLast: boolean): void {
    const { instruments } = this.shaped!.shaping
    if (isLayer(lane)) return this.output.layer(lane, layerDistance(lane, value, instruments))
    this.output.control(lane.target, shapeValue(lane, value, instruments), restored)
    if (isLast) this.output.releaseControl(lane.target)
  }

  /** Whether a note was played early for a beat that this loop will not reach. It would be heard as a blip. */
  private leadsIntoSilence({ lane, passStart, offset, length, backwards }: LaneCursor, note: Note): boolean {
    const { clock, silentFrom } = this
    const [{ pattern, direction }, motion] = [this.shaped!, this.motion!]
    const stop = silentFrom === null ? Infinity : travelNow(clock, motion, clock.timeOfBeat(silentFrom))
    const ahead = stop - passStart - offset
    if (ahead <= JUST_EARLY[motion.unit] && note.duration > ahead) return true
    if (!pattern.leadIn || backwards || offset < length - leadInOf(pattern, lane) - SAME_TIME) return false
    const end = Math.min(
      stop,
      travelNow(clock, motion, this.endsAt),
      direction === 'oneShot' ? length : Infinity,
    )
    return passStart + length >= end - 1e-6
  }

  private beginNote(
    lane: NoteLane,
    note: ShapedNote,
    passStart: number,
    offset: number,
    length: number,
  ): void {
    const start = noteOnOf(lane, { ...note, velocity: shapeVelocity(lane, note.velocity) })
    const isSkipped =
      start.type !== 'tone' && passStart + offset <= (this.skippedUntil.get(keyNumber(start)) ?? -Infinity)
    if (isSkipped) return
    this.notes.noteBegins(clamp(Math.round(note.pitch), 0, 127))
    if (!this.shaped || this.shaped.isSilent) return
    if (start.type === 'tone') {
      const duration = note.duration / travelPerSecond(this.clock, this.motion!)
      this.tones.begin({ ...start, duration }, this.clock.now)
    } else {
      // A note that begins late ends when it would have, unless nothing would be left of it.
      const late = travelNow(this.clock, this.motion!) - passStart - offset
      const end = offset + note.duration + (late > 1e-6 && late >= note.duration ? late : 0)
      const { direction } = this.shaped!
      const restrike = direction === 'forward' || direction === 'reverse' ? offset + length : Infinity
      this.held.begin(
        { passStart, offset: end, restrike, noteOn: start, release: noteOffOf(lane, note) },
        note.prefix,
      )
    }
  }
}

/** A lane that becomes a layer, or stops being one, holds its control in another way. */
function roleOf(lane: Lane): string {
  return isLayer(lane) ? `layer ${laneKey(lane)}` : laneKey(lane)
}

/** The order for events at one instant: a program before the controls that it would reset, and each group together. */
function inSendingOrder({ pattern, lanes }: ShapedPattern): Lane[] {
  const rank = (lane: Lane): number =>
    lane.kind === 'control' && isProgramPart(lane.target) ? 0 : INSTANT_ORDER[lane.kind]
  const grouped = new Set(lanes.flatMap((lane) => groupOf(pattern, lane)))
  return [...grouped].filter((lane) => lanes.includes(lane)).sort((a, b) => rank(a) - rank(b))
}
