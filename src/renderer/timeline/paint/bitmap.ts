import type { Surface } from './surface'

/** A picture in one colour. With very many events, setting pixels is far quicker than filling paths. */
export interface Bitmap {
  readonly width: number
  readonly height: number
  /** Row by row. */
  readonly pixels: Uint32Array
  /** The pixel for an opacity from 0 to 1. */
  readonly ink: (opacity: number) => number
}

// Kept from frame to frame: fresh memory costs more than the painting.
let memory = new Uint32Array(0)
let scratch: OffscreenCanvasRenderingContext2D | undefined

/** Stretches what `fill` draws over the whole surface. */
export function paintBitmap(
  surface: Surface,
  colour: string,
  width: number,
  height: number,
  fill: (bitmap: Bitmap) => void,
): void {
  const [red = 0, green = 0, blue = 0] = surface.resolve(colour).match(/\d+/g)!.map(Number)
  const rgb = red | (green << 8) | (blue << 16)
  if (memory.length < width * height) memory = new Uint32Array(width * height)
  const pixels = memory.subarray(0, width * height).fill(0)
  const image = new ImageData(new Uint8ClampedArray(memory.buffer, 0, pixels.byteLength), width, height)
  fill({
    width,
    height,
    pixels,
    ink: (opacity) => rgb | ((opacity * 255) << 24),
  })

  const { context } = surface
  if (!surface.layered && height === surface.height) return context.putImageData(image, 0, 0)
  scratch ??= new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!
  if (scratch.canvas.width < width) scratch.canvas.width = width
  if (scratch.canvas.height < height) scratch.canvas.height = height
  scratch.putImageData(image, 0, 0)
  context.globalAlpha = 1
  context.imageSmoothingEnabled = false
  context.drawImage(scratch.canvas, 0, 0, width, height, 0, 0, surface.width, surface.height)
}
