import type { Mark, PathStep, SCREEN } from '../../../model/contract/screen'
import type { Callable, Kernel } from '../protocol'

/**
 * norns' `screen`, which only lists what is drawn: the window paints it. `offTheRecord` runs a function without using up
 * the set's random numbers. Runs inside the sandbox.
 */
export function installScreen(
  { host, libraries, callbacks, expectNumber }: Kernel,
  { brightest, fontSize, advances }: typeof SCREEN,
  offTheRecord: (fn: () => unknown) => unknown,
): void {
  const { Math, Object, String, JSON } = globalThis
  const scope = globalThis as Record<string, unknown>
  /** For a script that draws and never updates. */
  const MAX_STEPS = 50_000
  const USUAL_ADVANCE = 4
  const style = { level: brightest, smooth: false, width: 1, cap: 'butt', join: 'miter', size: fontSize }
  let marks: Mark[] = []
  let isCleared = false
  let path: PathStep[] = []
  let steps = 0
  /** `isOnPath` is false after a move, which joins the path only if a line goes on from it. */
  let pen: { x: number; y: number; isOnPath: boolean; followsText?: boolean } | undefined

  function count(): void {
    if (++steps > MAX_STEPS)
      host('refuse', 'screen', 'a picture', 'shown with screen.update()', { unsendable: 'added to for ever' })
  }
  function extend(step: PathStep, x: number, y: number): void {
    count()
    // An arc is joined to the pen, but nobody means it to be joined to the end of a word.
    if (pen && !pen.isOnPath && !(pen.followsText && step[0] === 'arc')) path.push(['moveTo', pen.x, pen.y])
    path.push(step)
    pen = { x, y, isOnPath: true }
  }
  function shape(step: PathStep, x: number, y: number): void {
    pen = { x, y, isOnPath: false }
    extend(step, x, y)
  }
  function paint(mark: Mark): void {
    marks.push(mark)
    path = []
    pen = undefined
  }
  function widthOf(text: string): number {
    let width = 0
    for (const character of text) width += +(advances[character.codePointAt(0)! - 32] ?? USUAL_ADVANCE)
    return (width * style.size) / fontSize
  }
  /** `anchor` is 0 for its start, a half for its middle and 1 for its end. */
  function write(given: unknown, anchor: number, x = pen?.x ?? 0, y = pen?.y ?? 0, degrees = 0): void {
    const [text, { level, smooth, size }] = [String(given), style]
    const shift = -Math.round(anchor * widthOf(text))
    count()
    marks.push({ level, smooth, text, size, x, y, shift, degrees })
    if (degrees === 0) pen = { x: x + shift + widthOf(text), y, isOnPath: false, followsText: true }
  }
  const relative =
    (fn: Callable) =>
    (...numbers: number[]): unknown =>
      fn(...numbers.map((each, index) => each + ((index % 2 === 0 ? pen?.x : pen?.y) ?? 0)))

  const move = (x: number, y: number): unknown => (pen = { x, y, isOnPath: false })
  const line = (x: number, y: number): void => extend(['lineTo', x, y], x, y)
  const curve = (...points: number[]): void =>
    extend(['bezierCurveTo', ...points.slice(0, 6)], points[4]!, points[5]!)
  const CURVE = 'x1 y1 x2 y2 x3 y3'
  /** Each with the names of the numbers that it begins with. */
  const drawing: Record<string, [string, (...args: never[]) => unknown]> = {
    move: ['x y', move],
    move_rel: ['x y', relative(move as Callable)],
    line: ['x y', line],
    line_rel: ['x y', relative(line as Callable)],
    curve: [CURVE, curve],
    curve_rel: [CURVE, relative(curve as Callable)],
    rect: ['x y w h', (x: number, y: number, w: number, h: number) => shape(['rect', x, y, w, h], x, y)],
    pixel: ['x y', (x: number, y: number) => shape(['rect', x, y, 1, 1], x, y)],
    circle: [
      'x y r',
      (x: number, y: number, r: number) => shape(['arc', x, y, Math.max(0, r), 0, 2 * Math.PI], x + r, y),
    ],
    arc: [
      'x y r angle1 angle2',
      (x: number, y: number, r: number, from: number, to: number) =>
        extend(['arc', x, y, Math.max(0, r), from, to], x + r * Math.cos(to), y + r * Math.sin(to)),
    ],
    level: ['value', (value: number) => (style.level = Math.max(0, Math.min(brightest, Math.floor(value))))],
    line_width: ['w', (width: number) => (style.width = width)],
    font_size: ['size', (size: number) => (style.size = size)],
    text_rotate: [
      'x y',
      (x: number, y: number, text: unknown, degrees: number) => write(text, 0, x, y, degrees),
    ],
    text_center_rotate: [
      'x y',
      (x: number, y: number, text: unknown, degrees: number) => write(text, 0.5, x, y, degrees),
    ],
  }

  const screen: Record<string, unknown> = {
    clear(): void {
      marks = []
      steps = path.length
      isCleared = true
    },
    update(): void {
      const [shown, clears] = [marks, isCleared]
      marks = []
      steps = path.length
      isCleared = false
      host('screen.update', JSON.stringify(shown), +clears)
    },
    aa: (state: unknown) => void (style.smooth = !!state),
    line_cap: (cap: unknown) => void (style.cap = String(cap)),
    line_join: (join: unknown) => void (style.join = String(join)),
    close: () => void (count(), path.push(['closePath'])),
    fill: () => paint({ level: style.level, smooth: style.smooth, fill: path }),
    stroke: () => paint({ ...style, stroke: path }),
    text: (text: unknown) => write(text, 0),
    text_center: (text: unknown) => write(text, 0.5),
    text_right: (text: unknown) => write(text, 1),
    text_extents: (text: unknown) => widthOf(String(text)),
    // There is one font, and the screen never sleeps.
    font_face(): void {},
    ping(): void {},
  }
  for (const [name, [needed, draw]] of Object.entries(drawing)) {
    const [fn, names] = [`screen.${name}`, needed.split(' ')]
    screen[name] = (...args: unknown[]): void => {
      for (let index = 0; index < names.length; index++) expectNumber(fn, names[index]!, args[index])
      ;(draw as Callable)(...args)
    }
  }
  libraries.screen = screen
  ;(libraries.util as Record<string, unknown>).trim_string_to_width = (
    given: unknown,
    width: number,
  ): string => {
    const characters = [...String(given)]
    if (widthOf(String(given)) <= width) return String(given)
    while (characters.length > 0 && widthOf(`${characters.join('')}...`) > width) characters.pop()
    return `${characters.join('')}...`
  }

  // The script's `redraw` is put aside, and the one in its place only asks for it. The host calls it when there is time.
  let redraw: Callable | undefined
  let latestArguments: unknown[] = []
  function requestRedraw(...args: unknown[]): void {
    latestArguments = args
    host('screen.requestRedraw')
  }
  callbacks.adoptRedraw = () => () => {
    if (Object.hasOwn(scope, 'screen') || typeof scope.redraw !== 'function') return
    if (scope.redraw !== requestRedraw) redraw = scope.redraw as Callable
    scope.redraw = requestRedraw
    requestRedraw()
  }
  callbacks.redraw = () => () => offTheRecord(() => redraw?.(...latestArguments))
}
