import { z } from 'zod'
import { nameSchema } from '../names'

const id = z.int().min(0)

export const performanceCommandSchema = z.discriminatedUnion('type', [
  /** Toggles when `on` is left out. */
  z.object({ type: z.literal('performance.record'), on: z.boolean().optional() }),
  z.object({ type: z.literal('performance.play'), id }),
  z.object({ type: z.literal('performance.stop') }),
  z.object({ type: z.literal('performance.rename'), id, name: nameSchema }),
  z.object({ type: z.literal('performance.delete'), id }),
])
export type PerformanceCommand = z.infer<typeof performanceCommandSchema>

export interface PerformanceStatus {
  /** The engine's time when the recording began, or null. */
  readonly recordingSince: number | null
  readonly playing: { readonly id: number; readonly since: number } | null
}
