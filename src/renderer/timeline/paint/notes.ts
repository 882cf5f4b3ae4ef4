import type { NoteLane } from '../../../core/model/pattern/pattern'
import { shapeValue } from '../../../core/model/pattern/depth'
import { firstAtOrAfter } from '../../../core/util/numbers'
import { depthOfPitch, noteThickness, pitchRows, type PitchRows } from '../scales'
import { paintBitmap, type Bitmap } from './bitmap'
import { runsOf } from './runs'
import { setInk, xOf, type Surface } from './surface'

const MOST_SHAPES = 1000
/** With more notes than this, those less than a pixel apart are joined before painting. */
const MOST_CELLS = 40_000
const FAINTEST = 0.4
const CELL_OPACITY = 0.85

export function paintNotes(surface: Surface, lane: NoteLane, colour: string, rows = pitchRows(lane)): void {
  const shown = notesInView(surface, lane)
  if (shown) paintShapes(surface, lane, colour, rows, shown)
  else paintCells(surface, lane, colour, rows)
}

/** Undefined when there are too many to paint one by one. */
function notesInView({ view }: Surface, { times, durations }: NoteLane): number[] | undefined {
  const shown: number[] = []
  for (let index = firstAtOrAfter(times, view.end) - 1; index >= 0; index--) {
    if (times[index]! + durations[index]! >= view.start && shown.push(index) > MOST_SHAPES) return undefined
  }
  return shown
}

function paintShapes(
  surface: Surface,
  lane: NoteLane,
  colour: string,
  rows: PitchRows,
  shown: readonly number[],
): void {
  const { context, height, density } = surface
  const thickness = Math.round(noteThickness(rows, height / density) * density)
  setInk(surface, colour, 1)
  for (const index of shown) {
    const time = lane.times[index]!
    const left = Math.round(xOf(surface, time))
    const length = Math.max(
      3 * density,
      Math.round(xOf(surface, time + lane.durations[index]!)) - left - density,
    )
    const top = Math.round(depthOfPitch(rows, lane.pitches[index]!) * height - thickness / 2)
    context.globalAlpha =
      FAINTEST + (1 - FAINTEST) * Math.min(1, shapeValue(lane, lane.velocities[index]!) / 127)
    context.beginPath()
    context.roundRect(left, top, length, thickness, 2 * density)
    context.fill()
  }
}

/** Marks a cell for each pitch and column in which a note sounds. */
function paintCells(surface: Surface, lane: NoteLane, colour: string, { highest, count }: PitchRows): void {
  // No row may be thinner than a pixel, or stretching would drop it.
  const rowCount = Math.max(1, Math.min(count, Math.floor(surface.height / surface.density / 2)))
  paintBitmap(surface, colour, surface.width, rowCount, (bitmap) =>
    markCells(bitmap, surface, lane, highest + 0.5, rowCount / count),
  )
}

function markCells(
  { pixels, width, height, ink }: Bitmap,
  { view }: Surface,
  lane: NoteLane,
  top: number,
  rowsPerPitch: number,
): void {
  const inView = firstAtOrAfter(lane.times, view.end) - firstAtOrAfter(lane.times, view.start)
  const { times, durations, pitches } =
    inView > MOST_CELLS ? runsOf(lane, (view.end - view.start) / width) : lane
  const mark = ink(CELL_OPACITY)
  /** How far each row is marked, so that notes which overlap cost nothing more. */
  const reach = new Int32Array(height)
  const { start } = view
  const scale = width / (view.end - start)
  const rest = firstAtOrAfter(times, view.end)
  for (let index = 0; index < rest; index++) {
    const left = (times[index]! - start) * scale
    const right = left + durations[index]! * scale
    const row = ((top - pitches[index]!) * rowsPerPitch) | 0
    const marked = reach[row]!
    if (right < marked) continue
    const last = right < width ? right | 0 : width - 1
    for (let column = left > marked ? left | 0 : marked; column <= last; column++)
      pixels[row * width + column] = mark
    reach[row] = last + 1
  }
}
