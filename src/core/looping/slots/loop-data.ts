import type { Playhead } from '../../model/pattern/motion'
import { loopSpan, type Pattern } from '../../model/pattern/pattern'
import { gridStep } from '../../model/pattern/shaping'
import type { Joining, LoopId } from '../../model/set/history'
import type { SlotData } from '../../model/set/slot'
import type { Change } from '../../model/set/store'
import { routeTo, type Route } from '../router/route'
import type { LoopEnvironment } from './environment'

/** One loop's part of the set, wherever the loop is. It owns what has to be stored along with each kind of edit. */
export class LoopData {
  constructor(
    readonly id: LoopId,
    private readonly environment: LoopEnvironment,
  ) {}

  get number(): number {
    return this.environment.store.slotOf(this.id)
  }

  get settings(): SlotData {
    return this.environment.store.loop(this.id)
  }

  get route(): Route {
    return routeTo(this.settings.destination, this.environment.store.set.midi.mainOutput)
  }

  get audible(): boolean {
    const { muted, solo } = this.settings
    return !muted && (solo || !this.environment.store.set.slots.some((slot) => slot.solo))
  }

  /** Changes it outside the history. */
  update(change: Partial<SlotData>): void {
    const { settings } = this
    if (Object.entries(change).some(([key, value]) => value !== settings[key as keyof SlotData]))
      this.environment.store.update({ loops: { [this.id]: change } })
  }

  /** Changes it as a step that can be undone. If that moves the playhead, undo moves it back. */
  edit(label: string, change: Partial<SlotData>, joining: Joining = {}, fields?: Change['fields']): void {
    const { store, timeline } = this.environment
    this.fixGrid(store.set.tempo)
    const { quantise, pattern, playing } = this.settings
    const hasNewUnit = change.pattern && change.pattern.unit !== pattern?.unit
    const hasNewGrid = hasNewUnit || (change.quantise && change.quantise.grid !== quantise.grid)
    const loop = {
      ...(hasNewGrid && { freeGrid: 0 }),
      ...(hasNewUnit && { serial: this.nextSerial() }),
      // A loop that is made a one-shot is stopped by that, so undo has to start it again.
      ...(change.direction === 'oneShot' && playing && { playing }),
      ...change,
    }
    const moves =
      'speed' in change || 'direction' in change || (change.pattern && !sameSpan(change.pattern, pattern))
    const playheads = moves ? { [this.id]: timeline.playheadOf(this.id) } : {}
    store.edit(label, { fields, loops: { [this.id]: loop } }, { ...joining, playheads })
    // A lane may have nothing left in the loop, and leave its control where it is.
    if (moves) this.environment.router.released.emit()
  }

  /** Puts another pattern in, or none. Undo brings back the old one, playing from `playhead` if that is not null. */
  replace(
    label: string,
    change: Partial<SlotData> & Pick<SlotData, 'playing'>,
    playhead: Playhead | null,
    joining: Joining = {},
  ): void {
    const { store } = this.environment
    this.fixGrid(store.set.tempo)
    const loop = { freeGrid: 0, ...change, serial: this.nextSerial() }
    store.edit(label, { loops: { [this.id]: loop } }, { ...joining, playheads: { [this.id]: playhead } })
  }

  /** Stores a free loop's quantising step as it is heard at a tempo, before the tempo or the loop's length changes. */
  fixGrid(bpm: number): void {
    const { pattern, quantise, freeGrid } = this.settings
    if (pattern?.unit === 'seconds' && quantise.grid > 0 && freeGrid === 0)
      this.update({ freeGrid: gridStep(pattern, { quantise, freeGrid, bpm }) })
  }

  /** Only scenes compare serials, so a set that has none keeps them at 0. */
  private nextSerial(): number {
    const starts = this.environment.store.set.scenes.flatMap((scene) => scene.starts ?? [])
    return Math.max(-1, ...starts.map(({ serial }) => serial)) + 1
  }
}

function sameSpan(a: Pattern, b: Pattern | null): boolean {
  return a.unit === b?.unit && loopSpan(a).start === loopSpan(b).start && loopSpan(a).end === loopSpan(b).end
}
