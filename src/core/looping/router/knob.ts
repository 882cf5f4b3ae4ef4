import type { Clock } from '../../time/clock'
import type { Timer } from '../../time/timer-queue'
import { isProgramPart } from '../../model/pattern/groups'
import { isContinuous, restValue, targetRange, type ControlTarget } from '../../model/pattern/target'
import { GLIDE_SECONDS, REST_SECONDS, STEP_SECONDS } from '../../model/pattern/touch'
import type { Instruments } from '../../model/sound/instruments'
import { interpolate } from '../../util/numbers'
import { between, fitToRange } from '../../util/range'
import type { Control, Performer, SendValue } from './control'

/** A control that only one performer can have at a time: a hand before anything else, then the highest rank. */
export class Knob implements Control {
  value: number | undefined
  touchedSince: number | null = null

  private readonly claims = new Map<Performer, number>()
  private lastSetBy: Performer | null = null
  private lastTouched = 0
  private held = false
  private isKept = false
  private isStale = false
  private restTimer: Timer | null = null
  private glideTimer: Timer | null = null

  constructor(
    private readonly clock: Clock,
    private readonly target: ControlTarget,
    private readonly output: SendValue,
    private readonly instruments: () => Instruments,
  ) {}

  drive(performer: Performer, value: number, restored: boolean): void {
    const isNew = !this.claims.has(performer)
    this.claims.set(performer, value)
    // A loop that has just begun is heard as it was recorded, not on the way from somewhere else.
    if (isNew && this.owner() === performer) this.stopGliding()
    if (this.touchedSince !== null || this.glideTimer || this.owner() !== performer) return
    // Hardware may have changed its preset since, so a loop that begins sets its controls in any case.
    const mayHaveChanged = isNew && this.target.kind !== 'channel' && restValue(this.target) === undefined
    // Some synthesisers cut out whenever they are sent a program, even the one that they have.
    const mayRepeat = !restored && !isProgramPart(this.target)
    if (mayRepeat || mayHaveChanged || this.differs(value)) this.send(performer, value)
  }

  invalidate(): void {
    this.isStale = true
  }

  set(performer: Performer, value: number): void {
    if (this.claims.size === 0) this.stopGliding()
    if (this.touchedSince === null || this.claims.size === 0) this.send(performer, value)
  }

  touch(performer: Performer, value: number, held: boolean): void {
    this.stopGliding()
    this.touchedSince ??= this.clock.now
    this.lastTouched = this.clock.now
    const isLettingGo = this.held && !held && value === this.value
    this.held = held
    this.restTimer ??= this.clock.at(this.clock.now + REST_SECONDS, () => this.checkRest())
    if (!isLettingGo) this.send(performer, value)
  }

  keep(isKept: boolean): void {
    this.isKept = isKept
    if (this.touchedSince !== null) this.restTimer ??= this.clock.at(this.clock.now, () => this.checkRest())
  }

  release(performer: Performer, home?: number): void {
    const wasOwner = this.owner() === performer
    this.claims.delete(performer)
    const wasLast = this.lastSetBy === performer
    if (wasLast && performer.from === 'input') this.endTouch()
    if (this.touchedSince !== null || !(wasOwner || wasLast)) return
    this.handOver(performer, home)
  }

  endTouch(): void {
    this.restTimer?.cancel()
    this.restTimer = this.touchedSince = null
    this.held = false
  }

  discard(): void {
    this.endTouch()
    this.stopGliding()
  }

  letGo(): void {
    if (this.touchedSince === null) return
    this.endTouch()
    if (this.claims.size > 0) this.glide()
  }

  private handOver(from: Performer, home: number | undefined): void {
    this.stopGliding()
    const rest = restValue(this.target)
    if (this.claims.size > 0) this.glide()
    else if (rest !== undefined && rest !== (this.value ?? rest)) this.send(from, rest)
    else if (home !== undefined) this.goHome(from, home)
  }

  /** A step later, so that a loop that is only starting afresh claims the control first. */
  private goHome(from: Performer, home: number): void {
    const range = targetRange(this.target, this.instruments())
    const value = range ? fitToRange(range, home) : home
    this.glideTimer = this.clock.at(this.clock.now + STEP_SECONDS, () => {
      this.glideTimer = null
      if (value !== this.value) this.send(from, value)
    })
  }

  private checkRest(): void {
    const restsAt = this.lastTouched + REST_SECONDS
    this.restTimer = null
    if (this.held || this.isKept) return
    if (restsAt > this.clock.now) this.restTimer = this.clock.at(restsAt, () => this.checkRest())
    else this.letGo()
  }

  /** Towards the owner's value, which moves on meanwhile. */
  private glide(start = this.value, step = 1): void {
    this.glideTimer = this.clock.at(this.clock.now + STEP_SECONDS, () => {
      const owner = this.owner()!
      const goal = this.claims.get(owner)!
      const progress = (step * STEP_SECONDS) / GLIDE_SECONDS
      const arrives = progress >= 1 || start === undefined || !isContinuous(this.target, this.instruments())
      this.glideTimer = null
      if (!arrives) this.glide(start, step + 1)
      const value = arrives ? goal : this.between(start, goal, progress)
      if (this.differs(value)) this.send(owner, value)
    })
  }

  private differs(value: number): boolean {
    return this.isStale || value !== (this.value ?? restValue(this.target))
  }

  private between(start: number, goal: number, progress: number): number {
    const range = targetRange(this.target, this.instruments())
    return range ? between(range, start, goal, progress) : interpolate(start, goal, progress)
  }

  private stopGliding(): void {
    this.glideTimer?.cancel()
    this.glideTimer = null
  }

  /** Of those that claim it, the one with the highest rank. */
  private owner(): Performer | undefined {
    let owner: Performer | undefined
    for (const performer of this.claims.keys()) if (!owner || performer.rank > owner.rank) owner = performer
    return owner
  }

  private send(performer: Performer, value: number): void {
    this.value = value
    this.isStale = false
    this.lastSetBy = performer
    this.output(performer.from, value)
  }
}
