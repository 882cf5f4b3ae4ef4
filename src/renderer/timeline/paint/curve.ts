import { valueBefore } from '../../../core/pattern/curves'
import type { ControlLane } from '../../../core/pattern/pattern'
import { laneRange, shapeValue } from '../../../core/pattern/shape'
import { isContinuous } from '../../../core/pattern/target'
import { firstAtOrAfter } from '../../../core/util/numbers'
import { depthOfValue } from '../scales'
import { columnEdges, columnExtremes } from './columns'
import { setInk, xOf, type Surface } from './surface'

const LINE_PIXELS = 2
const AREA_OPACITY = 0.11
/** Steps closer than this, or lower than the line is thick, are joined by a slope, which is how they sound. */
const JOIN_PIXELS = 9

/** Paints what a control does up to the time `until`. */
export function paintCurve(surface: Surface, lane: ControlLane, colour: string, until: number): void {
  const first = firstAtOrAfter(lane.times, surface.view.start)
  const rest = firstAtOrAfter(lane.times, surface.view.end)
  const before = valueBefore(lane, first)
  if (before === undefined) return
  const range = laneRange(lane)
  const yOf = (value: number): number => depthOfValue(range, shapeValue(lane, value)) * surface.height
  const curve = { lane, colour, yOf, before, right: Math.min(surface.width, xOf(surface, until)) }
  if (rest - first > surface.width / surface.density) paintEnvelope(surface, curve)
  else paintLine(surface, curve, first, rest)
}

interface Curve {
  readonly lane: ControlLane
  readonly colour: string
  readonly yOf: (value: number) => number
  /** The value at the view's left edge. */
  readonly before: number
  readonly right: number
}

function paintLine(
  surface: Surface,
  { lane, colour, yOf, before, right }: Curve,
  first: number,
  rest: number,
): void {
  const { context, density } = surface
  const join = isContinuous(lane.target) ? JOIN_PIXELS * density : 0
  const line = new Path2D()
  let x = 0
  let y = yOf(lane.times[first] === surface.view.start ? lane.values[first]! : before)
  line.moveTo(x, y)
  for (let index = first; index < rest; index++) {
    const nextX = xOf(surface, lane.times[index]!)
    const nextY = yOf(lane.values[index]!)
    if (nextX - x > join && Math.abs(nextY - y) > LINE_PIXELS * density) line.lineTo(nextX, y)
    x = nextX
    y = nextY
    line.lineTo(x, y)
  }
  x = Math.max(x, right)
  line.lineTo(x, y)
  paintAreaUnder(surface, line, x, colour)
  setInk(surface, colour, 1)
  context.lineWidth = LINE_PIXELS * density
  context.lineJoin = 'bevel'
  context.stroke(line)
}

/** With more points than pixels: a band from the lowest value in each column to the highest. */
function paintEnvelope(surface: Surface, { lane, colour, yOf, before, right }: Curve): void {
  const { context, density, view, width } = surface
  const count = Math.ceil(width / density)
  const { lows, highs } = columnExtremes(lane.values, columnEdges(lane.times, view, count), before)
  const columnWidth = width / count
  const shown = Math.min(count, Math.ceil(right / columnWidth))
  const [lowYs, highYs] = [lows.map(yOf), highs.map(yOf)]
  // Each column also covers its neighbour, which gives steep parts and lone peaks the line's width.
  const around = (pick: typeof Math.min, column: number): number => {
    const next = Math.min(count - 1, column + 1)
    return pick(lowYs[column]!, highYs[column]!, lowYs[next]!, highYs[next]!)
  }
  const half = (LINE_PIXELS * density) / 2
  const band = new Path2D()
  for (let column = 0; column < shown; column++)
    band.lineTo((column + 1) * columnWidth, around(Math.max, column) + half)
  paintAreaUnder(surface, band, shown * columnWidth, colour)
  for (let column = shown - 1; column >= 0; column--)
    band.lineTo((column + 1) * columnWidth, around(Math.min, column) - half)
  setInk(surface, colour, 1)
  context.fill(band)
}

function paintAreaUnder(surface: Surface, line: Path2D, right: number, colour: string): void {
  const area = new Path2D(line)
  area.lineTo(right, surface.height)
  area.lineTo(0, surface.height)
  setInk(surface, colour, AREA_OPACITY)
  surface.context.fill(area)
}
