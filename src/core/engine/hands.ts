import type { InputHistory } from '../capture/input-history'
import type { HandInput } from '../contract/context'
import type { ControlGesture, KeyGesture } from '../pattern/gesture'
import { restValue, targetKey, targetRange } from '../pattern/target'
import type { SlotBank } from '../slots/bank'
import { Presence } from '../stage/presence'
import type { Slides } from '../stage/slides'
import type { Stage } from '../stage/stage'
import { fitToRange } from '../util/range'

interface Hand {
  readonly presence: Presence
  /** For each control that is pressed, bent or held, the gesture that would let it go. */
  readonly lettingGo: Map<string, ControlGesture>
}

/** Live playing: sounds it through the monitoring slot, and offers it to the slots and to capture. */
export class Hands implements HandInput {
  private readonly hands = new Map<string, Hand>()
  private movedChannels = new Map<string, number>()

  constructor(
    private readonly stage: Stage,
    private readonly bank: SlotBank,
    private readonly slides: Slides,
    private readonly history: InputHistory,
  ) {}

  play(name: string, gesture: KeyGesture | ControlGesture, time: number): void {
    let hand = this.hands.get(name)
    if (!hand)
      this.hands.set(name, (hand = { presence: new Presence(this.stage, 'input'), lettingGo: new Map() }))
    if (gesture.type === 'control') return this.turn(hand, gesture, time)
    // A key cannot go down twice, so its release was lost. Left open, the first note would fill the take.
    if (gesture.type === 'noteOn' && hand.presence.holds(gesture))
      this.play(name, { ...gesture, type: 'noteOff', velocity: 0 }, time)
    hand.presence.key(this.bank.monitor().route, gesture)
    this.history.add(gesture, time, undefined)
    this.bank.hearHand(gesture, time)
  }

  release(name?: string): void {
    const { now } = this.stage.clock
    for (const [each, { presence, lettingGo }] of this.hands) {
      if (name !== undefined && each !== name) continue
      // Played as gestures, so that a take hears them too.
      for (const note of presence.heldNotes()) this.play(each, { ...note, type: 'noteOff', velocity: 0 }, now)
      for (const gesture of [...lettingGo.values()]) this.play(each, gesture, now)
      presence.releaseAll()
      this.hands.delete(each)
    }
  }

  endTouches(): void {
    for (const { presence } of this.hands.values()) presence.endTouches()
  }

  /** The channels that a hand has moved since the last call. */
  takeMovedChannels(): Map<string, number> {
    const moved = this.movedChannels
    if (moved.size > 0) this.movedChannels = new Map()
    return moved
  }

  private turn(
    { presence, lettingGo }: Hand,
    { target, value: given, held = false }: ControlGesture,
    time: number,
  ): void {
    if (target.kind === 'field') return
    const range = targetRange(target)
    const value = range ? fitToRange(range, given) : given
    const gesture = { type: 'control', target, value, held } as const
    const control = presence.control(this.bank.monitor().route, target)
    // Recorded before it sounds, because a new lane starts from the value that the control had.
    this.history.add(gesture, time, this.stage.valueOf(target))
    this.bank.hearHand(gesture, time)
    control.touch(presence, value, held)
    if (target.kind === 'channel') {
      this.slides.end(target.name)
      this.movedChannels.set(target.name, value)
    }
    const rest = restValue(target) ?? value
    if (held || value !== rest) lettingGo.set(targetKey(target), { type: 'control', target, value: rest })
    else if (lettingGo.size > 0) lettingGo.delete(targetKey(target))
  }
}
