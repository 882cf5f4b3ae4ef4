import type { InputHistory } from './capture/input-history'
import type { HandInput, Origin } from '../model/contract/context'
import type { ControlGesture, KeyGesture } from '../model/pattern/gesture'
import {
  isMidiControl,
  isPedal,
  restValue,
  targetKey,
  targetRange,
  type ControlTarget,
  type MidiControl,
} from '../model/pattern/target'
import { sysExGesture } from '../model/pattern/sysex'
import type { Destination } from '../model/destination'
import { CC } from '../model/midi/message'
import type { KeepTurning } from './turning/keep-turning'
import type { HandChanges } from './scenes/hand-changes'
import type { Macros } from './macros/macros'
import type { SlotBank } from './slots/bank'
import { DirectPerformer } from './router/direct-performer'
import type { Slides } from './router/slides'
import type { Route } from './router/route'
import type { Router } from './router/router'
import { fitToRange } from '../util/range'
import { originOf, WINDOW_HAND } from './slots/inputs'
import type { Slot } from './slots/slot'
import { transposeOfKey } from './slots/transposer'

interface Hand {
  readonly performer: DirectPerformer
  /** For each control that is pressed, bent or held, the gesture that would let it go. */
  readonly releases: Map<string, ControlGesture>
  /** The pedals, bends and pressures that it holds away from rest. */
  readonly pressed: Map<string, Pressed>
}

interface Pressed {
  readonly receiver: string
  readonly target: ControlTarget
  readonly value: number
}

/** Owns what each device holds. It sounds live playing through the monitoring slot, and offers it to the slots and to capture. */
export class Hands implements HandInput {
  private readonly hands = new Map<string, Hand>()
  private movedMidi = false
  private movedChannels = new Map<string, number>()

  constructor(
    private readonly router: Router,
    private readonly bank: SlotBank,
    private readonly slides: Slides,
    private readonly history: InputHistory,
    private readonly keepTurning: KeepTurning,
    private readonly handChanges: HandChanges,
    private readonly macros: Macros,
  ) {}

  play(name: string, gesture: KeyGesture | ControlGesture, time: number, midiChannel?: number): void {
    const hand = this.hands.get(name) ?? this.addHand(name)
    const origin = midiChannel ? { hand: name, midiChannel } : originOf(name, gesture)
    const isPassedOn = !midiChannel && name !== WINDOW_HAND
    if (gesture.type === 'control') return this.turn(origin, hand, gesture, time, isPassedOn)
    // A key cannot go down twice, so its release was lost. Left open, the first note would fill the take.
    if (gesture.type === 'noteOn' && hand.performer.holds(gesture))
      this.play(name, { ...gesture, type: 'noteOff', velocity: 0 }, time)
    const monitor = this.bank.monitor(origin, gesture, time)
    if (!monitor && !hand.performer.holds(gesture)) return
    if (monitor && gesture.type === 'noteOn' && isTransposedByKeys(monitor))
      return monitor.update({ transpose: transposeOfKey(gesture.pitch) })
    if (monitor && gesture.type === 'noteOn') monitor.environment.triggers.handBegins(monitor, gesture.pitch)
    hand.performer.key((monitor ?? this.bank.slot()).route, gesture)
    this.history.add(gesture, time, undefined, name)
    this.bank.recordHand(origin, gesture, time)
  }

  playSysEx(hand: string, bytes: readonly number[], time: number): void {
    const gesture = sysExGesture(bytes)
    const monitor = this.bank.monitor({ hand }, gesture, time)
    if (!monitor) return
    this.bank.recordHand({ hand }, gesture, time)
    this.router.sendSysEx('input', monitor.route, bytes)
  }

  destinationOf(hand: string, midiChannel: number): Destination | undefined {
    return this.bank.monitor({ hand, midiChannel })?.settings.destination
  }

  valueOf(origin: Origin, target: MidiControl): number | undefined {
    return this.router.valueOn((this.bank.monitor(origin) ?? this.bank.slot()).route, target)
  }

  /** Lets go of the knobs that a pointer holds, since they are about to turn something else. */
  letGoOfKnobs(): void {
    for (const gesture of [...(this.hands.get(WINDOW_HAND)?.releases.values() ?? [])])
      this.play(WINDOW_HAND, gesture, this.router.clock.now)
  }

  release(name?: string): void {
    const { now } = this.router.clock
    for (const [each, { performer, releases }] of this.hands) {
      if (name !== undefined && each !== name) continue
      // Played as gestures, so that a take hears them too.
      for (const note of performer.heldNotes())
        this.play(each, { ...note, type: 'noteOff', velocity: 0 }, now)
      for (const gesture of [...releases.values()]) this.play(each, gesture, now)
      performer.releaseAll()
      this.hands.delete(each)
    }
  }

