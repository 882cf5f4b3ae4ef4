import type { OverdubEdit } from '../looping/looper/overdub-edits'
import type { EngineEvent } from '../model/events/events'
import type { LiveState, Notice, Update } from '../model/contract/state'
import type { Pattern } from '../model/pattern/pattern'
import { diffSets } from '../model/set/patch'
import type { KnobSet } from '../model/set/set'
import { sameData, type Writable } from '../util/objects'

const MOST_NOTICES = 20
/** For each update, so that a flood from a script cannot swamp the window. */
const MOST_SCRIPT_EVENTS = 400

/** Edits of an overdub that a slot's pattern does not have yet. With none, the pattern is whole again. */
interface Unwritten {
  readonly index: number
  readonly edits: readonly OverdubEdit[]
  /** They follow the ones in earlier updates, instead of replacing them. */
  readonly continues: boolean
}

/** A `SetMirror` makes an ordinary patch of `set` and `unwritten`. */
export type EngineUpdate = Update & { readonly unwritten?: readonly Unwritten[] }

interface News extends Pick<Update, 'values' | 'monitor'> {
  readonly hasHandMoved: boolean
  /** For each slot. */
  readonly edits: readonly (readonly OverdubEdit[])[]
}

/** Remembers what the window has been told, and gathers what it has not. */
export class Updates {
  private told: Partial<LiveState> = {}
  private readonly toldEdits = new Map<
    number,
    { pattern: Pattern | null; first: OverdubEdit; count: number }
  >()
  private notices: Notice[] = []
  private scriptEvents: EngineEvent[] = []

  constructor(private toldSet: KnobSet) {}

  /** After a set is opened. The window is given the set separately, so only the live state is sent again in full. */
  startFrom(set: KnobSet): void {
    this.toldSet = set
    this.told = {}
    this.toldEdits.clear()
    this.scriptEvents = []
  }

  addNotice(notice: Notice): void {
    if (this.notices.length < MOST_NOTICES && !this.notices.some(({ text }) => text === notice.text))
      this.notices.push(notice)
  }

  addScriptEvent(event: EngineEvent): void {
    const room = event.type === 'error' ? MOST_SCRIPT_EVENTS + MOST_NOTICES : MOST_SCRIPT_EVENTS
    if (this.scriptEvents.length < room) this.scriptEvents.push(event)
  }

  take(
    time: number,
    set: KnobSet,
    live: LiveState,
    { values, monitor, hasHandMoved, edits }: News,
  ): EngineUpdate | undefined {
    const patch = diffSets(this.toldSet, set)
    this.toldSet = set
    const changed = this.takeChanged(live)
    const unwritten = this.takeUnwritten(set, edits)
    const update: Writable<EngineUpdate> = { time }
    if (patch)
      update.set = patch.fields?.channels && !hasHandMoved ? { ...patch, channelsWerePlayed: true } : patch
    if (changed) update.live = changed
    if (unwritten.length > 0) update.unwritten = unwritten
    if (values) update.values = values
    if (this.notices.length > 0) update.notices = this.notices.splice(0)
    if (this.scriptEvents.length > 0) update.scriptEvents = this.scriptEvents.splice(0)
    if (monitor?.length) update.monitor = monitor
    return Object.keys(update).length > 1 ? update : undefined
  }

  private takeChanged(live: LiveState): Partial<LiveState> | undefined {
    let changed: Partial<LiveState> | undefined
    let key: keyof LiveState
    for (key in live) if (!sameData(live[key], this.told[key])) changed = { ...changed, [key]: live[key] }
    Object.assign(this.told, changed)
    return changed
  }

  private takeUnwritten({ slots }: KnobSet, editsBySlot: News['edits']): Unwritten[] {
    const unwritten: Unwritten[] = []
    editsBySlot.forEach((edits, index) => {
      const told = this.toldEdits.get(index)
      if (!told && edits.length === 0) return
      const { pattern } = slots[index]!
      const continues = told?.pattern === pattern && told.first === edits[0]
      if (continues && told.count === edits.length) return
      unwritten.push({ index, edits: edits.slice(continues ? told.count : 0), continues })
      if (edits[0]) this.toldEdits.set(index, { pattern, first: edits[0], count: edits.length })
      else this.toldEdits.delete(index)
    })
    return unwritten
  }
}
