import type { EngineEvent } from '../model/events/events'
import type { LiveState, Notice, Update } from '../model/contract/state'
import { diffSets } from '../model/set/patch'
import type { KnobSet } from '../model/set/set'
import { sameData, withoutUndefined } from '../util/objects'

const MOST_NOTICES = 20
/** For each update, so that a flood from a script cannot swamp the window. */
const MOST_SCRIPT_EVENTS = 400

/** Remembers what the window has been told, and gathers what it has not. */
export class Updates {
  private told = new Map<string, unknown>()
  private notices: Notice[] = []
  private scriptEvents: EngineEvent[] = []

  constructor(private toldSet: KnobSet) {}

  /** After a set is opened. The window is given the set separately, so only the live state is sent again in full. */
  startFrom(set: KnobSet): void {
    this.toldSet = set
    this.told = new Map()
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
    {
      values,
      monitor,
      hasHandMoved,
    }: Pick<Update, 'values' | 'monitor'> & { readonly hasHandMoved: boolean },
  ): Update | undefined {
    const changed = Object.entries(live).filter(([key, value]) => !sameData(value, this.told.get(key)))
    for (const [key, value] of changed) this.told.set(key, value)
    const patch = diffSets(this.toldSet, set)
    const changes = withoutUndefined({
      set: patch?.fields?.channels && !hasHandMoved ? { ...patch, channelsWerePlayed: true } : patch,
      live: changed.length > 0 ? Object.fromEntries(changed) : undefined,
      values,
      notices: unlessEmpty(this.notices.splice(0)),
      scriptEvents: unlessEmpty(this.scriptEvents.splice(0)),
      monitor: unlessEmpty(monitor ?? []),
    })
    this.toldSet = set
    return Object.keys(changes).length > 0 ? { time, ...changes } : undefined
  }
}

function unlessEmpty<Item>(items: readonly Item[]): readonly Item[] | undefined {
  return items.length > 0 ? items : undefined
}
