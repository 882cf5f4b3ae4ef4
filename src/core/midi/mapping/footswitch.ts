import type { Timer } from '../../time/timer-queue'
import type { EngineContext } from '../../model/contract/context'
import type { SlotPhase } from '../../model/contract/state'
import { perform, type Button } from './button'

const DOUBLE_TAP_SECONDS = 0.35
const HOLD_SECONDS = 1

/**
 * One switch for a whole slot, as on a looper pedal. A tap records, plays, overdubs and plays again; two taps stop; a
 * hold undoes, or clears a slot that was stopped. Every press acts at once, since it marks a moment in the music.
 */
export class Footswitch implements Button {
  private lastPress = -Infinity
  private taps = 0
  private hold: Timer | undefined

  constructor(
    private readonly context: EngineContext,
    private readonly slotNumber: () => number,
  ) {}

  press(): void {
    const { context } = this
    const { now } = context.clock
    const slot = this.slotNumber()
    const { phase } = context.slot(slot).status
    this.taps = now - this.lastPress <= DOUBLE_TAP_SECONDS ? this.taps + 1 : 1
    this.lastPress = now
    const onHold = this.holdAction(slot, phase)
    if (this.taps === 1) this.advance(slot, phase)
    else perform(context, { type: this.taps === 3 ? 'slot.clear' : 'slot.stop', slot })
    if (onHold) this.hold = context.clock.at(now + HOLD_SECONDS, onHold)
  }

  release(): void {
    this.hold?.cancel()
  }

  private advance(slot: number, phase: SlotPhase): void {
    if (phase === 'playing' || phase === 'overdubbing') perform(this.context, { type: 'slot.overdub', slot })
    else if (phase === 'stopping') perform(this.context, { type: 'slot.play', slot })
    else perform(this.context, { type: 'slot.cycle', slot })
  }

  /** What a hold will do. Nothing when the press begins or ends a take: a foot left on the switch would erase it. */
  private holdAction(slot: number, phase: SlotPhase): (() => void) | undefined {
    const { context } = this
    if (this.taps > 1 || phase === 'stopped' || phase === 'ready') {
      return () => perform(context, { type: 'slot.clear', slot })
    }
    if (phase === 'overdubbing') return () => perform(context, { type: 'undo', slot })
    if (phase !== 'playing') return undefined
    const { pattern } = context.slot(slot)
    return () => {
      // The press began an overdub. If that recorded anything, it needs an undo of its own before the one that is meant.
      perform(context, { type: 'slot.overdub', slot, on: false })
      if (context.slot(slot).pattern !== pattern) perform(context, { type: 'undo', slot })
      perform(context, { type: 'undo', slot })
    }
  }
}
