import type { Cell } from '../../core/model/set/clips'
import { session } from '../state/session.svelte'
import { workspace } from '../state/workspace.svelte'

export function isSameCell(one: Cell | null | undefined, other: Cell): boolean {
  return one?.slot === other.slot && one.clip === other.clip
}

/** What the pointer, the keys and the menu do to the grid's cells. Owns the clipboard and the fill that is held. */
class Cells {
  renaming = $state.raw<Cell | null>(null)
  copied = $state.raw<{ readonly cell: Cell; readonly cuts: boolean } | null>(null)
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
    if (isSameCell(from, to)) return
    session.send({ type: copies ? 'clip.copy' : 'clip.move', ...from, to })
    this.select(to)
  }

  duplicate(cell: Cell): void {
    session.send({ type: 'clip.copy', ...cell })
  }

  delete(cell: Cell): void {
    session.send({ type: 'clip.delete', ...cell })
  }
}

export const cells = new Cells()
