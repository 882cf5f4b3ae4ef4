import type { ControlLane, NoteLane, Span } from '../../../core/model/pattern/pattern'
import { session } from '../../state/session.svelte'
import { viewport } from '../viewport.svelte'
import { CurveEditor } from './curve-editor'
import type { Drag, LaneEditor, LaneView, LanePoint } from './editor'
import { NoteEditor } from './note-editor.svelte'
import { timePerPixel } from './note-moves'
import { StepEditor } from './step-editor.svelte'
import { insidePattern } from './steps'

export const toolbox = $state<{ tool: 'select' | 'draw' | 'erase' }>({ tool: 'select' })

/** A lane never changes its kind, so its editor can stay. */
export function editorFor(view: LaneView): LaneEditor {
  if (view.lane.kind === 'notes') return new NoteEditor(view as LaneView<NoteLane>)
  return view.lane.kind === 'control' ? new CurveEditor(view as LaneView<ControlLane>) : new StepEditor(view)
}

export function dragToScroll(from: LanePoint): Drag {
  return { move: ({ time }) => viewport.scrollTo(viewport.view.start + from.time - time) }
}

const ERASER_PIXELS = 4

/** Marks a span, and erases it when the pointer is let go. */
export function dragToErase({ address }: LaneView, from: LanePoint, mark: (span: Span | null) => void): Drag {
  const half = ERASER_PIXELS * timePerPixel()
  let span: Span
  const move = ({ time }: LanePoint): void => {
    span = {
      start: insidePattern(Math.min(from.time, time) - half),
      end: insidePattern(Math.max(from.time, time) + half),
    }
    mark(span)
  }
  const end = (): void => {
    session.send({ type: 'lane.erase', ...address, ...span })
    mark(null)
  }
  move(from)
  return { move, end }
}
