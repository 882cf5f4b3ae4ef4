import type { InputHistory } from './capture/input-history'
import type { HandInput } from '../model/contract/context'
import type { ControlGesture, KeyGesture } from '../model/pattern/gesture'
import { restValue, targetKey, targetRange } from '../model/pattern/target'
import type { SlotBank } from './slots/bank'
import { DirectPerformer } from './router/direct-performer'
import type { Slides } from './router/slides'
import type { Router } from './router/router'
import { fitToRange } from '../util/range'

interface Hand {
  readonly performer: DirectPerformer
  /** For each control that is pressed, bent or held, the gesture that would let it go. */
  readonly lettingGo: Map<string, ControlGesture>
}

/** Live playing: sounds it through the monitoring slot, and offers it to the slots and to capture. */
export class Hands implements HandInput {
  private readonly hands = new Map<string, Hand>()
  private movedChannels = new Map<string, number>()

  constructor(
    private readonly router: Router,
    private readonly bank: SlotBank,
    private readonly slides: Slides,
    private readonly history: InputHistory,
  ) {}

  play(name: string, gesture: KeyGesture | ControlGesture, time: number): void {
    let hand = this.hands.get(name)
    if (!hand)
      this.hands.set(
        name,
        (hand = { performer: new DirectPerformer(this.router, 'input'), lettingGo: new Map() }),
      )
    if (gesture.type === 'control') return this.turn(hand, gesture, time)
    // A key cannot go down twice, so its release was lost. Left open, the first note would fill the take.
    if (gesture.type === 'noteOn' && hand.performer.holds(gesture))
      this.play(name, { ...gesture, type: 'noteOff', velocity: 0 }, time)
    hand.performer.key(this.bank.monitor().route, gesture)
    this.history.add(gesture, time, undefined)
    this.bank.hearHand(gesture, time)
  }

  release(name?: string): void {
    const { now } = this.router.clock
    for (const [each, { performer, lettingGo }] of this.hands) {
      if (name !== undefined && each !== name) continue
      // Played as gestures, so that a take hears them too.
      for (const note of performer.heldNotes())
        this.play(each, { ...note, type: 'noteOff', velocity: 0 }, now)
      for (const gesture of [...lettingGo.values()]) this.play(each, gesture, now)
      performer.releaseAll()
      this.hands.delete(each)
    }
  }

  endTouches(): void {
    for (const { performer } of this.hands.values()) performer.endTouches()
  }

  /** The channels that a hand has moved since the last call. */
  takeMovedChannels(): Map<string, number> {
    const moved = this.movedChannels
    if (moved.size > 0) this.movedChannels = new Map()
    return moved
  }

  private turn(
    { performer, lettingGo }: Hand,
    { target, value: given, held = false }: ControlGesture,
    time: number,
  ): void {
    if (target.kind === 'field') return
    const range = targetRange(target)
    const value = range ? fitToRange(range, given) : given
    const gesture = { type: 'control', target, value, held } as const
    const control = performer.control(this.bank.monitor().route, target)
    // Recorded before it sounds, because a new lane starts from the value that the control had.
    this.history.add(gesture, time, this.router.valueOf(target))
    this.bank.hearHand(gesture, time)
    control.touch(performer, value, held)
    if (target.kind === 'channel') {
      this.slides.end(target.name)
      this.movedChannels.set(target.name, value)
    }
    const rest = restValue(target) ?? value
    if (held || value !== rest) lettingGo.set(targetKey(target), { type: 'control', target, value: rest })
    else if (lettingGo.size > 0) lettingGo.delete(targetKey(target))
  }
}
