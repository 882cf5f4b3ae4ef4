import { SvelteMap } from 'svelte/reactivity'
import type { Selection, SelectionEdit } from '../../../core/model/contract/selection-commands'
import { readExcerpt, type Excerpt, type Edited } from '../../../core/model/editing/excerpt'
import { editContext } from '../../../core/model/editing/context'
import { editSelection } from '../../../core/model/editing/edit-selection'
import { pasteExcerpt } from '../../../core/model/editing/paste'
import { laneKey, loopSpan, type Lane, type Pattern } from '../../../core/model/pattern/pattern'
import { UserError } from '../../../core/util/user-error'
import { selection as slot } from '../../state/selection.svelte'
import { session } from '../../state/session.svelte'
import { workspace } from '../../state/workspace.svelte'
import { folding } from '../folding.svelte'
import { viewport } from '../viewport.svelte'

/** Ample for the engine to send back the result of an edit. */
const ECHO_MS = 400

interface Caret {
  readonly lane: string
  readonly time: number
  /** The note under the lane's cursor, which counts as selected while nothing else is. */
  readonly note?: Selection
}

/** Owns what is selected in the lanes of the selected slot, and sends the edits of it. */
class LaneSelection {
  chosen = $state.raw<Selection | null>(null)
  /** Where a paste goes, and where a span begins that is selected by keys. */
  caret = $state.raw<Caret | null>(null)
  /** What a drag would do if it ended now. */
  dragged = $state.raw<SelectionEdit | null>(null)
  /** A copy of the engine's clipboard, to tell what a paste will select. */
  clipboard = $state.raw<Excerpt | null>(null)
  /** The keys of the rows that each lane of drums shows, from the top. */
  readonly drumRows = new SvelteMap<string, readonly number[]>()

  /** The next edit builds on the last, though the engine may not have echoed that yet. */
  private expected = $state.raw<Pattern | null>(null)
  private echoTimer: ReturnType<typeof setTimeout> | undefined

  readonly context = $derived(editContext(session.set, slot.slot, session.live.transport.tempo))
  readonly pattern = $derived(this.expected ?? slot.slot.pattern)
  readonly current = $derived(this.chosen ?? this.caret?.note ?? null)
  private readonly arranged = $derived(folding.arrange(this.pattern))
  /** The lanes in view, from top to bottom. */
  readonly lanes: readonly Lane[] = $derived(this.arranged.inView)
  readonly selectedLanes = $derived.by(() => {
    const keys = new Set(this.current?.lanes.map(({ lane }) => lane))
    return keys.size === 0 ? [] : this.lanes.filter((lane) => keys.has(laneKey(lane)))
  })
  /** The pattern and the selection to draw, with a drag's edit already made. */
  readonly shown = $derived.by(() => {
    const { pattern, chosen, dragged } = this
    const preview =
      pattern && chosen && dragged && attempt(() => editSelection(pattern, chosen, dragged, this.context))
    return preview && !(preview instanceof UserError) ? preview : { pattern, selection: chosen }
  })

  /** The distance of a move by keys. Less than the quantising step would not be heard. */
  get step(): number {
    return Math.max(viewport.grid.step, viewport.unit === 'beats' ? slot.slot.quantise.grid : 0)
  }

  /** The edit that moves the selection in time, and up by rows: semitones, or the drums that its lane shows. */
  moveByRows(by: number, rows: number): SelectionEdit {
    const keys = this.current?.lanes.map(({ lane }) => this.drumRows.get(lane)).find(Boolean)
    return { kind: 'move', by, semitones: rows, drums: keys?.toReversed() }
  }

  has(kind: Lane['kind']): boolean {
    return this.selectedLanes.some((lane) => lane.kind === kind)
  }

  clear(): void {
    this.chosen = this.caret = this.dragged = this.expected = null
  }

  /** One pass of the lanes, or of the longest. */
  whole(lanes: readonly Lane[]): Selection {
    const end = lanes.reduce((latest, lane) => Math.max(latest, loopSpan(this.pattern!, lane).end), 0)
    return { start: viewport.loop.start, end, lanes: lanes.map((lane) => ({ lane: laneKey(lane) })) }
  }

  selectAll(): void {
    if (this.lanes.length > 0 && this.isEditable())
      this.chosen = this.whole([...this.lanes, ...this.arranged.folded])
  }

  edit(edit: SelectionEdit, selection = this.current): void {
    const { pattern } = this
    if (!this.isEditable() || !this.isSelected(selection) || !pattern) return
    if (!this.expect(() => editSelection(pattern, selection, edit, this.context))) return
    session.send({ type: 'selection.edit', ...slot.cell, selection, edit })
    if (edit.kind === 'delete') this.collapse(selection)
  }

  copy(cuts = false): void {
    const { pattern, current: selection } = this
    if (!this.isEditable() || !this.isSelected(selection) || !pattern) return
    this.clipboard = readExcerpt(pattern, selection, this.context)
    session.send({ type: cuts ? 'selection.cut' : 'selection.copy', ...slot.cell, selection })
    if (cuts) this.collapse(selection)
  }

  paste(): void {
    const { clipboard, chosen, caret } = this
    if (!this.isEditable()) return
    if (!clipboard) return session.notify({ level: 'info', text: 'Nothing has been copied from a lane yet.' })
    const at = chosen?.start ?? caret?.time ?? viewport.loop.start
    const lane = chosen ? (chosen.lanes.length === 1 ? chosen.lanes[0]!.lane : undefined) : caret?.lane
    if (this.expect(() => pasteExcerpt(this.pattern, clipboard, at, this.context, lane)))
      session.send({ type: 'selection.paste', ...slot.cell, at, lane })
  }

  private isEditable(): boolean {
    return workspace.view === 'slot' && !workspace.stage && !workspace.panelFillsWindow && !viewport.taking
  }

  private isSelected(selection: Selection | null): selection is Selection {
    if (!selection) session.notify({ level: 'info', text: 'Select something first: drag across a lane.' })
    return selection !== null
  }

  private collapse({ start, lanes }: Selection): void {
    this.chosen = null
    this.caret = { time: start, lane: lanes[0]!.lane }
  }

  private expect(edit: () => Edited): boolean {
    const edited = attempt(edit)
    if (edited instanceof UserError) {
      session.warn(edited.message)
      return false
    }
    this.chosen = edited.selection
    this.caret = null
    this.expected = edited.pattern
    clearTimeout(this.echoTimer)
    this.echoTimer = setTimeout(() => (this.expected = null), ECHO_MS)
    const { start, end } = edited.selection
    // A loop that is about to grow is fitted to the view anyway.
    if (start < viewport.whole.end && (end <= viewport.view.start || start >= viewport.view.end))
      viewport.reveal(start)
    return true
  }
}

function attempt(edit: () => Edited): Edited | UserError {
  try {
    return edit()
  } catch (error) {
    if (error instanceof UserError) return error
    throw error
  }
}

export const laneSelection = new LaneSelection()
