import { sameData, sameItems } from '../../util/objects'
import type { Performance } from '../events/performance'
import type { Playhead } from '../pattern/motion'
import { EventMemory } from './event-memory'
import type { Mapping } from './mapping'
import { sceneAfterEdit, withScenesRenumbered } from './scene-edits'
import { beatsPerBar, type KnobSet, type Signature } from './set'
import type { ClipData, SlotData } from './slot'

const MOST_STEPS = 200
/** Room for all the steps even if each rewrites a lane of 30,000 notes. */
export const MOST_HISTORY_BYTES = 256 * 1024 * 1024
/** A transaction that is named by a string has no end of its own. Once it is not the last step, this pause ends it. */
const PAUSE_SECONDS = 2

/** Names a loop for as long as its set is open, whichever slot it is moved to. */
export type LoopId = number

/** Names a loop's clip. */
export type ClipKey = `${LoopId}:${number}`

export function clipKey(loop: LoopId, clip: number): ClipKey {
  return `${loop}:${clip}`
}

export function readClipKey(key: string): [loop: LoopId, clip: number] {
  return key.split(':').map(Number) as [LoopId, number]
}

/** For some of a set's channels. Undefined takes one out of the set. */
export type ChannelValues = Readonly<Record<string, number | undefined>>

/** The values that taking a step would put back. They share all their lanes with the set that they came from. */
export interface Restoration {
  readonly fields: Partial<Omit<KnobSet, 'slots'>>
  /** Apart from `fields`, since hands change other channels all the time, outside the history. */
  readonly channels?: ChannelValues
  /** Every loop that the step is about, without the fields of its clips. */
  readonly loops: Readonly<Record<LoopId, Partial<SlotData>>>
  /** Apart from `loops`, since another clip may be the present one by the time the step is taken. */
  readonly clips: Readonly<Record<ClipKey, Partial<ClipData>>>
  /** The clip at which the edit left each loop. Once another has been launched, the step leaves alone what plays. */
  readonly leftAt: Readonly<Record<LoopId, number>>
  /** For the loops that the edit started, stopped or moved in time; null for one that was not playing. */
  readonly playheads: Readonly<Record<LoopId, Playhead | null>>
  /** The loop in each slot. */
  readonly order?: readonly LoopId[]
}

export interface UndoStep {
  readonly label: string
  restoration: Restoration
  /** Later edits of the same transaction join the step. */
  transaction?: unknown
  editedAt: number
  /** Its transaction began in an earlier step. */
  readonly isContinuation?: boolean
}

export interface Joining {
  /** Edits with the same value are one step, even with other edits between them. */
  readonly transaction?: unknown
  /** The edit only finishes what was done earlier, so its step does not become the latest. */
  readonly inPlace?: boolean
}

export type HistoryDirection = 'undo' | 'redo'

/** The steps to undo and to redo, the latest last. It owns their order, and which edits make one step. */
export class History {
  private steps: Record<HistoryDirection, UndoStep[]> = { undo: [], redo: [] }

  /** The step that was the latest when the history was last weighed. */
  private weighed: UndoStep | undefined

  get depth(): number {
    return this.steps.undo.length
  }

  label(direction: HistoryDirection): string | null {
    return this.steps[direction].at(-1)?.label ?? null
  }

  record(label: string, restoration: Restoration, now: number, { transaction, inPlace }: Joining): void {
    const steps = this.steps.undo
    this.steps.redo = []
    const own = this.openStep(transaction, now)
    const whole = own && merged(restoration, own.restoration)
    // Two steps that change the same thing have to be undone in the order they were made.
    const obstacle =
      whole && steps.slice(steps.indexOf(own) + 1).findLast((step) => overlap(step.restoration, whole))
    if (own && !obstacle) {
      Object.assign(own, { restoration: whole, editedAt: now })
      if (!inPlace) steps.push(...steps.splice(steps.indexOf(own), 1))
    } else if (obstacle?.isContinuation && obstacle.transaction !== undefined) {
      // Both are going on at once, as with two hands on one loop. Kept apart, they would take turns filling the history.
      obstacle.restoration = merged(restoration, obstacle.restoration)
      own!.editedAt = now
    } else steps.push({ label, restoration, transaction, editedAt: now, isContinuation: own !== undefined })
    if (steps.length > MOST_STEPS) steps.shift()
  }

