import type { TurningStatus } from '../../model/contract/state'
import type { ControlGesture } from '../../model/pattern/gesture'
import { isContinuous, parameterOf, restValue, type ControlTarget } from '../../model/pattern/target'
import { REST_SECONDS, STEP_SECONDS } from '../../model/pattern/touch'
import type { Timer } from '../../time/timer-queue'
import { UserError } from '../../util/user-error'
import { PRESET } from '../instruments/follow-set'
import type { Control } from '../router/control'
import { arrivalKey } from '../router/route'
import type { SlotBank } from '../slots/bank'
import { hasSomethingToPlay } from '../slots/beat'
import type { Slot, SlotEnvironment } from '../slots/slot'
import { GestureInHand } from './in-hand'
import { KnobLoops, type SlotsThen } from './knob-loops'
import { zeroOf } from './movement-lanes'
import { Movement, type Instant } from './movement'

/** After this rest, a movement that has come back is over. */
const LET_GO_SECONDS = REST_SECONDS - STEP_SECONDS
/** One that has not may rest for 2 s, and a hand that slows down sends its last step a little before that begins. */
const BREATH_SECONDS = 2.1
/** How long a one-way turn then offers Loop that. */
const OFFER_SECONDS = 5
/** A stream that never rests, such as an LFO's, is no hand. It is forgotten after this many values. */
const MOST_MOVES = 60_000

interface Turn {
  readonly movement: Movement
  /** The slot through which it is heard. */
  readonly monitor: Slot
  /** What was playing at the hand's last move. */
  lastMove: SlotsThen
  /** A pointer says when it lets go, so there is no need to wait for a rest. */
  byPointer?: boolean
  timer?: Timer
}

/**
 * Owns the movements that hands are making. One that goes there and back loops. One that goes one way stays, stops the
 * knob's loop, and is on offer for a while. While Loop while held is down, every movement loops.
 */
export class KeepTurning {
  readonly inHand: GestureInHand
  private readonly turns = new Map<Control, Turn>()
  /** One-way turns that can still be looped. One that is only resting is in `turns` as well. */
  private readonly offers = new Set<Turn>()
  /** For each knob that loops, the movement with which the hand left it. */
  private readonly looped = new Map<Control, Movement>()
  private heldSince: Instant | null = null
  private layersNext = false
  private readonly loops: KnobLoops

  constructor(
    bank: SlotBank,
    private readonly environment: SlotEnvironment,
  ) {
    const { clock } = environment
    this.loops = new KnobLoops(bank, environment)
    this.inHand = new GestureInHand(bank, environment.store)
    clock.stopped.listen(() => this.forget())
    clock.jumped.listen((fromBeat) => {
      const beat = clock.beat - fromBeat
      for (const { movement } of this.allTurns) movement.shift({ time: 0, beat })
      if (this.heldSince) this.heldSince.beat += beat
    })
  }

  get status(): TurningStatus {
    const keysOf = (turns: Iterable<Turn>): string[] =>
      [...new Set(turns)].flatMap(({ movement, monitor }) =>
        movement.streams.map(({ target }) => arrivalKey(monitor.route, target)),
      )
    return {
      listening: keysOf(this.turns.values()),
      offered: keysOf(this.offers),
      held: this.heldSince !== null,
      layering: this.layersNext,
      inHand: this.inHand.lane,
    }
  }

  /** Whether a value is no more than a step from where a looping knob was left. It must not stop the loop. */
  isFlicker(control: Control, { value }: ControlGesture): boolean {
    const movement = this.looped.get(control)
    if (movement?.flicker.couldGive(movement.position(control, value))) return true
    for (const stream of movement?.streams ?? []) this.looped.delete(stream.control)
    return false
  }

  /**
   * Takes a value that a hand has just given a control, which stood at `before`. Wheels that spring back, pedals and
   * switches do not loop.
   */
  hear(
    monitor: Slot,
    control: Control,
    gesture: ControlGesture,
    time: number,
    before: number | undefined,
  ): void {
    const { target, value, held = false } = gesture
    const { declared } = this.environment.router
    const isKnob = isContinuous(target, declared) || parameterOf(target, declared)?.param?.type === 'option'
    if (!this.isListening || !isKnob || restValue(target) !== undefined) return
    const { clock } = this.environment
    const known = this.turns.get(control)
    const turn = known ??
      [...this.turns.values()].find(({ movement }) => movement.pairsWith(target, time)) ?? {
        movement: new Movement(this.environment.router.declared),
        monitor,
        lastMove: this.loops.slotsNow,
      }
    const { movement } = turn
    const home = known ? undefined : (this.loops.homeOf(monitor.route, target) ?? before)
    turn.byPointer ||= held
    this.turns.set(control, turn)
    this.looped.delete(control)
    control.keep?.(true)
    const isByHand = movement.add({ target, control, home }, { time, beat: clock.beatAt(time), value })
    if (movement.streams[0]!.moves.length > MOST_MOVES) return this.drop(turn)
    if (!isByHand) return
    movement.held = held
    turn.lastMove = this.loops.slotsNow
    this.offers.delete(turn)
    turn.timer?.cancel()
    if (held || this.heldSince) return
    // On a timer even for a pointer's release, which may come in the midst of a change to the set.
    this.after(turn, turn.byPointer ? 0 : LET_GO_SECONDS, () => this.rest(turn))
  }

