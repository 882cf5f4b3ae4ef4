import { z } from 'zod'
import { nameSchema } from '../names'
import { controlTargetSchema } from '../pattern/target'
import { morphSchema, sceneNumberSchema, sceneSchema } from '../set/scene'
import { slotNumberSchema } from '../set/slot'
import { MAX_PART_BARS, MAX_PARTS, songPartSchema } from '../set/song'
import { gesture } from './command-fields'

// Scenes, the song's parts and its bars are numbered from 1.
const scene = sceneNumberSchema
const part = z.int().min(1).max(MAX_PARTS)

export const sceneCommandSchema = z.discriminatedUnion('type', [
  /** Stores which clips play now, as a new scene. With `changes`, also what has been changed since the last launch. */
  z.object({ type: z.literal('scene.add'), changes: z.boolean().optional() }),
  z.object({ type: z.literal('scene.store'), scene, changes: z.boolean().optional() }),
  z.object({ type: z.literal('scene.launch'), scene }),
  z.object({ type: z.enum(['scene.delete', 'scene.duplicate']), scene }),
  z.object({ type: z.literal('scene.rename'), scene, name: nameSchema }),
  z.object({ type: z.literal('scene.move'), scene, to: scene }),
  /** Whatever is turned until it is let go is stored in the scene. A tap stores nothing. Toggles without `on`. */
  z.object({ type: z.literal('scene.hold'), scene, on: z.boolean().optional() }),
  /** A null tempo is dropped. */
  z.object({
    type: z.literal('scene.update'),
    scene,
    glide: sceneSchema.shape.glide,
    tempo: sceneSchema.shape.tempo.nullable(),
    gesture,
  }),
  /** Stores one value, or with null drops it. */
  z.object({
    type: z.literal('scene.value'),
    scene,
    target: controlTargetSchema,
    value: z.number().nullable(),
    gesture,
  }),
  z.object({ type: z.literal('scene.mute'), scene, slot: slotNumberSchema, muted: z.boolean().nullable() }),
  z.object({ type: z.literal('scene.morph'), morph: morphSchema.nullable() }),
])
export type SceneCommand = z.infer<typeof sceneCommandSchema>

export const songCommandSchema = z.discriminatedUnion('type', [
  /** Without `at` it becomes the last part, and without `bars` it is as long as the scene's longest loop. */
  z.object({
    type: z.literal('song.add'),
    scene,
    bars: songPartSchema.shape.bars.optional(),
    at: part.optional(),
  }),
  z.object({ type: z.literal('song.update'), part, ...songPartSchema.partial().shape, gesture }),
  z.object({ type: z.literal('song.move'), part, to: part, gesture }),
  z.object({ type: z.literal('song.remove'), part }),
  /** From that bar, or from the top. While the transport runs, it goes there on the next bar line. */
  z.object({
    type: z.literal('song.play'),
    bar: z
      .int()
      .min(1)
      .max(MAX_PARTS * MAX_PART_BARS)
      .optional(),
  }),
  /** That part repeats, until this is sent with null. Left out, it toggles the part that plays. */
  z.object({ type: z.literal('song.loop'), part: part.nullable().optional() }),
  /** Returns to the song, or leaves it while its scene plays on. Toggles without `on`. */
  z.object({ type: z.literal('song.follow'), on: z.boolean().optional() }),
  /** Returns to the song, and plays it if the transport stands. */
  z.object({ type: z.literal('song.return') }),
  /** The scenes that were launched during that performance replace the song. */
  z.object({ type: z.literal('song.fromPerformance'), id: z.int().min(0) }),
])
export type SongCommand = z.infer<typeof songCommandSchema>

/** Scenes go by their numbers. */
export interface SceneStatus {
  /** The one that was last launched or stored. */
  readonly current: number | null
  /** Clips have been started or stopped since. */
  readonly changed: boolean
  /** It waits for its bar. */
  readonly pending: number | null
  /** What comes next, by hand or in the song, on the clock's beat. A null scene is the song's end. */
  readonly next: { readonly scene: number | null; readonly beat: number } | null
  /** It takes whatever is turned. */
  readonly held: number | null
}

export interface SongStatus {
  /** The song launches the scenes, or will with Play. */
  readonly following: boolean
  /** The part that plays, or that the song would return to. Null while stopped. */
  readonly part: number | null
  /** While it plays: the clock's beat less this is the beat of the song. */
  readonly startBeat: number | null
  readonly looped: number | null
}
