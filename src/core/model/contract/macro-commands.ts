import { z } from 'zod'
import { controlTargetSchema } from '../pattern/target'
import {
  isWithinMidi,
  macroNameSchema as name,
  macroTargetSchema,
  macroTargetsSchema,
  OUTSIDE_MIDI,
} from '../set/macro'
import { gesture } from './command-fields'

export const macroCommandSchema = z.discriminatedUnion('type', [
  /** Without a name it gets a number. With `learn`, it goes straight on as `macro.learn` does. */
  z.object({ type: z.literal('macro.add'), name: name.optional(), learn: z.boolean().optional() }),
  /**
   * Until it is sent null, each knob that is turned becomes a target, from where it was to where it is left. Without a
   * name it toggles, and begins with a new macro.
   */
  z.object({ type: z.literal('macro.learn'), name: name.nullable().optional() }),
  /** Adds a target, or changes it. */
  macroTargetSchema
    .extend({
      type: z.literal('macro.target'),
      name,
      curve: macroTargetSchema.shape.curve.unwrap().optional(),
      gesture,
    })
    .refine(isWithinMidi, OUTSIDE_MIDI),
  /** Replaces all its targets. The macro is added if the set lacks it. */
  z.object({ type: z.literal('macro.set'), name, targets: macroTargetsSchema, gesture }),
  z.object({ type: z.literal('macro.drop'), name, target: controlTargetSchema }),
  /** Whatever turns the macro follows it. */
  z.object({ type: z.literal('macro.rename'), name, to: name }),
  z.object({ type: z.literal('macro.delete'), name }),
])
export type MacroCommand = z.infer<typeof macroCommandSchema>

export interface MacroStatus {
  /** The macro that takes the knobs that are turned as its targets. */
  readonly learning: string | null
}
