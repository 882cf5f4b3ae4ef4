import { valueBefore } from '../../../core/model/pattern/curves'
import type { ControlLane } from '../../../core/model/pattern/pattern'
import { shapeValue } from '../../../core/model/pattern/depth'
import { isContinuous } from '../../../core/model/pattern/target'
import { firstAtOrAfter } from '../../../core/util/numbers'
import { session } from '../../state/session.svelte'
import { yOfValue, shownRange } from '../scales'
import { paintBitmap, type Bitmap } from './bitmap'
import { columnEdges, columnExtremes } from './columns'
import { setInk, xOf, type Surface } from './surface'
import { slopeTime } from './sweep'

const LINE_PIXELS = 2
const AREA_OPACITY = 0.11
const THIN_PIXELS = 1.25
const FAINT_OPACITY = 0.35

/** Paints what a control does up to the time `until`. */
export function paintCurve(surface: Surface, lane: ControlLane, colour: string, until: number): void {
  const first = firstAtOrAfter(lane.times, surface.view.start)
  const rest = firstAtOrAfter(lane.times, surface.view.end)
  const before = valueBefore(lane, first)
  if (before === undefined) return
  const range = shownRange(lane, session.declared)
  const yOf = (value: number): number =>
    yOfValue(range, shapeValue(lane, value, session.declared)) * surface.height
  const curve = { lane, colour, yOf, before, right: Math.min(surface.width, xOf(surface, until)) }
  if (rest - first > surface.width / surface.density) paintEnvelope(surface, curve)
  else paintLine(surface, curve, first, rest)
}

interface VisibleCurve {
  readonly lane: ControlLane
  readonly colour: string
  readonly yOf: (value: number) => number
  /** The value at the view's left edge. */
  readonly before: number
  readonly right: number
}

function paintLine(
  surface: Surface,
  { lane, colour, yOf, before, right }: VisibleCurve,
  first: number,
  rest: number,
): void {
  const { context, density, height } = surface
  const { times, values } = lane
  const glides = isContinuous(lane.target, session.declared)
  const yAt = (index: number): number => yOf(valueBefore(lane, Math.min(index + 1, values.length))!)
  const line = new Path2D()
  // The points just outside the view are drawn too, since a slope may lead to them.
  let x = first > 0 ? Math.min(0, xOf(surface, times[first - 1]!)) : 0
  let y = times[first] === 0 ? yAt(first) : yOf(before)
  const left = x
  line.moveTo(x, y)
  let [change, nextY] = [y - yAt(first - 2), yAt(first)]
  for (let index = first; index <= rest && index < times.length; index++) {
    const afterY = yAt(index + 1)
    const time = times[index]!
    const changes = [change / height, (nextY - y) / height, (afterY - nextY) / height] as const
    const gap = time - (times[index - 1] ?? 0)
    const slope = glides ? slopeTime(surface.unit ?? 'beats', gap, changes) : 0
    if (slope < gap) line.lineTo(xOf(surface, time - slope), y)
    change = nextY - y
    x = xOf(surface, time)
    y = nextY
    nextY = afterY
    line.lineTo(x, y)
  }
  x = Math.max(x, right)
  line.lineTo(x, y)
  if (!surface.line) {
    const area = new Path2D(line)
    area.lineTo(x, height)
    area.lineTo(left, height)
    setInk(surface, colour, AREA_OPACITY)
    context.fill(area)
  }
  setInk(surface, colour, surface.line === 'faint' ? FAINT_OPACITY : 1)
  context.lineWidth = (surface.line ? THIN_PIXELS : LINE_PIXELS) * density
  context.lineJoin = 'bevel'
  context.stroke(line)
}

/** With more points than pixels: a band from the lowest value in each column to the highest. */
function paintEnvelope(surface: Surface, { lane, colour, yOf, before, right }: VisibleCurve): void {
  const { density, view, width, height } = surface
  const { lows, highs } = columnExtremes(lane.values, columnEdges(lane.times, view, width), before)
  const [lowYs, highYs] = [lows.map(yOf), highs.map(yOf)]
  const thickness = Math.round(LINE_PIXELS * density)
  paintBitmap(surface, colour, width, height, (bitmap) => {
    for (let x = 0; x < right; x++) {
      let top = height
      let bottom = 0
      // Each column also covers its neighbours, which gives steep parts and lone peaks the line's width.
      for (let column = x; column < Math.min(width, x + thickness); column++) {
        top = Math.min(top, lowYs[column]!, highYs[column]!)
        bottom = Math.max(bottom, lowYs[column]!, highYs[column]!)
      }
      fillColumn(bitmap, x, Math.max(0, top - thickness / 2), Math.min(height - 1, bottom + thickness / 2))
    }
  })
}

function fillColumn({ pixels, width, height, ink }: Bitmap, x: number, top: number, bottom: number): void {
  const [first, last, solid, faint] = [Math.floor(top), Math.floor(bottom), ink(1), ink(AREA_OPACITY)]
  pixels[first * width + x] = ink(first + 1 - top)
  for (let y = first + 1; y < last; y++) pixels[y * width + x] = solid
  pixels[last * width + x] = ink(Math.max(AREA_OPACITY, bottom - last))
  for (let y = last + 1; y < height; y++) pixels[y * width + x] = faint
}
