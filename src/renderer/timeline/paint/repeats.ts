import { passesIn, repeatsIn, type Course, type LaidPass, type Repeats } from '../repeats'
import { setInk, xOf, type Surface } from './surface'

/** Narrower repeats could not be made out. */
const NARROWEST_PIXELS = 6

/** Paints a lane as it is heard: `paint` is called for its first pass, and again for each repeat in view. */
export function paintRepeating(surface: Surface, repeats: Repeats, paint: (part: Surface) => void): void {
  const { view, width, density } = surface
  const later = repeatsIn(view, repeats, width / density / NARROWEST_PIXELS)
  if (later.length === 0) return paint(surface)
  const before = { start: view.start, end: repeats.loop.end }
  const after = { start: repeats.until, end: view.end }
  const unmoved = [before, after].map((place) => ({ place, source: place, mirrored: false }))
  for (const part of [...unmoved, ...later]) paintPart(surface, part, paint)
}

/** Paints each pass in view. Those that are too short to make out become one band. */
export function paintPasses(
  surface: Surface,
  course: Course,
  colour: string,
  paint: (part: Surface, pass: number) => void,
): void {
  const { context, view, width, height, density } = surface
  const passes = passesIn(view, course, width / density / NARROWEST_PIXELS)
  if (passes) return passes.forEach((each) => paintPart(surface, each, (part) => paint(part, each.pass)))
  setInk(surface, colour, 0.3)
  context.fillRect(0, height / 4, width, height / 2)
}

function paintPart(
  surface: Surface,
  { place, source, mirrored }: Omit<LaidPass, 'pass'>,
  paint: (part: Surface) => void,
): void {
  const { context, height } = surface
  const left = Math.round(xOf(surface, place.start))
  const width = Math.round(xOf(surface, place.end)) - left
  if (width <= 0) return
  context.save()
  context.beginPath()
  context.rect(left, 0, width, height)
  context.clip()
  context.transform(mirrored ? -1 : 1, 0, 0, 1, mirrored ? left + width : left, 0)
  paint({ ...surface, view: source, width, layered: true })
  context.restore()
}
