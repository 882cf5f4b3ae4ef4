import { z } from 'zod'
import { sceneNumberSchema } from './scene'

export const MAX_PARTS = 512
export const MAX_PART_BARS = 1024

export const songPartSchema = z.object({
  scene: sceneNumberSchema,
  bars: z.int().min(1).max(MAX_PART_BARS),
})
export type SongPart = z.infer<typeof songPartSchema>

/** The bars before the part with that index; without one, those of the whole song. */
export function songBars(song: readonly SongPart[], index = song.length): number {
  return song.slice(0, index).reduce((sum, { bars }) => sum + bars, 0)
}

/** The index of the part that plays after so many bars; past the end, the number of parts. */
export function partAfter(song: readonly SongPart[], bars: number): number {
  let end = 0
  const index = song.findIndex((part) => bars < (end += part.bars))
  return index < 0 ? song.length : index
}