  endTouches(): void {
    for (const { performer } of this.hands.values()) performer.endTouches()
  }

  /** A pedal, bend or pressure starts from where a hand holds it, since what one loop does is no part of another's take. */
  startingValue(route: Route, target: ControlTarget): number | undefined {
    const rest = restValue(target)
    if (rest === undefined) return this.router.valueOn(route, target)
    return (
      this.pressedOn(route).find((pressed) => targetKey(pressed.target) === targetKey(target))?.value ?? rest
    )
  }

  heldPedals(route: Route): ControlTarget[] {
    return this.pressedOn(route)
      .map(({ target }) => target)
      .filter(isPedal)
  }

  /** The channels that a hand has moved since the last call. */
  takeMovedChannels(): Map<string, number> {
    const moved = this.movedChannels
    if (moved.size > 0) this.movedChannels = new Map()
    return moved
  }

  /** Whether a hand has moved a MIDI control since the last call. */
  takeMovedMidi(): boolean {
    const { movedMidi } = this
    this.movedMidi = false
    return movedMidi
  }

  private addHand(name: string): Hand {
    const performer = new DirectPerformer(this.router, 'input')
    const hand: Hand = { performer, releases: new Map(), pressed: new Map() }
    this.hands.set(name, hand)
    return hand
  }

  private pressedOn({ receiver }: Route): Pressed[] {
    return [...this.hands.values()].flatMap(({ pressed }) =>
      [...pressed.values()].filter((each) => each.receiver === receiver),
    )
  }

  private turn(
    origin: Origin,
    { performer, releases, pressed }: Hand,
    { target, value: given, held = false }: ControlGesture,
    time: number,
    isPassedOn: boolean,
  ): void {
    if (target.kind === 'field') return
    const value = fitToRange(targetRange(target, this.router.declared), given)
    const gesture = { type: 'control', target, value, held } as const
    // A parameter or a named port is the same for every slot, so its knob works even if none listens to that device.
    const needsSlot = isMidiControl(target) && target.port === undefined
    const monitor = this.bank.monitor(origin, gesture, time) ?? (needsSlot ? undefined : this.bank.slot())
    // A pedal that went down while a slot listened still has to come up.
    if (!monitor) {
      for (const held of [releases, pressed]) held.delete(targetKey(target))
      return performer.letGoOf(target)
    }
    const { route } = monitor
    const control = performer.control(route, target)
    if (origin.hand !== WINDOW_HAND && this.keepTurning.isFlicker(control, gesture)) return
    // Recorded before it sounds, because a new lane starts from the value that the control had.
    const before = this.startingValue(route, target)
    const isLearned = this.macros.hear(route, target, value, before)
    if (!isLearned) this.history.add(gesture, time, before, origin.hand)
    const isTaken = isLearned || this.bank.recordHand(origin, gesture, time)
    if (isPassedOn) control.touch(performer, value, held)
    else this.router.touchPastThru(control, performer, gesture)
    this.keepTurning.inHand.touch(route, target)
    const isStored = !isTaken && this.handChanges.hearTurn(route.to, target, value, before)
    if (isTaken || isStored) this.keepTurning.forget(control)
    else if (!shapesHeldNote(performer, target))
      this.keepTurning.hear(monitor, control, gesture, time, before)
    if (target.kind === 'channel') {
      this.slides.end(target.name)
      this.movedChannels.set(target.name, value)
    } else this.movedMidi = true
    const rest = restValue(target) ?? value
    if (value !== rest) pressed.set(targetKey(target), { receiver: route.receiver, target, value })
    else if (pressed.size > 0) pressed.delete(targetKey(target))
    if (held || value !== rest) releases.set(targetKey(target), { type: 'control', target, value: rest })
    else if (releases.size > 0) releases.delete(targetKey(target))
  }
}

function isTransposedByKeys({ listening, settings }: Slot): boolean {
  return !listening && settings.keysTranspose && settings.pattern !== null
}

/** Breath, and in MPE a note's slide, belong to the note that is down on their channel. */
function shapesHeldNote(performer: DirectPerformer, target: ControlTarget): boolean {
  if (target.kind !== 'cc' || target.port !== undefined) return false
  const { number, midiChannel } = target
  const isExpression = number === CC.breath || (number === CC.brightness && midiChannel > 1)
  return isExpression && performer.heldNotes().some((note) => note.midiChannel === midiChannel)
}
