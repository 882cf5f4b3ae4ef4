import { z } from 'zod'
import { MAX_TEMPO, MIN_TEMPO } from '../../time/clock'
import { nameSchema } from '../names'
import { channelNameSchema, midiControlSchema, midiRange, type ControlTarget } from '../pattern/target'
import { clipNumberSchema, SLOT_COUNT, slotNumberSchema, slotStateSchema, type SlotData } from './slot'

export const MAX_SCENES = 64
export const MAX_GLIDE_BEATS = 1024
const MAX_CONTROLS = 4096

export const sceneNumberSchema = z.int().min(1).max(MAX_SCENES)

const startSchema = slotStateSchema.pick({ entry: true, rank: true, serial: true })

const controlSchema = z
  .object({ target: midiControlSchema, value: z.int().min(0) })
  .refine(({ target, value }) => value <= midiRange(target).max, {
    path: ['value'],
    error: 'is more than that control can be set to',
  })

/** What a scene holds beside its clips. Whatever it does not name, it leaves alone. */
export const sceneSettingsSchema = z.object({
  values: z.record(channelNameSchema, z.number()).optional(),
  /** Hardware controls and programs. One without a port goes to the main output. */
  controls: z.array(controlSchema).max(MAX_CONTROLS).optional(),
  mutes: z
    .array(z.object({ slot: slotNumberSchema, muted: z.boolean() }))
    .max(SLOT_COUNT)
    .optional(),
  tempo: z.number().min(MIN_TEMPO).max(MAX_TEMPO).optional(),
})
export type SceneSettings = z.infer<typeof sceneSettingsSchema>

export const sceneSchema = z.object({
  name: nameSchema.default(''),
  slots: z.array(slotNumberSchema).max(SLOT_COUNT),
  /** The clip that each of `slots` plays. Left out, it is the first. */
  clips: z.array(clipNumberSchema).max(SLOT_COUNT).optional(),
  /** How each of `slots` lay against the others when the scene was stored. */
  starts: z.array(startSchema).max(SLOT_COUNT).optional(),
  ...sceneSettingsSchema.shape,
  /** The beats that its values and its tempo take to arrive. */
  glide: z.number().min(0).max(MAX_GLIDE_BEATS).optional(),
})
export type Scene = z.infer<typeof sceneSchema>

/** The scenes at the two ends of the morph fader. */
export const morphSchema = z.object({ from: sceneNumberSchema, to: sceneNumberSchema })

export interface SceneValue {
  readonly target: ControlTarget
  readonly value: number
}

/** Its channels, then its hardware controls and programs. */
export function sceneValues({ values = {}, controls = [] }: SceneSettings): SceneValue[] {
  const channels = Object.entries(values).map(([name, value]): SceneValue => ({
    target: { kind: 'channel', name },
    value,
  }))
  return [...channels, ...controls]
}

/** Undefined for a slot that the scene stops. */
export function clipInScene({ slots, clips }: Scene, slot: number): number | undefined {
  const index = slots.indexOf(slot)
  return index < 0 ? undefined : (clips?.[index] ?? 1)
}

/** Undefined for a slot whose mute the scene leaves alone. */
export function muteInScene({ mutes }: SceneSettings, slot: number): boolean | undefined {
  return mutes?.findLast((mute) => mute.slot === slot)?.muted
}

export function sceneLabel(scenes: readonly Scene[], number: number): string {
  return scenes[number - 1]?.name || `Scene ${number}`
}

/** Undefined if the scene does not say, or if the slot has been given another pattern since. */
export function startInScene(
  scene: Scene,
  number: number,
  slot: SlotData,
): z.infer<typeof startSchema> | undefined {
  const start = scene.starts?.[scene.slots.indexOf(number)]
  return start?.serial === slot.serial ? start : undefined
}

/** Where a scene brings a loop in when the transport starts with it. */
export function entryInScene(scene: Scene, number: number, slot: SlotData): Pick<SlotData, 'entry' | 'rank'> {
  const { entry, rank } = startInScene(scene, number, slot) ?? (slot.playing ? slot : { entry: 0, rank: 0 })
  return { entry, rank }
}