  /** Loop while held. Each movement lasts from the press to the release, so two knobs keep together. */
  hold(on = !this.heldSince): void {
    const { clock } = this.environment
    const now = { time: clock.inputTime, beat: clock.beatAt(clock.inputTime) }
    const { heldSince } = this
    if (on === (heldSince !== null)) return
    if (!heldSince) this.finish()
    const turns = [...new Set(this.turns.values())]
    this.heldSince = on ? now : null
    for (const { movement } of turns) if (movement.hasMoved) movement.extend(heldSince!, now)
    for (const turn of turns) {
      if (turn.movement.hasMoved) this.loop(turn)
      else this.drop(turn)
    }
  }

  /** Layer next: the next movement that loops rides on what its knob does. */
  layerNext(on = !this.layersNext): void {
    this.layersNext = on
  }

  /** Loop that: the turn of one control, or else the latest, with any that the other hand made meanwhile. */
  loopThat(target?: ControlTarget): void {
    const isWanted = ({ movement, monitor: { route } }: Turn): boolean =>
      !movement.isNudge &&
      (!target ||
        movement.streams.some((each) => arrivalKey(route, each.target) === arrivalKey(route, target)))
    const turns = [...this.allTurns]
      .filter(isWanted)
      .sort((a, b) => b.movement.last.time - a.movement.last.time)
    if (!turns[0])
      throw new UserError('There is no turn to loop. Turn a knob, and press Loop that straight away.')
    const began = turns[0].movement.first.time
    for (const turn of turns.filter(({ movement }) => movement.last.time >= began)) {
      if (!turn.byPointer) turn.movement.trimFlicker()
      this.loop(turn)
    }
  }

  /** Ends every movement now, as if the hands had let go. */
  finish(): void {
    this.hold(false)
    for (const turn of new Set(this.turns.values())) this.end(turn)
  }

  /** Drops the movement on one control, or all of them. */
  forget(control?: Control): void {
    if (control) return this.dropAllOn(control)
    for (const turn of this.allTurns) this.drop(turn)
    this.looped.clear()
    this.layersNext = false
    this.heldSince = null
  }

  private get allTurns(): Set<Turn> {
    return new Set([...this.turns.values(), ...this.offers])
  }

  /** After Stop a knob only moves: it must neither set the whole set going again nor stop a loop unheard. */
  private get isListening(): boolean {
    const { clock, store } = this.environment
    if (this.heldSince || !(store.set.keepTurning || this.layersNext)) return this.heldSince !== null
    return clock.running || !hasSomethingToPlay(this.environment)
  }

  private isOneWay({ movement }: Turn): boolean {
    return this.environment.store.set.turning.needsReturn && !movement.isNudge && !movement.hasComeBack
  }

  private rest(turn: Turn): void {
    if (turn.byPointer || !this.isOneWay(turn)) return this.end(turn)
    this.offer(turn)
    this.after(turn, BREATH_SECONDS - LET_GO_SECONDS, () => this.end(turn))
  }

  private end(turn: Turn): void {
    const { movement, monitor } = turn
    if (!this.isListening && !movement.isLayer) return this.drop(turn)
    if (!turn.byPointer) movement.trimFlicker()
    const isOneWay = this.isOneWay(turn)
    if (!isOneWay && !movement.isNudge) return this.loop(turn)
    if (!this.layersNext && !movement.isLayer) this.loops.stop(movement, monitor, turn.lastMove)
    this.letGo(turn)
    if (!isOneWay) return
    this.offer(turn)
    this.after(turn, OFFER_SECONDS, () => this.offers.delete(turn))
  }

  private loop(turn: Turn): void {
    const { movement, monitor } = turn
    const { clock } = this.environment
    // First, so that the movement's beats follow the jump, and the click counts as a beat.
    if (!clock.running) clock.start()
    // Also those that the other hand is making.
    if (this.layersNext) for (const each of this.allTurns) each.movement.isLayer = true
    this.layersNext = false
    try {
      this.loops.loop(movement, monitor)
      // From there it plays on as the hand played it.
      for (const stream of movement.isLayer ? movement.streams : [])
        if (!stream.control.isLooped) stream.control.set(PRESET, zeroOf(stream))
      if (!turn.byPointer) for (const { control } of movement.streams) this.looped.set(control, movement)
    } catch (error) {
      if (!(error instanceof UserError)) throw error
      this.environment.notify({ level: 'warning', text: `The knob could not keep turning. ${error.message}` })
    }
    // Also a nudge since, which would stop the new loop.
    for (const { control } of movement.streams) this.dropAllOn(control)
    this.letGo(turn)
  }

  private offer(turn: Turn): void {
    for (const other of this.offers)
      if (other !== turn && isOn(other, turn.movement.streams[0]!.control)) this.drop(other)
    this.offers.add(turn)
  }

  private after(turn: Turn, seconds: number, then: () => void): void {
    const { clock } = this.environment
    turn.timer = clock.at(clock.now + seconds, then)
  }

  private letGo(turn: Turn): void {
    this.drop(turn)
    for (const { control } of turn.movement.streams) control.letGo?.()
  }

  private dropAllOn(control: Control): void {
    if (this.turns.size + this.offers.size === 0) return
    for (const turn of this.allTurns) if (isOn(turn, control)) this.drop(turn)
  }

  private drop(turn: Turn): void {
    turn.timer?.cancel()
    this.offers.delete(turn)
    for (const { control } of turn.movement.streams) {
      if (this.turns.get(control) !== turn) continue
      this.turns.delete(control)
      control.keep?.(false)
    }
  }
}

function isOn({ movement }: Turn, control: Control): boolean {
  return movement.streams.some((stream) => stream.control === control)
}
