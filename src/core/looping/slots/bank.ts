import type { Gesture } from '../../model/pattern/gesture'
import { countSetEvents, type KnobSet } from '../../model/set/set'
import { SLOT_COUNT } from '../../model/set/slot'
import { LIMITS } from '../../util/limits'
import { UserError } from '../../util/user-error'
import type { SlotEnvironment } from './environment'
import { Slot } from './slot'

/** A gesture can leave this many events: its own, and those that join it to the old curve. */
const EVENTS_PER_GESTURE = 12

/** The sixteen slots, kept in step with the set and the transport. */
export class SlotBank {
  readonly all: Slot[]
  /** How many more gestures are sure to fit, before the set has to be counted again. */
  private gesturesThatFit = 0

  constructor(
    private readonly environment: SlotEnvironment,
    private readonly eventLimit: number = LIMITS.events,
  ) {
    const { clock, store } = environment
    this.all = Array.from({ length: SLOT_COUNT }, (_, index) => new Slot(index + 1, environment))
    store.changed.listen((before) => this.follow(before))
    clock.jumped.listen((fromBeat) => this.all.forEach((slot) => slot.onJump(clock.beat - fromBeat)))
    clock.started.listen(() => this.all.forEach((slot) => slot.onTransportStart()))
    clock.stopped.listen(() => this.all.forEach((slot) => slot.onTransportStop()))
    for (const slot of this.all) slot.follow()
  }

  /** The selected one, when no number is given. */
  slot(number = this.environment.store.set.selectedSlot): Slot {
    const slot = this.all[number - 1]
    if (!slot) throw new UserError(`There is no slot ${number}: they go from 1 to ${SLOT_COUNT}.`)
    return slot
  }

  /** The slot whose destination sounds what is played live: one that is recording it, or else the selected one. */
  monitor(): Slot {
    const selected = this.slot()
    return selected.listening ? selected : (this.all.find((slot) => slot.listening) ?? selected)
  }

  /** The first empty slot after the given one, going round. */
  emptyAfter({ number }: Slot): Slot {
    const empty = [...this.all.slice(number), ...this.all.slice(0, number)].find(
      (slot) => slot.status.phase === 'empty',
    )
    if (!empty) throw new UserError('All 16 slots are in use. Clear one first.')
    return empty
  }

  swap(a: Slot, b: Slot): void {
    ;[a.number, b.number] = [b.number, a.number]
    for (const slot of [a, b]) this.all[slot.number - 1] = slot
  }

  hearHand(gesture: Gesture, time: number): void {
    // A release may belong to a take or an overdub that has ended.
    for (const slot of this.all)
      if (gesture.type === 'noteOff' || (slot.listening && this.hasRoom(slot))) slot.watch(gesture, time)
  }

  hearScript(gesture: Gesture): void {
    for (const slot of this.all) {
      if (!slot.withScript && !slot.settings.recordScript) continue
      if (gesture.type === 'noteOff' || (slot.listening && this.hasRoom(slot))) slot.watch(gesture)
    }
  }

  flush(): void {
    for (const slot of this.all) slot.flush()
  }

  private hasRoom(slot: Slot): boolean {
    if (--this.gesturesThatFit >= 0) return true
    const room = (): number =>
      Math.floor((this.eventLimit - countSetEvents(this.environment.store.set)) / EVENTS_PER_GESTURE)
    // Far from the limit, what has not reached the set yet cannot matter.
    if (room() < this.eventLimit / EVENTS_PER_GESTURE / 10) this.flush()
    this.gesturesThatFit = Math.min(room() - 1, 1000)
    if (this.gesturesThatFit >= 0) return true
    slot.take?.cutShort('play')
    slot.setOverdub(false)
    const limit = this.eventLimit.toLocaleString('en-GB')
    this.environment.notify({
      level: 'warning',
      text: `The set has reached its limit of ${limit} events. The recording in slot ${slot.number} was closed and kept.`,
    })
    return false
  }

  private follow(before: KnobSet): void {
    const { slots, midi } = this.environment.store.set
    if (slots === before.slots && midi === before.midi) return
    const affectsAll =
      midi !== before.midi || slots.some((slot, index) => slot.solo !== before.slots[index]!.solo)
    this.all.forEach((slot, index) => (affectsAll || slots[index] !== before.slots[index]) && slot.follow())
  }
}
