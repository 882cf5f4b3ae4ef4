import type { Clock } from '../../time/clock'
import type { Timer } from '../../time/timer-queue'
import { isProgramPart } from '../../model/pattern/groups'
import { withLayers } from '../../model/pattern/layers'
import { isContinuous, restValue, targetRange, type ControlTarget } from '../../model/pattern/target'
import { GLIDE_SECONDS, REST_SECONDS, STEP_SECONDS } from '../../model/pattern/touch'
import type { Instruments } from '../../model/sound/instruments'
import { between, fitToRange, type Range } from '../../util/range'
import { isIndirect, RANK, type Control, type Layer, type Performer, type SendValue } from './control'
import { LayerStack } from './layer-stack'

/** What a knob needs of the router. */
export interface KnobSocket {
  readonly send: SendValue
  instruments(): Instruments
  /** Where it stands until it is first moved, if anyone knows. */
  stored(): number | undefined
  /** A hand, a loop or a layer may have taken it or left it, with no change of value. */
  changedHands?(): void
}

/** A control that one performer has at a time: a hand before anything else, then the highest rank. Layers add to that. */
export class Knob implements Control {
  value: number | undefined
  touchedSince: number | null = null
  /** It has had a layer, so its centre is worth keeping. */
  wasLayered = false
  /** Nobody knew its centre, so its layers gave it one. */
  isCentreAssumed = false
  readonly placed: (number | undefined)[] = [undefined, undefined]

