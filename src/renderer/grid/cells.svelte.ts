import type { Cell } from '../../core/model/set/clips'
import type { Scene } from '../../core/model/set/scene'
import { selection } from '../state/selection.svelte'
import { session } from '../state/session.svelte'
import { workspace } from '../state/workspace.svelte'

/** What the pointer, the keys and the menu do to the grid's cells. Owns the clipboard and the fill that is held. */
class Cells {
  renaming = $state.raw<Cell | null>(null)
  /** It gets the keyboard's focus as soon as it is there. */
  toFocus = $state.raw<Cell | null>(null)
  /** The scene that is pointed at, whose clips are marked. */
  previewed = $state.raw<Scene>()
  copied = $state.raw<{ readonly cell: Cell; readonly cuts: boolean } | null>(null)
  /** Its clips are marked long before they are queued. */
  readonly nextScene = $derived(session.set.scenes[(session.live.scenes.next?.scene ?? 0) - 1])
  private fill: Cell | null = null

  constructor() {
    session.replaced.listen(() => (this.copied = null))
  }

  /** The slot is selected and not the clip, so that the timeline goes on showing whichever plays. */
  launch(cell: Cell): void {
    session.send({ type: 'slot.select', slot: cell.slot })
    session.send({ type: 'clip.launch', ...cell })
  }

  select(cell: Cell): void {
    session.send({ type: 'clip.select', ...cell })
  }

  open(cell: Cell): void {
    this.select(cell)
    workspace.view = 'slot'
  }

  toggleView(): void {
    workspace.view = workspace.view === 'grid' ? 'slot' : 'grid'
    this.toFocus = workspace.view === 'grid' ? selection.cell : null
  }

  holdFill(cell: Cell): void {
    this.releaseFill()
    this.fill = cell
    session.send({ type: 'clip.hold', ...cell, on: true })
  }

  releaseFill(): void {
    if (this.fill) session.send({ type: 'clip.hold', ...this.fill, on: false })
    this.fill = null
  }

  copy(cell: Cell, cuts = false): void {
    this.copied = { cell, cuts }
  }

  paste(to: Cell): void {
    if (!this.copied) return
    const { cell, cuts } = this.copied
    this.transfer(cell, to, !cuts)
    if (cuts) this.copied = null
  }

  transfer(from: Cell, to: Cell, copies: boolean): void {
    session.send({ type: copies ? 'clip.copy' : 'clip.move', ...from, to })
  }

  duplicate(cell: Cell): void {
    session.send({ type: 'clip.copy', ...cell })
  }

  delete(cell: Cell): void {
    session.send({ type: 'clip.delete', ...cell })
  }
}

export const cells = new Cells()
