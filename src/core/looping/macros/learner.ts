import { findTarget, macroNamed, withTarget } from '../../model/macros/edits'
import { lowByteOf } from '../../model/macros/ramps'
import { isMidiControl, targetKey, targetRange, type ControlTarget } from '../../model/pattern/target'
import { declaredIn } from '../../model/set/declared'
import type { SetStore } from '../../model/set/store'
import { toFraction } from '../../util/range'
import { UserError } from '../../util/user-error'

/** A knob that has moved no further than this, in travel, has only been brushed, or flickers. */
const LEAST_TURN = 1.5 / 127

/** One knob's turn, which is one step to undo. */
interface LearnedTurn {
  readonly from: number
  hasMoved: boolean
}

/** Makes the knobs that are turned the targets of one macro, which stands at 100 meanwhile. */
export class MacroLearner {
  /** By `targetKey`. */
  private readonly turns = new Map<string, LearnedTurn>()

  constructor(
    readonly name: string,
    private readonly store: SetStore,
  ) {}

  /** `target` names its port, if it has one. `before` is where it stood, if anyone knows. Throws if it is refused. */
  hear(target: ControlTarget, value: number, before: number | undefined): void {
    const { set } = this.store
    const turn = this.turns.get(targetKey(target)) ?? { from: before ?? value, hasMoved: false }
    this.turns.set(targetKey(target), turn)
    const range = targetRange(target, declaredIn(set))
    const distance = range ? toFraction(range, value) - toFraction(range, turn.from) : value - turn.from
    // A step of a high byte is no flicker.
    turn.hasMoved ||=
      Math.abs(distance) > LEAST_TURN || (distance !== 0 && lowByteOf(target, set) !== undefined)
    if (!turn.hasMoved) return
    if (isMidiControl(target) && target.port === undefined)
      throw new UserError(
        'A macro moves the knobs of the sound and of hardware. Map this knob to one of those first.',
      )
    const { from, curve } = findTarget(macroNamed(set, this.name), target) ?? { from: turn.from, curve: 0 }
    const { macros } = withTarget(set, this.name, { target, from, to: value, curve })
    this.store.edit('Macro target', { fields: { macros } }, { transaction: turn })
  }
}