  /**
   * Drops the oldest steps until the events that only the history holds fit in `bytes`. The latest step always stays.
   * Returns whether any were dropped.
   */
  shrinkTo(bytes: number, present: KnobSet): boolean {
    const steps = this.steps.undo
    // The edits that join a step come many times a second, and a step holds one version however many join it.
    if (steps.at(-1) === this.weighed) return false
    this.weighed = steps.at(-1)
    const memory = new EventMemory()
    memory.add(present)
    let total = 0
    const tooOld = steps.findLastIndex(({ restoration: { clips, fields } }, index) => {
      total += memory.add({ slots: Object.values(clips), performances: fields.performances })
      return total > bytes && index < steps.length - 1
    })
    return steps.splice(0, tooOld + 1).length > 0
  }

  /** The latest step, or the latest that is about one loop alone. */
  next(direction: HistoryDirection, loop?: LoopId): UndoStep | undefined {
    return this.steps[direction].findLast(({ restoration: { loops, fields, order } }) => {
      const isAboutSet = order || fields.signature || fields.instruments || fields.macros
      return loop === undefined || (Object.keys(loops).join() === String(loop) && !isAboutSet)
    })
  }

  /**
   * Moves a step to the other direction, where `opposite` will reverse it. Every transaction ends.
   * Returns what the step puts back into the loops, given the present `signature`.
   */
  take(
    direction: HistoryDirection,
    step: UndoStep,
    opposite: Restoration,
    signature: Signature,
  ): Restoration['loops'] {
    const steps = this.steps[direction]
    const index = steps.indexOf(step)
    // What it has put back must not be changed again by undoing the steps that came after it.
    for (const later of steps.slice(index + 1))
      later.restoration = without(later.restoration, step.restoration)
    const loops = keptToBar(step.restoration, steps.slice(index + 1), signature)
    steps.splice(index, 1)
    this.steps[direction === 'undo' ? 'redo' : 'undo'].push({ ...step, restoration: opposite })
    for (const each of [...this.steps.undo, ...this.steps.redo]) each.transaction = undefined
    return loops
  }

  /**
   * For fields that are changed outside the history, which no step may then throw away. A step's list of performances
   * or of mappings takes the same change. Any other field is left out of the step.
   */
  rebase(before: KnobSet, { performances, ...fields }: Restoration['fields']): void {
    const recording = performances?.find((each) => !before.performances.includes(each))
    const names = (Object.keys(fields) as (keyof typeof fields)[]).filter(
      (name) => fields[name] !== before[name],
    )
    for (const direction of ['undo', 'redo'] as const) {
      const steps = this.steps[direction]
      if (recording) keepRecording(steps, before, recording)
      const affected = steps.filter(({ restoration }) => names.some((name) => name in restoration.fields))
      if (affected.length === 0) continue
      for (const step of affected) {
        const kept = { ...step.restoration.fields }
        const { mappings } = kept
        for (const name of names) delete kept[name]
        if (mappings && names.includes('mappings'))
          kept.mappings = withSameChange(mappings, before.mappings, fields.mappings!)
        step.restoration = { ...step.restoration, fields: kept }
      }
      this.steps[direction] = withoutIdleSteps(steps, { ...before, ...fields })
    }
  }

  private openStep(transaction: unknown, now: number): UndoStep | undefined {
    if (transaction === undefined) return undefined
    const step = this.steps.undo.findLast((each) => each.transaction === transaction)
    const hasEnded = typeof transaction === 'string' && step !== this.steps.undo.at(-1)
    return step && !(hasEnded && now - step.editedAt > PAUSE_SECONDS) ? step : undefined
  }
}

/** Whichever steps are taken, the performance stays, and names its scenes by the numbers that they then have. */
function keepRecording(steps: readonly UndoStep[], present: KnobSet, recording: Performance): void {
  let { scenes, performances } = present
  for (const step of steps.toReversed()) {
    const { fields } = step.restoration
    const [before, after] = [scenes, fields.scenes]
    const followed = after
      ? withScenesRenumbered(recording, (scene) => sceneAfterEdit(before, after, scene))
      : recording
    performances = [...(fields.performances ?? performances).filter(({ id }) => id !== followed.id), followed]
    if (fields.performances || followed !== recording)
      step.restoration = { ...step.restoration, fields: { ...fields, performances } }
    scenes = after ?? before
    recording = followed
  }
}

