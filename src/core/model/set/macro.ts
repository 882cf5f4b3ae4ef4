import { z } from 'zod'
import { controlTargetSchema, isMidiControl, isPedal, midiRange, targetKey } from '../pattern/target'
import { MAX_CURVE } from './mapping'

export const MAX_MACROS = 64
export const MAX_MACRO_TARGETS = 16
export const LONGEST_MACRO_NAME = 32

/** It ends the name of the macro's channel, as in `macro.open`. */
export const macroNameSchema = z
  .string()
  .max(LONGEST_MACRO_NAME)
  .regex(/^\S(.*\S)?$/, 'a macro needs a name, on one line and with no space at either end')

export const macroTargetSchema = z.object({
  /** A MIDI control without a port goes to the main output. */
  target: controlTargetSchema
    .refine(({ kind }) => kind !== 'field', 'a macro moves a channel or a MIDI control')
    .refine((target) => !isPedal(target), 'a macro cannot press a pedal, which would hold notes'),
  /** The target's values with the macro at 0 and at 100. */
  from: z.number(),
  to: z.number(),
  /** As in a mapping: 0 is even, above 0 starts slowly, below 0 quickly. */
  curve: z.number().min(-MAX_CURVE).max(MAX_CURVE).default(0),
})
export type MacroTarget = z.infer<typeof macroTargetSchema>

export const OUTSIDE_MIDI = '“from” and “to” must be whole numbers that the MIDI control can be set to'

export function isWithinMidi({ target, from, to }: Omit<MacroTarget, 'curve'>): boolean {
  if (!isMidiControl(target)) return true
  return [from, to].every((value) => Number.isInteger(value) && value >= 0 && value <= midiRange(target).max)
}

export const macroTargetsSchema = z
  .array(macroTargetSchema.refine(isWithinMidi, OUTSIDE_MIDI))
  .max(MAX_MACRO_TARGETS)
  .superRefine(distinct(({ target }) => targetKey(target), 'target', 'the macro moves this already'))

const macroSchema = z.object({
  name: macroNameSchema,
  targets: macroTargetsSchema.default([]),
})
export type Macro = z.infer<typeof macroSchema>

export const macrosSchema = z
  .array(macroSchema)
  .max(MAX_MACROS)
  .superRefine(distinct(({ name }) => name, 'name', 'another macro has this name'))

export function distinct<Item>(
  keyOf: (item: Item) => string,
  field: string,
  message: string,
): (list: Item[], context: z.RefinementCtx) => void {
  return (list, context) => {
    const index = list.map(keyOf).findIndex((key, place, keys) => keys.indexOf(key) < place)
    if (index >= 0) context.addIssue({ code: 'custom', message, path: [index, field] })
  }
}
