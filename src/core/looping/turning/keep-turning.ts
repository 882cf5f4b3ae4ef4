import type { ControlGesture } from '../../model/pattern/gesture'
import { isContinuous, restValue } from '../../model/pattern/target'
import { REST_SECONDS, STEP_SECONDS } from '../../model/pattern/touch'
import type { Timer } from '../../time/timer-queue'
import { UserError } from '../../util/user-error'
import type { Control } from '../router/control'
import type { SlotBank } from '../slots/bank'
import type { Flicker } from './flicker'
import { KnobLoops } from './knob-loops'
import { Movement } from './movement'
import type { Slot, SlotEnvironment } from '../slots/slot'

/** Just before the router would hand the knob back to the loop that is about to be replaced. */
const LET_GO_SECONDS = REST_SECONDS - STEP_SECONDS
/** A stream that never rests, such as an LFO's, is no hand. It is forgotten after this many values. */
const MOST_MOVES = 60_000

interface Turn {
  readonly movement: Movement
  /** The slot through which it is heard. */
  readonly monitor: Slot
  /** A pointer says when it lets go, so there is no need to wait for a rest. */
  byPointer?: boolean
  timer?: Timer
}

/** Owns the movements that hands are making while Keep turning is on. When one ends it loops; a nudge stops the knob's loop. */
export class KeepTurning {
  private readonly turns = new Map<Control, Turn>()
  /** For each knob whose movement loops, where the hand left it. */
  private readonly leftAt = new Map<Control, Flicker>()
  private readonly loops: KnobLoops

  constructor(
    private readonly bank: SlotBank,
    private readonly environment: SlotEnvironment,
  ) {
    const { clock } = environment
    this.loops = new KnobLoops(bank, environment)
    clock.stopped.listen(() => this.forget())
    clock.jumped.listen((fromBeat) => {
      for (const { movement } of new Set(this.turns.values()))
        for (const { moves } of movement.streams) for (const move of moves) move.beat += clock.beat - fromBeat
    })
  }

  get isOn(): boolean {
    return this.environment.store.set.keepTurning
  }

  /** Whether a value is no more than a step from where a looping knob was left. It must not stop the loop. */
  isFlicker(control: Control, { target, value }: ControlGesture): boolean {
    const isFlicker = this.isOn && this.leftAt.get(control)?.couldGive(target, value) === true
    if (!isFlicker) this.leftAt.delete(control)
    return isFlicker
  }

  /** Takes a value that a hand has just given a control. Wheels that spring back, pedals and switches do not loop. */
  hear(monitor: Slot, control: Control, { target, value, held = false }: ControlGesture, time: number): void {
    if (!isContinuous(target) || restValue(target) !== undefined || this.isAfterStop) return
    const { clock } = this.environment
    const turn = this.turns.get(control) ??
      [...this.turns.values()].find(({ movement }) => movement.pairsWith(target, time)) ?? {
        movement: new Movement(),
        monitor,
      }
    const { movement } = turn
    turn.byPointer ||= held
    this.turns.set(control, turn)
    this.leftAt.delete(control)
    if (!movement.add(target, control, { time, beat: clock.beatAt(time), value })) return
    movement.held = held
    turn.timer?.cancel()
    if (movement.streams[0]!.moves.length > MOST_MOVES) return this.remove(turn)
    // On a timer even for a pointer's release, which may come in the midst of a change to the set.
    if (!held) turn.timer = clock.at(clock.now + (turn.byPointer ? 0 : LET_GO_SECONDS), () => this.end(turn))
  }

  /** Ends every movement now, as if the hands had let go. */
  finish(): void {
    for (const turn of new Set(this.turns.values())) this.end(turn)
  }

  /** Drops the movement on one control, or all of them. */
  forget(control?: Control): void {
    for (const [each, turn] of this.turns) if (!control || each === control) this.remove(turn)
    if (!control) this.leftAt.clear()
  }

  /** After Stop a knob only moves: it must neither set the whole set going again nor stop a loop unheard. */
  private get isAfterStop(): boolean {
    const { clock, store } = this.environment
    return (
      !clock.running && (this.bank.all.some(({ settings }) => settings.playing) || !!store.set.script.trim())
    )
  }

  private end(turn: Turn): void {
    const { movement, monitor } = turn
    const { clock } = this.environment
    const { isNudge, streams } = movement
    if (this.isAfterStop) return this.remove(turn)
    // First, so that the movement's beats follow the jump, and the click counts as a beat.
    if (!isNudge && !clock.running) clock.start()
    this.remove(turn)
    try {
      if (isNudge) this.loops.stop(movement, monitor)
      else this.loops.loop(movement, monitor)
      if (!isNudge && !turn.byPointer && streams.length === 1)
        this.leftAt.set(streams[0]!.control, movement.flicker)
    } catch (error) {
      if (!(error instanceof UserError)) throw error
      this.environment.notify({ level: 'warning', text: `The knob could not keep turning. ${error.message}` })
    }
    for (const { control } of streams) control.letGo?.()
  }

  private remove({ movement, timer }: Turn): void {
    timer?.cancel()
    for (const { control } of movement.streams) this.turns.delete(control)
  }
}
