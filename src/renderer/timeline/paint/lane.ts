import type { DataLane, Lane } from '../../../core/model/pattern/pattern'
import { linesIn, type TimelineGrid } from '../grid'
import type { PitchRows } from '../scales'
import { columnEdges } from './columns'
import { paintCurve } from './curve'
import { paintNotes } from './notes'
import { setInk, xOf, type Surface } from './surface'

/** Call it after painting the lanes, which may overwrite every pixel. */
export function paintGrid(surface: Surface, { origin, step, major }: TimelineGrid): void {
  const { context, height, density, view } = surface

  for (const [distance, opacity] of [
    [step, 0.018],
    [(major / step) % 16 === 0 ? major / 4 : step, 0.035],
    [major, 0.09],
  ] as const) {
    setInk(surface, 'var(--text)', opacity)
    for (const time of linesIn(view, origin, distance)) {
      context.fillRect(Math.round(xOf(surface, time)), 0, Math.round(density), height)
    }
  }
}

/** A curve holds its last value up to the time `until`. */
export function paintLane(
  surface: Surface,
  lane: Lane,
  colour: string,
  until = Infinity,
  rows?: PitchRows,
): void {
  const ink = lane.settings.muted ? 'var(--muted)' : colour
  if (lane.kind === 'control') paintCurve(surface, lane, ink, until)
  else if (lane.kind === 'notes') paintNotes(surface, lane, ink, rows)
  else paintTicks(surface, lane, ink)
}

function paintTicks(surface: Surface, { times }: DataLane, colour: string): void {
  const { context, width, height, density, view } = surface
  const tick = Math.round(2 * density)
  const count = Math.ceil(width / tick)
  const edges = columnEdges(times, view, count)
  setInk(surface, colour, 1)
  for (let column = 0; column < count; column++) {
    if (edges[column + 1]! > edges[column]!) context.fillRect(column * tick, height / 4, tick, height / 2)
  }
}
