import { SCREEN, type Mark, type PathStep, type ScreenPicture } from '../../core/model/contract/screen'

const { width, height, brightest } = SCREEN
export const SCREEN_FONT = 'Tiny5'
const PATH_METHODS = new Set(['moveTo', 'lineTo', 'bezierCurveTo', 'arc', 'rect', 'closePath'])
/** A line on a whole coordinate covers half of two rows of pixels. As on norns, it goes to the upper or left one. */
const NUDGE = -0.02

const stencil = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!

/** A canvas cannot turn smoothing off, so each run of like marks is drawn as a stencil, through which its level is laid on. */
export function paintScreen(picture: ScreenPicture): ImageData {
  const levels = new Uint8Array(width * height)
  const marks = picture.flatMap((text) => JSON.parse(text) as Mark[])
  marks.forEach((mark, index) => {
    draw(mark)
    const next = marks[index + 1]
    if (next?.level !== mark.level || next.smooth !== mark.smooth) layOn(levels, mark)
  })
  const image = new ImageData(width, height)
  levels.forEach((level, at) =>
    image.data.fill((level * 255) / brightest, 4 * at, 4 * at + 3).fill(255, 4 * at + 3, 4 * at + 4),
  )
  return image
}

function draw(mark: Mark): void {
  stencil.resetTransform()
  if ('text' in mark) {
    stencil.translate(Math.round(mark.x), Math.round(mark.y))
    stencil.rotate((mark.degrees * Math.PI) / 180)
    stencil.font = `${mark.size}px ${SCREEN_FONT}`
    return stencil.fillText(mark.text, mark.shift, 0)
  }
  if (!mark.smooth) stencil.translate(NUDGE, NUDGE)
  if ('fill' in mark) return stencil.fill(pathOf(mark.fill))
  Object.assign(stencil, { lineWidth: mark.width, lineCap: mark.cap, lineJoin: mark.join })
  if (mark.width > 0) stencil.stroke(pathOf(mark.stroke))
}

function pathOf(steps: readonly PathStep[]): Path2D {
  const path = new Path2D()
  for (const [method, ...numbers] of steps)
    if (PATH_METHODS.has(method)) (path[method] as (...numbers: number[]) => void)(...numbers)
  return path
}

function layOn(levels: Uint8Array, { level, smooth }: Mark): void {
  const { data } = stencil.getImageData(0, 0, width, height)
  for (let at = 0; at < levels.length; at++) {
    const cover = data[4 * at + 3]! / 255
    if (cover > 0) levels[at]! += Math.round((level - levels[at]!) * (smooth ? cover : Math.round(cover)))
  }
  stencil.resetTransform()
  stencil.clearRect(0, 0, width, height)
}
