import { z } from 'zod'
import { LIMITS } from '../../util/limits'

const source = z.string().max(LIMITS.scriptBytes)
const controlNumber = z.int().min(1).max(3)

export const scriptCommandSchema = z.discriminatedUnion('type', [
  /** Stores the text in the set without running it. */
  z.object({ type: z.literal('script.edit'), source }),
  /** Runs the set's script, replacing the one that is running. */
  z.object({ type: z.literal('script.run') }),
  z.object({ type: z.literal('script.runBlock'), source, firstLine: z.int().min(1) }),
  z.object({ type: z.literal('script.stop') }),
  z.object({ type: z.literal('script.key'), number: controlNumber, pressed: z.boolean() }),
  z.object({ type: z.literal('script.encoder'), number: controlNumber, delta: z.number() }),
])
export type ScriptCommand = z.infer<typeof scriptCommandSchema>

export interface ScriptStatus {
  readonly running: boolean
}
