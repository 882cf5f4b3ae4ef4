import type { EngineContext } from '../../model/contract/context'
import type { EngineEvent } from '../../model/events/events'
import { restValue, targetKey } from '../../model/pattern/target'
import type { MappingTarget } from '../../model/set/mapping'
import { MidiDecoder } from '../../model/midi/decode'
import { perform } from './action'

/** Within this many octaves of 1×, 2×, ½× and so on, a speed knob settles there: its steps would miss them. */
const SPEED_DETENT = 0.03
/** Moves of a speed knob with no longer pause than this are one step to undo. */
const ONE_MOVE_SECONDS = 1

/** Reads and sets the targets that have a value. */
export class TargetValues {
  /** The engine does not lend the values of MIDI controls, so they are read from its events while any is mapped. */
  followsMidi = false
  private readonly midiValues = new Map<string, number>()
  private readonly decoder = new MidiDecoder()
  private speedMove = { id: 0, time: -Infinity }

  constructor(private readonly context: EngineContext) {}

  observe(event: EngineEvent): void {
    if (!this.followsMidi || event.type !== 'midi') return
    for (const gesture of this.decoder.decode(event.bytes)) {
      if (gesture.type === 'control') this.midiValues.set(targetKey(gesture.target), gesture.value)
    }
  }

  get(target: MappingTarget): number {
    const { context } = this
    switch (target.kind) {
      case 'channel':
        return context.channelValue(target.name)
      case 'midi':
        return this.midiValues.get(targetKey(target.control)) ?? restValue(target.control) ?? 0
      case 'slot':
        return context.slot(target.slot ?? context.set.selectedSlot).settings.speed
      default:
        return context.clock.tempo
    }
  }

  set(target: MappingTarget, value: number, hand: string, time: number): void {
    const { context } = this
    switch (target.kind) {
      case 'channel':
        return context.hands.play(hand, { type: 'control', target, value }, time)
      case 'midi':
        this.midiValues.set(targetKey(target.control), value)
        return context.hands.play(hand, { type: 'control', target: target.control, value }, time)
      case 'slot':
        return this.setSpeed(target.slot ?? undefined, value, time)
      default:
        return perform(context, { type: 'transport.tempo', bpm: Math.round(value * 100) / 100 })
    }
  }

  private setSpeed(slot: number | undefined, value: number, time: number): void {
    const octaves = Math.log2(value)
    const speed = Math.abs(octaves - Math.round(octaves)) < SPEED_DETENT ? 2 ** Math.round(octaves) : value
    const { id, time: lastTime } = this.speedMove
    this.speedMove = { id: time - lastTime > ONE_MOVE_SECONDS ? id + 1 : id, time }
    perform(this.context, {
      type: 'slot.update',
      slot,
      settings: { speed },
      gesture: `speed knob ${this.speedMove.id}`,
    })
  }
}
