import { CC, RPN } from '../../model/midi/message'
import { isProgramPart } from '../../model/pattern/groups'
import { targetKey, type MidiControl } from '../../model/pattern/target'
import type { Controller } from '../../model/set/set'
import type { InstrumentId, InstrumentSettings } from '../../model/sound/instruments'

const CONTROLLERS: readonly number[] = [
  CC.modulation,
  CC.volume,
  CC.pan,
  CC.expression,
  CC.resonance,
  CC.brightness,
]
const REGISTERED_PARAMETERS: readonly number[] = [RPN.bendRange, RPN.mpeConfiguration]

/**
 * Where the instruments' MIDI controls were left. A hardware synthesiser keeps its own; these would be lost
 * when the set is closed or exported, so the set holds them.
 */
export class InstrumentMemory {
  private readonly values = new Map<string, Controller>()
  private readonly ofRemoved = new WeakMap<InstrumentSettings, readonly Controller[]>()
  private unsent: readonly Controller[] = []
  private hasChanged = false

  reset(controllers: readonly Controller[]): void {
    this.values.clear()
    for (const controller of controllers) this.values.set(keyOf(controller), controller)
    this.unsent = controllers
    this.hasChanged = false
  }

  /** For one that is being removed. Undo brings back the very same settings, and then these too. */
  putAway(instrument: InstrumentSettings): void {
    const own = [...this.values.values()].filter((controller) => controller.instrument === instrument.id)
    for (const controller of own) this.values.delete(keyOf(controller))
    this.takeUnsent(instrument.id)
    this.ofRemoved.set(instrument, own)
    this.hasChanged ||= own.length > 0
  }

  bringBack(instrument: InstrumentSettings): void {
    const own = this.ofRemoved.get(instrument) ?? []
    for (const controller of own) this.values.set(keyOf(controller), controller)
    this.unsent = [...this.unsent, ...own]
    this.hasChanged ||= own.length > 0
  }

  forgetPrograms(instrument: InstrumentId): void {
    const isChange = (controller: Controller): boolean =>
      controller.instrument === instrument && isProgramPart(controller.target)
    for (const controller of [...this.values.values()].filter(isChange))
      this.hasChanged = this.values.delete(keyOf(controller))
    this.unsent = this.unsent.filter((controller) => !isChange(controller))
  }

  remember(instrument: InstrumentSettings | undefined, target: MidiControl, value: number): void {
    if (!instrument || !isKept(instrument, target)) return
    const controller = { instrument: instrument.id, target, value }
    // Even the same program must come after the bank that it was chosen in.
    if (target.kind !== 'program' && this.values.get(keyOf(controller))?.value === value) return
    this.values.delete(keyOf(controller))
    this.values.set(keyOf(controller), controller)
    this.hasChanged = true
  }

  /** Those of the set that an instrument has not been sent yet. It is sent them before anything else. */
  takeUnsent(instrument: InstrumentId): readonly Controller[] {
    const { unsent } = this
    if (unsent.length === 0) return unsent
    this.unsent = unsent.filter((controller) => controller.instrument !== instrument)
    return unsent.filter((controller) => controller.instrument === instrument)
  }

  /** All of them, if any has changed since the last call. */
  takeChanged(): Controller[] | undefined {
    const { hasChanged } = this
    this.hasChanged = false
    return hasChanged ? [...this.values.values()] : undefined
  }
}

function keyOf({ instrument, target }: Controller): string {
  return `${instrument} ${targetKey(target)}`
}

function isKept({ type }: InstrumentSettings, target: MidiControl): boolean {
  if (isProgramPart(target)) return type === 'soundFont'
  if (target.kind === 'cc') return CONTROLLERS.includes(target.number)
  return (target.kind === 'rpn' || target.kind === 'rpnFine') && REGISTERED_PARAMETERS.includes(target.number)
}
