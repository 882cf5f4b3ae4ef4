import gifenc from 'gifenc'
import { PNG } from 'pngjs'

export interface Frame {
  png: Buffer
  seconds: number
}

const UNCHANGED = 255
const LAST_FRAME_MS = 100

/** A looping GIF in which each frame holds only the pixels that changed, which is what keeps it small. */
export function encodeGif(frames: readonly Frame[]): Uint8Array {
  const pixelsOf = ({ png }: Frame): Uint8Array => Uint8Array.from(PNG.sync.read(png).data)
  const { width, height } = PNG.sync.read(frames[0]!.png)
  const samples = Uint8Array.from(Buffer.concat([frames[0]!, frames.at(-1)!].map(pixelsOf)))
  const palette: number[][] = gifenc.quantize(samples, UNCHANGED)
  const table = Array.from({ length: UNCHANGED + 1 }, (_, index) => palette[index] ?? [0, 0, 0])
  const nearest = new Map<number, number>()
  const gif = gifenc.GIFEncoder()
  let shown: Uint8Array | undefined
  for (const [index, frame] of frames.entries()) {
    // The library's own mapping rounds each colour first, and so makes the dark greys flicker.
    const colours = Uint8Array.from(new Uint32Array(pixelsOf(frame).buffer), (rgba) => {
      if (!nearest.has(rgba))
        nearest.set(
          rgba,
          gifenc.nearestColorIndex(palette, [rgba & 255, (rgba >> 8) & 255, (rgba >> 16) & 255]),
        )
      return nearest.get(rgba)!
    })
    const changes = colours.map((colour, pixel) => (colour === shown?.[pixel] ? UNCHANGED : colour))
    const next = frames[index + 1]
    gif.writeFrame(changes, width, height, {
      palette: shown ? undefined : table,
      delay: next ? 1000 * (next.seconds - frame.seconds) : LAST_FRAME_MS,
      transparent: shown !== undefined,
      transparentIndex: UNCHANGED,
      dispose: 1,
    })
    shown = colours
  }
  gif.finish()
  return gif.bytes()
}
