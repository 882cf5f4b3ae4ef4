import type { NoteName } from '../../../core/model/contract/selection-commands'
import type { Lane, NoteLane, Span } from '../../../core/model/pattern/pattern'
import type { Cell } from '../../../core/model/set/clips'
import type { PitchNames } from '../pitch-names'
import type { PitchRows } from '../scales'

/** A place in a lane. `y` runs from 0 at the top to 1 at the bottom. */
export interface LanePoint {
  readonly time: number
  readonly y: number
  /** Alt is down, which frees it from the grid. */
  readonly free: boolean
}

export interface Drag {
  readonly move: (point: LanePoint) => void
  readonly end?: () => void
}

/** The outline of a note or a step, with what it is in words. */
export interface Cursor extends Span {
  readonly y: number
  readonly thickness: number
  readonly text: string
  /** The note that it is on, as that is stored. */
  readonly note?: NoteName
}

/** What an editor needs to know of its lane. Each field is read anew whenever it is used. */
export interface LaneView<Kind extends Lane = Lane> {
  /** As it is stored. */
  readonly lane: Kind
  /** As it sounds and is shown. */
  readonly heard: Kind
  readonly address: Cell & { readonly lane: string }
  /** Only in a lane of notes. */
  readonly rows: Kind extends NoteLane ? PitchRows : undefined
  readonly names: Kind extends NoteLane ? PitchNames : undefined
  /** In CSS pixels. */
  readonly height: number
}

/** How one kind of lane answers the pointer and the keys. */
export interface LaneEditor {
  readonly cursor: Cursor | null
  /** What is at a point, or what drawing there would make, in real units. */
  describe(point: LanePoint, drawing: boolean): string
  /** Undefined when there is nothing to drag there. */
  press(point: LanePoint, drawing: boolean): Drag | undefined
  noteNameAt?(point: LanePoint): NoteName | undefined
  doubleClick?(point: LanePoint): void
  /** The CSS cursor over something that can be dragged. */
  gripAt?(point: LanePoint): string | undefined
  /** Whether the key meant something here. */
  key(chord: string): boolean
  showCursor(shown: boolean): void
}