/** Does to `list` what turned `before` into `after`. A new mapping takes the place of a removed one with its role. */
function withSameChange(
  list: readonly Mapping[],
  before: readonly Mapping[],
  after: readonly Mapping[],
): Mapping[] {
  const [old, present] = [new Set(before), new Set(after)]
  const added = after.filter((item) => !old.has(item))
  const successors = new Map<Mapping, Mapping[]>()
  for (const item of before) {
    if (present.has(item)) continue
    const index = added.findIndex((other) => hasSameRole(other, item))
    successors.set(item, index < 0 ? [] : added.splice(index, 1))
  }
  return [...list.flatMap((item) => successors.get(item) ?? [item]), ...added]
}

/** A mapping that the musician has learned is not the automatic one that it replaces. */
function hasSameRole(a: Mapping, b: Mapping): boolean {
  return sameData(a.target, b.target) && !a.automatic === !b.automatic
}

/** Leaves out the steps that would change nothing, such as the assigning of a knob that has since been unmapped. */
function withoutIdleSteps(steps: readonly UndoStep[], present: KnobSet): UndoStep[] {
  let { mappings } = present
  const isOfUse = ({ restoration }: UndoStep): boolean => {
    const restored = restoration.fields.mappings
    const isIdle = restored !== undefined && sameItems(restored, mappings)
    mappings = restored ?? mappings
    return parts(restoration).length > (isIdle ? 1 : 0)
  }
  return steps.toReversed().filter(isOfUse).reverse()
}

/** A loop that goes back to keeping the bar does so through the later changes of signature, and their undoing. */
function keptToBar(
  restoration: Restoration,
  later: readonly UndoStep[],
  present: Signature,
): Restoration['loops'] {
  const changes = later.filter((step) => step.restoration.fields.signature)
  const barBefore = (step: UndoStep): number => beatsPerBar(step.restoration.fields.signature!)
  const barred = Object.keys(restoration.loops).filter(
    (id) => changes[0] && restoration.loops[Number(id)]!.sync === barBefore(changes[0]),
  )
  const withBar = (other: Restoration, sync: number): Restoration =>
    merged(other, {
      fields: {},
      clips: {},
      leftAt: {},
      playheads: {},
      loops: Object.fromEntries(barred.map((id) => [id, { sync }])),
    })
  for (const step of changes) step.restoration = withBar(step.restoration, barBefore(step))
  return withBar(restoration, beatsPerBar(present)).loops
}

/** Names everything that a restoration sets. */
function parts({ fields, channels = {}, loops, clips, playheads, order }: Restoration): string[] {
  return [
    ...Object.keys(fields),
    ...Object.keys(channels).map((name) => `channel ${name}`),
    ...Object.entries<object>({ ...loops, ...clips }).flatMap(([id, part]) =>
      Object.keys(part).map((key) => `${id} ${key}`),
    ),
    ...Object.keys(playheads).map((id) => `${id} playhead`),
    ...(order ? ['order'] : []),
  ]
}

function overlap(a: Restoration, b: Restoration): boolean {
  const ofB = parts(b)
  return parts(a).some((part) => ofB.includes(part))
}

/** Where both set something, `earlier` has the older value. */
function merged(later: Restoration, earlier: Restoration): Restoration {
  const mergeEach = <Parts extends Record<string, object>>(a: Parts, b: Parts): Parts =>
    Object.fromEntries(Object.keys({ ...a, ...b }).map((id) => [id, { ...a[id], ...b[id] }])) as Parts
  return {
    fields: { ...later.fields, ...earlier.fields },
    channels: { ...later.channels, ...earlier.channels },
    loops: mergeEach(later.loops, earlier.loops),
    clips: mergeEach(later.clips, earlier.clips),
    leftAt: { ...earlier.leftAt, ...later.leftAt },
    playheads: { ...later.playheads, ...earlier.playheads },
    order: earlier.order ?? later.order,
  }
}

function without(restoration: Restoration, other: Restoration): Restoration {
  const omit = <Part extends object>(part: Part, keys: object = {}): Part =>
    Object.fromEntries(Object.entries(part).filter(([key]) => !(key in keys))) as Part
  const omitEach = <Parts extends Record<string, object>>(parts: Parts, others: Parts): Parts =>
    Object.fromEntries(Object.entries(parts).map(([id, part]) => [id, omit(part, others[id])])) as Parts
  return {
    ...restoration,
    fields: omit(restoration.fields, other.fields),
    loops: omitEach(restoration.loops, other.loops),
    clips: omitEach(restoration.clips, other.clips),
  }
}
