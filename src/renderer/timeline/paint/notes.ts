import type { NoteLane } from '../../../core/model/pattern/pattern'
import { shapeVelocity } from '../../../core/model/pattern/depth'
import { firstAtOrAfter } from '../../../core/util/numbers'
import { isBlackKey, type PitchNames } from '../pitch-names'
import { yOfPitch, noteThickness, pitchesOf, pitchRows, type PitchRows } from '../scales'
import { paintBitmap, type Bitmap } from './bitmap'
import { runsOf } from './runs'
import { setInk, xOf, type Surface } from './surface'

const MOST_SHAPES = 1000
/** With more notes than this, those less than a pixel apart are joined before painting. */
const MOST_CELLS = 40_000
const THINNEST_SHADED = 4
const FAINTEST = 0.4
const CELL_OPACITY = 0.85

export function paintNotes(surface: Surface, lane: NoteLane, colour: string, rows = pitchRows(lane)): void {
  const shown = notesInView(surface, lane)
  if (shown) paintShapes(surface, lane, colour, rows, shown)
  else paintCells(surface, lane, colour, rows)
}

/** Marks notes that are already painted. */
export function paintSelected(surface: Surface, lane: NoteLane, rows: PitchRows): void {
  const shown = notesInView(surface, lane)
  if (shown) paintShapes(surface, lane, 'var(--text)', rows, shown, true)
  else paintCells({ ...surface, layered: true }, lane, 'var(--text)', rows)
}

/** Shades the rows of the black keys, or every second drum, behind what is painted. */
export function paintRows(surface: Surface, rows: PitchRows, { kit, transpose }: PitchNames): void {
  const { context, width, height, density } = surface
  const rowHeight = height / rows.count
  if (rowHeight < THINNEST_SHADED * density) return
  setInk(surface, 'light-dark(#1b22300e, #00000038)', 1)
  context.globalCompositeOperation = 'destination-over'
  pitchesOf(rows).forEach((pitch, row) => {
    const top = Math.round(yOfPitch(rows, pitch) * height - rowHeight / 2)
    if (kit ? row % 2 : isBlackKey(pitch + transpose)) context.fillRect(0, top, width, Math.round(rowHeight))
  })
  context.globalCompositeOperation = 'source-over'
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
  outlines = false,
): void {
  const { context, height, density } = surface
  const thickness = Math.round(noteThickness(rows, height / density) * density)
  setInk(surface, colour, 1)
  context.lineWidth = 1.5 * density
  for (const index of shown) {
    const time = lane.times[index]!
    const left = Math.round(xOf(surface, time))
    const length = Math.max(
      3 * density,
      Math.round(xOf(surface, time + lane.durations[index]!)) - left - density,
    )
    const top = Math.round(yOfPitch(rows, lane.pitches[index]!) * height - thickness / 2)
    const loudness = Math.min(1, shapeVelocity(lane, lane.velocities[index]!) / 127)
    context.globalAlpha = outlines ? 1 : FAINTEST + (1 - FAINTEST) * loudness
    context.beginPath()
    context.roundRect(left, top, length, thickness, 2 * density)
    if (outlines) context.stroke()
    else context.fill()
  }
}

/** Marks a cell for each pitch and column in which a note sounds. */
function paintCells(surface: Surface, lane: NoteLane, colour: string, rows: PitchRows): void {
  // No row may be thinner than a pixel, or stretching would drop it.
  const rowCount = Math.max(1, Math.min(rows.count, Math.floor(surface.height / surface.density / 2)))
  const rowOfKey = new Uint8Array(128).map((_, key) => Math.min(rowCount - 1, yOfPitch(rows, key) * rowCount))
  paintBitmap(surface, colour, surface.width, rowCount, (bitmap) =>
    markCells(bitmap, surface, lane, rowOfKey),
  )
}

function markCells(
  { pixels, width, height, ink }: Bitmap,
  { view }: Surface,
  lane: NoteLane,
  rowOfKey: Uint8Array,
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
    const row = rowOfKey[(pitches[index]! + 0.5) & 127]!
    const marked = reach[row]!
    if (right < marked) continue
    const last = right < width ? right | 0 : width - 1
    for (let column = left > marked ? left | 0 : marked; column <= last; column++)
      pixels[row * width + column] = mark
    reach[row] = last + 1
  }
}
