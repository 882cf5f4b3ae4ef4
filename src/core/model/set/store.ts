import { LIMITS } from '../../util/limits'
import { Signal } from '../../util/signal'
import { UserError } from '../../util/user-error'
import { countSetEvents, type KnobSet } from './set'
import type { SlotData } from './slot'

const UNDO_STEPS = 200

/** New values for some of a set's fields, and for some fields of some slots, by number. */
interface Change {
  readonly fields?: Partial<Omit<KnobSet, 'slots'>>
  readonly slots?: Readonly<Record<number, Partial<SlotData>>>
}

interface Step {
  readonly label: string
  /** The next edit with the same value joins this step. */
  gesture: unknown
  /** What to apply to take the step, backwards or forwards. */
  change: Change
}

/** Holds the open set and its history. A step keeps only the fields it changed, and those share all their lanes. */
export class SetStore {
  readonly changed = new Signal<[before: KnobSet]>()
  private undoSteps: Step[] = []
  private redoSteps: Step[] = []

  constructor(public set: KnobSet) {}

  get labels(): { undo: string | null; redo: string | null } {
    return { undo: this.undoSteps.at(-1)?.label ?? null, redo: this.redoSteps.at(-1)?.label ?? null }
  }

  open(set: KnobSet): void {
    this.undoSteps = []
    this.redoSteps = []
    this.commit(set)
  }

  /** Changes the set outside the history. */
  update(change: Change): void {
    for (const field of Object.keys(change.fields ?? {})) this.forgetField(field)
    this.commit(applyChange(this.set, change))
  }

  /** Changes the set as a step that can be undone. */
  edit(label: string, change: Change, gesture?: unknown): void {
    const inverse = inverseOf(this.set, change)
    const last = this.undoSteps.at(-1)
    if (gesture !== undefined && last?.gesture === gesture) last.change = mergeChanges(inverse, last.change)
    else this.undoSteps.push({ label, gesture, change: inverse })
    if (this.undoSteps.length > UNDO_STEPS) this.undoSteps.shift()
    this.redoSteps = []
    this.commit(applyChange(this.set, change))
  }

  /** Throws if the change would take the set past its limit. */
  checkRoom(change: Change): void {
    const count = countSetEvents(applyChange(this.set, change))
    if (count <= LIMITS.events || count <= countSetEvents(this.set)) return
    throw new UserError(
      'That would take the set past its limit of 5 million events. Clear a slot or a performance first.',
    )
  }

  /** The slots that the next step in that direction would change. */
  slotsInStep(direction: 'undo' | 'redo'): number[] {
    return Object.keys(this.steps(direction).at(-1)?.change.slots ?? {}).map(Number)
  }

  step(direction: 'undo' | 'redo'): void {
    const step = this.steps(direction).pop()
    if (!step) return
    this.steps(direction === 'undo' ? 'redo' : 'undo').push({
      ...step,
      change: inverseOf(this.set, step.change),
    })
    const last = this.undoSteps.at(-1)
    if (last) last.gesture = undefined
    this.commit(applyChange(this.set, step.change))
  }

  private steps(direction: 'undo' | 'redo'): Step[] {
    return direction === 'undo' ? this.undoSteps : this.redoSteps
  }

  /** Undoing an older edit of a field must not also throw away what has been put there since. */
  private forgetField(field: string): void {
    const without = (steps: Step[]): Step[] =>
      steps.filter((step) => {
        const { fields, slots } = step.change
        if (!fields || !(field in fields)) return true
        const others = Object.entries(fields).filter(([name]) => name !== field)
        step.change = { slots, fields: Object.fromEntries(others) }
        return others.length > 0 || slots !== undefined
      })
    this.undoSteps = without(this.undoSteps)
    this.redoSteps = without(this.redoSteps)
  }

  private commit(set: KnobSet): void {
    const before = this.set
    this.set = set
    this.changed.emit(before)
  }
}

function applyChange(set: KnobSet, { fields, slots }: Change): KnobSet {
  if (!slots) return { ...set, ...fields }
  const changed = set.slots.map((slot, index) => {
    if (!slots[index + 1]) return slot
    const merged = { ...slot, ...slots[index + 1] }
    return merged.pattern ? merged : { ...merged, playing: false }
  })
  return { ...set, ...fields, slots: changed }
}

function inverseOf(set: KnobSet, { fields, slots }: Change): Change {
  const slotEntries = Object.entries(slots ?? {}).map(
    ([number, slot]) => [number, sameKeys(set.slots[Number(number) - 1]!, slot)] as const,
  )
  return { fields: fields && sameKeys(set, fields), slots: slots && Object.fromEntries(slotEntries) }
}

function sameKeys<Whole extends object>(whole: Whole, part: Partial<Whole>): Partial<Whole> {
  return Object.fromEntries(
    Object.keys(part).map((key) => [key, whole[key as keyof Whole]]),
  ) as Partial<Whole>
}

function mergeChanges(first: Change, second: Change): Change {
  const numbers = Object.keys({ ...first.slots, ...second.slots }).map(Number)
  const slots = numbers.map(
    (number) => [number, { ...first.slots?.[number], ...second.slots?.[number] }] as const,
  )
  return {
    fields: { ...first.fields, ...second.fields },
    slots: numbers.length > 0 ? Object.fromEntries(slots) : undefined,
  }
}
