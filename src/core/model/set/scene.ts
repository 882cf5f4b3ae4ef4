import { z } from 'zod'
import { nameSchema } from '../names'
import { SLOT_COUNT, slotNumberSchema, slotStateSchema, type SlotData } from './slot'

export const MAX_SCENES = 64

const startSchema = slotStateSchema.pick({ entry: true, rank: true, serial: true })

export const sceneSchema = z.object({
  name: nameSchema.default(''),
  slots: z.array(slotNumberSchema).max(SLOT_COUNT),
  /** How each of `slots` lay against the others when the scene was stored. */
  starts: z.array(startSchema).max(SLOT_COUNT).optional(),
})
export type Scene = z.infer<typeof sceneSchema>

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