  private readonly claims = new Map<Performer, number>()
  private readonly layers: LayerStack
  private heard: number | undefined
  /** Where a scene or a macro wanted it while a loop had it. It goes there when the loops end. */
  private beneath: number | undefined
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
    private readonly socket: KnobSocket,
  ) {
    this.layers = new LayerStack(clock, (by, isAnother) => this.followLayers(by, isAnother))
  }

  get distance(): number {
    return this.layers.distance
  }

  /** The loop, slide, macro or scene that has it. Undefined under a hand. */
  get driver(): Performer | undefined {
    return this.touchedSince === null ? this.owner() : undefined
  }

  get isLooped(): boolean {
    return this.claims.size > 0
  }

  get isLayered(): boolean {
    return !this.layers.isEmpty
  }

  get isMoving(): boolean {
    return this.touchedSince !== null || this.claims.size > 0 || this.glideTimer !== null || this.isLayered
  }

  drive(performer: Performer, value: number, restored: boolean): void {
    const isNew = !this.claims.has(performer)
    this.claims.set(performer, value)
    if (isNew && performer.yields && performer.rank >= RANK.scene) this.takeOver(performer)
    // A loop that has just begun is heard as it was recorded, not on the way from somewhere else.
    if (isNew && this.owner() === performer) {
      this.stopGliding()
      const start = this.value ?? this.socket.stored()
      if (start !== undefined && this.touchedSince === null && this.isSoft(performer)) this.glide(start)
    }
    if (this.touchedSince !== null || this.glideTimer || this.owner() !== performer) return
    // Hardware may have changed its preset since, so a loop that begins sets its controls in any case.
    const mayHaveChanged = isNew && this.target.kind !== 'channel' && restValue(this.target) === undefined
    // Some synthesisers cut out whenever they are sent a program, even the one that they have.
    const repeats = isProgramPart(this.target)
      ? mayHaveChanged && !isIndirect(performer)
      : mayHaveChanged || !restored
    if (repeats || this.differs(value)) this.send(performer, value)
    else if (isNew) this.socket.changedHands?.()
  }

  addLayer(performer: Performer, layer: Layer): void {
    this.layers.put(performer, layer, this.isSoft(performer))
  }

  removeLayer(performer: Performer, layer: Layer): void {
    this.layers.remove(performer, layer, this.isSoft(performer))
  }

  invalidate(): void {
    this.isStale = true
  }

  set(performer: Performer, value: number): void {
    this.place(value, true)
    if (this.touchedSince === null || this.claims.size === 0) this.send(performer, value)
  }

  /** Like `set`, but a loop keeps its knob: one that waits for a note might never take it back. */
  recall(performer: Performer, value: number): void {
    this.place(value, true)
    const owner = this.owner()
    if (!owner) this.send(performer, value)
    else if (this.touchedSince === null) this.send(owner, this.claims.get(owner)!)
  }

  touch(performer: Performer, value: number, held: boolean): void {
    this.place(value, this.touchedSince === null)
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
    const [owner, wanted] = [this.owner(), this.claims.get(performer)]
    const wasOwner = owner === performer
    this.claims.delete(performer)
    if (isIndirect(performer) && wanted === undefined) return
    if (isIndirect(performer) && !wasOwner && !owner!.yields) this.beneath = wanted
    const wasLast = this.lastSetBy === performer
    if (wasLast && performer.from === 'input' && !isIndirect(performer)) this.endTouch()
    if (this.touchedSince === null && (wasOwner || wasLast)) this.handOver(performer, home)
    this.socket.changedHands?.()
  }

  endTouch(): void {
    this.restTimer?.cancel()
    this.restTimer = this.touchedSince = null
    this.held = false
    this.socket.changedHands?.()
  }

  discard(): void {
    this.endTouch()
    this.stopGliding()
    this.layers.discard()
  }

  letGo(): void {
    if (this.touchedSince === null) return
    this.endTouch()
    if (this.claims.size > 0) this.glide()
  }

  /** A hand or a single value ends what a scene or a macro was doing. `isAnew` is false in the midst of a turn. */
  private place(value: number, isAnew: boolean): void {
    if (isAnew) this.placed[1] = this.placed[0] ?? this.value ?? this.socket.stored()
    this.placed[0] = value
    this.displace()
  }

  /** A hand that is still turning keeps the control from a scene, and one that holds it from a macro too. */
  private takeOver(performer: Performer): void {
    this.displace(performer)
    const isTurning = this.clock.now < this.lastTouched + REST_SECONDS
    const isKept = this.held || (isTurning && performer.rank === RANK.scene)
    if (!isKept && this.owner() === performer) this.endTouch()
  }

  private displace(by?: Performer): void {
    this.beneath = undefined
    for (const performer of this.claims.keys()) {
      if (!performer.yields || performer === by) continue
      this.claims.delete(performer)
      performer.displaced?.()
    }
    if (this.claims.size === 0) this.stopGliding()
  }

  private handOver(from: Performer, ownHome: number | undefined): void {
    this.stopGliding()
    if (this.claims.size > 0) return this.glide(this.value ?? this.socket.stored())
    const rest = isIndirect(from) ? undefined : restValue(this.target)
    const home = this.beneath ?? ownHome
    this.beneath = undefined
    if (rest !== undefined && rest !== (this.value ?? rest)) this.send(from, rest)
    else if (home !== undefined) this.goHome(from, home)
  }

  private followLayers(performer: Performer, isAnother: boolean): void {
    this.wasLayered = true
    this.value ??= this.socket.stored() ?? restValue(this.target)
    this.isCentreAssumed ||= this.value === undefined
    if (this.isCentreAssumed) this.value = this.layers.zero ?? this.value
    if (isAnother || withLayers(this.range, this.value!, this.distance) !== this.heard) this.sound(performer)
    this.socket.changedHands?.()
  }

  /** Whether what the performer does now is to be glided to. */
  private isSoft({ softUntil = -Infinity }: Performer): boolean {
    if (this.clock.now >= softUntil || restValue(this.target) !== undefined) return false
    return isContinuous(this.target, this.socket.instruments())
  }

  /** A step later, so that a loop that is only starting afresh claims the control first. */
  private goHome(from: Performer, home: number): void {
    const value = fitToRange(this.range, home)
    if (this.isSoft(from)) return this.glide(this.value, { by: from, value })
    this.glideTimer = this.clock.at(this.clock.now + STEP_SECONDS, () => {
      this.glideTimer = null
      if (value !== this.value) this.send(from, value)
      this.socket.changedHands?.()
    })
  }

  private checkRest(): void {
    const restsAt = this.lastTouched + REST_SECONDS
    this.restTimer = null
    if (this.held || this.isKept) return
    if (restsAt > this.clock.now) this.restTimer = this.clock.at(restsAt, () => this.checkRest())
    else this.letGo()
  }

  /** Towards `home`, or else the owner's value, which moves on meanwhile. */
  private glide(start = this.value, home?: { by: Performer; value: number }, step = 1): void {
    this.glideTimer = this.clock.at(this.clock.now + STEP_SECONDS, () => {
      const owner = home?.by ?? this.owner()!
      const goal = home?.value ?? this.claims.get(owner)!
      const progress = (step * STEP_SECONDS) / GLIDE_SECONDS
      const arrives =
        progress >= 1 || start === undefined || !isContinuous(this.target, this.socket.instruments())
      this.glideTimer = null
      if (!arrives) this.glide(start, home, step + 1)
      const value = arrives ? goal : between(this.range, start, goal, progress)
      if (this.differs(value)) this.send(owner, value)
      this.socket.changedHands?.()
    })
  }

  private differs(value: number): boolean {
    return this.isStale || value !== (this.value ?? restValue(this.target))
  }

  private get range(): Range | undefined {
    return targetRange(this.target, this.socket.instruments())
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
    this.isCentreAssumed = false
    this.lastSetBy = performer
    this.sound(performer)
  }

  private sound(performer: Performer): void {
    this.isStale = false
    this.heard = this.distance === 0 ? this.value! : withLayers(this.range, this.value!, this.distance)
    this.socket.send(performer, this.heard)
  }
}
