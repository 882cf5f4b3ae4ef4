import type { EngineEvent } from '../model/events/events'
import type { LiveState, Notice, Update } from '../model/contract/state'
import { diffSets } from '../model/set/patch'
import type { KnobSet } from '../model/set/set'
import { sameData, type Writable } from '../util/objects'

const MOST_NOTICES = 20
/** For each update, so that a flood from a script cannot swamp the window. */
const MOST_SCRIPT_EVENTS = 400

interface Activity extends Pick<Update, 'values' | 'monitor'> {
  /** A hand moved a channel, as opposed to a loop or the script. */
  readonly hasHandMoved: boolean
}

/** Remembers what the window has been sent, and gathers what it has not. */
export class Updates {
  private sentLive: Partial<LiveState> = {}
  private notices: Notice[] = []
  private scriptEvents: EngineEvent[] = []

  constructor(private sentSet: KnobSet) {}

  /** After a set is opened. The window is given the set separately, so only the live state is sent again in full. */
  startFrom(set: KnobSet): void {
    this.sentSet = set
    this.sentLive = {}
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
    { values, monitor, hasHandMoved }: Activity,
  ): Update | undefined {
    const patch = diffSets(this.sentSet, set)
    this.sentSet = set
    const changed = this.takeChanged(live)
    const update: Writable<Update> = { time }
    if (patch)
      update.set = patch.fields?.channels && !hasHandMoved ? { ...patch, channelsWerePlayed: true } : patch
    if (changed) update.live = changed
    if (values) update.values = values
    if (this.notices.length > 0) update.notices = this.notices.splice(0)
    if (this.scriptEvents.length > 0) update.scriptEvents = this.scriptEvents.splice(0)
    if (monitor?.length) update.monitor = monitor
    return Object.keys(update).length > 1 ? update : undefined
  }

  private takeChanged(live: LiveState): Partial<LiveState> | undefined {
    let changed: Partial<LiveState> | undefined
    let key: keyof LiveState
    for (key in live) if (!sameData(live[key], this.sentLive[key])) changed = { ...changed, [key]: live[key] }
    Object.assign(this.sentLive, changed)
    return changed
  }
}
