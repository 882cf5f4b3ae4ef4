import { z } from 'zod'
import { nameSchema } from '../names'
import type { ParameterSpec } from './parameter-spec'

export const MAX_PARAMS = 1000
export const MAX_LABELS = 1000
/** norns' name for the tempo. */
export const TEMPO_PARAMETER = 'clock_tempo'

/** What a script has said with `params.add`. The set keeps it, so the knob is there before the script has run. */
export const scriptParamSchema = z
  .object({
    /** The name of its channel. */
    id: nameSchema.min(1),
    name: nameSchema,
    /** The separator or the group that it stands under. */
    heading: nameSchema.default(''),
    type: z.enum(['number', 'option', 'control', 'toggle', 'momentary', 'trigger']),
    min: z.number(),
    max: z.number(),
    default: z.number(),
    logarithmic: z.boolean().default(false),
    /** What a control is rounded to; 0 for nothing. */
    step: z.number().min(0).default(0),
    units: nameSchema.default(''),
    /** What the whole numbers from `min` on are called. */
    labels: z.array(nameSchema).max(MAX_LABELS).optional(),
    hidden: z.boolean().default(false),
  })
  .refine(({ min, max }) => min <= max, { path: ['min'], error: 'must not be above max' })
  .refine(({ min, logarithmic }) => min > 0 || !logarithmic, {
    path: ['min'],
    error: 'must be above 0 in an exponential range',
  })
export type ScriptParam = z.infer<typeof scriptParamSchema>

/** It has two states, and is pressed. */
export function isButton({ type }: ScriptParam): boolean {
  return type === 'toggle' || type === 'momentary' || type === 'trigger'
}

export function specOfParam(param: ScriptParam): ParameterSpec {
  const { id, name, type, min, max, logarithmic, labels } = param
  const choices = isButton(param) ? ['Off', 'On'] : type === 'option' ? (labels ?? []) : undefined
  return {
    label: name,
    help: `The script’s ${id}`,
    unit: '',
    min,
    max,
    logarithmic,
    stepped: type !== 'control',
    initial: param.default,
    ...(choices && { choices }),
  }
}
