import { z } from 'zod'
import { capitalise } from '../../util/text'
import { nameSchema } from '../names'
import { INSTRUMENT_TYPES, type InstrumentType } from './instrument-types'
import { SHARED_PARTS } from './parameter-table'
import { KIT_BANK } from './sampled'
import type { ScriptParam } from './script-params'

/** Every set has these, listed or not, since scripts and patterns name them. Each is of the type that it is named after. */
export const BUILT_IN_IDS = ['keys', 'bass', 'pad', 'drums'] as const
export type BuiltInId = (typeof BUILT_IN_IDS)[number]

/** Beside the built-in ones. */
export const MAX_INSTRUMENTS = 32
export const LONGEST_ID = 32
const MAX_ZONES = 512

/** Other channels begin with these. */
export const RESERVED_IDS: readonly string[] = [...Object.keys(SHARED_PARTS), 'scene', 'macro']

/** It begins the names of the instrument's channels, as in `sub.cutoff`, and names its stem. */
export const instrumentIdSchema = z
  .string()
  .max(LONGEST_ID)
  .regex(/^\p{L}[\p{L}\p{M}\p{N}_-]*$/u, 'an id begins with a letter, and has only letters, digits, - and _')
  .refine(
    (id) => !RESERVED_IDS.includes(id.toLowerCase()),
    `an id cannot be ${RESERVED_IDS.join(', ')}, which name other channels`,
  )
export type InstrumentId = string

/** Relative to the set's folder. One that is not is refused when it is opened, so that the rest of the set still plays. */
const soundFileSchema = z.string().min(1).max(1024)
const keySchema = z.int().min(0).max(127)

export const zoneSchema = z.object({
  file: soundFileSchema,
  /** The key that plays it at its own pitch. Left out, it is the file's own, or middle C. */
  root: keySchema.optional(),
  low: keySchema.default(0),
  high: keySchema.default(127),
  /** Hits with the same number cut each other short, as hi-hats do. */
  choke: z.int().min(1).max(127).optional(),
})
export type Zone = z.infer<typeof zoneSchema>

const soundFontSchema = z.object({
  type: z.literal('soundFont'),
  /** Left out, it is the General MIDI bank that ships. */
  file: soundFileSchema.optional(),
  /** The file's SHA-256, by which it is found in the user's library. */
  hash: z.hash('sha256').optional(),
  bank: z.int().min(0).max(KIT_BANK).default(0),
  program: z.int().min(0).max(127).default(0),
})

const samplerSchema = z.object({
  type: z.literal('sampler'),
  zones: z.array(zoneSchema).max(MAX_ZONES).default([]),
  /** A bank's preset, for the keys that no zone has. So one hit of its kit can be replaced. */
  rest: soundFontSchema.omit({ type: true }).optional(),
})

/** The other types have nothing but their parameters. */
type SynthesiserType = Exclude<InstrumentType, 'soundFont' | 'sampler'>
const SYNTHESISER_TYPES = Object.keys(INSTRUMENT_TYPES).filter(
  (type): type is SynthesiserType => type !== 'soundFont' && type !== 'sampler',
)

/** The fields of each type, after some that all have. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the schema is its own type
export function withTypeFields<Shape extends z.ZodRawShape>(shape: Shape) {
  return z.discriminatedUnion('type', [
    z.object({ ...shape, type: z.enum(SYNTHESISER_TYPES) }),
    z.object({ ...shape, ...soundFontSchema.shape }),
    z.object({ ...shape, ...samplerSchema.shape }),
  ])
}

export const instrumentSchema = withTypeFields({
  id: instrumentIdSchema,
  /** The user's own. Left out or empty, it goes by its `preset`, or else its id. */
  name: nameSchema.optional(),
  /** The name of the sound that it was given. */
  preset: nameSchema.optional(),
})
export type InstrumentSettings = z.infer<typeof instrumentSchema>
export type SoundFontSettings = Extract<InstrumentSettings, { type: 'soundFont' }>
export type SamplerSettings = Extract<InstrumentSettings, { type: 'sampler' }>

/** A set's list. A built-in instrument is in it only to have a name. */
export type Instruments = readonly InstrumentSettings[] & {
  /** From `declaredIn`. Without it, every name that could be a macro's is taken for one. */
  readonly macroChannels?: ReadonlySet<string>
  readonly params?: readonly ScriptParam[]
}

export const BUILT_IN_ONLY: Instruments = []

/** Of the instrument on which a sound is tried out. It plays apart from the set's, so one of those may have this id too. */
export const AUDITION_ID = 'audition'

export const instrumentsSchema: z.ZodType<Instruments> = z
  .array(instrumentSchema)
  .superRefine((list, context) => {
    const refuse = (message: string, ...path: (string | number)[]): void =>
      context.addIssue({ code: 'custom', message, path })
    if (countAdded(list) > MAX_INSTRUMENTS)
      return refuse(`a set holds at most ${MAX_INSTRUMENTS} instruments beside the built-in ones`)
    // Some file systems would take the stems of `Sub` and `sub` for one file.
    const seen = new Set<string>()
    list.forEach(({ id, type }, index) => {
      const plain = id.toLowerCase()
      if (isBuiltIn(plain) ? id !== plain || seen.has(id) : seen.has(plain))
        refuse(`another instrument has the id "${id}"`, index, 'id')
      else if (isBuiltIn(id) && type !== id)
        refuse(`"${id}" is a built-in instrument, of that type. Give this one another id`, index, 'type')
      seen.add(plain)
    })
  })

const BUILT_IN: Instruments = BUILT_IN_IDS.map((id) => ({ id, type: id }))

export function isBuiltIn(id: string): id is BuiltInId {
  return BUILT_IN_IDS.includes(id as BuiltInId)
}

export function countAdded(instruments: Instruments): number {
  return instruments.filter(({ id }) => !isBuiltIn(id)).length
}

/** In the order of the mixer: the built-in ones, then the others. */
export function allInstruments(instruments: Instruments): InstrumentSettings[] {
  return [
    ...BUILT_IN_IDS.map((id) => findInstrument(instruments, id)!),
    ...instruments.filter(({ id }) => !isBuiltIn(id)),
  ]
}

/** The first list, and those of the second that it lacks. */
export function joinInstruments(first: Instruments, second: Instruments): Instruments {
  const others = second.filter(
    ({ id }) => !first.some((instrument) => instrument.id.toLowerCase() === id.toLowerCase()),
  )
  return others.length > 0 ? [...first, ...others] : first
}

export function instrumentIds(instruments: Instruments): InstrumentId[] {
  return allInstruments(instruments).map(({ id }) => id)
}

export function findInstrument(
  instruments: Instruments,
  id: string | undefined,
): InstrumentSettings | undefined {
  const hasId = (instrument: InstrumentSettings): boolean => instrument.id === id
  return instruments.find(hasId) ?? BUILT_IN.find(hasId)
}

export function instrumentLabel({ id, name, preset }: InstrumentSettings): string {
  return name || (!isBuiltIn(id) && preset) || capitalise(id)
}

/** The one that is most like it. */
export function builtInFor(instrument: InstrumentSettings): InstrumentSettings {
  return findInstrument(BUILT_IN, isKit(instrument) ? 'drums' : instrument.type) ?? BUILT_IN[0]!
}

/** Those for which the other list has none of the same id and type. */
export function instrumentsNotIn(list: Instruments, other: Instruments): Instruments {
  return list.filter(({ id, type }) => findInstrument(other, id)?.type !== type)
}

/** Whether its keys choose drums, and not pitches. */
export function isKit(instrument: InstrumentSettings | undefined): boolean {
  if (instrument?.type === 'soundFont') return instrument.bank === KIT_BANK
  if (instrument?.type !== 'sampler') return instrument?.type === 'drums'
  return instrument.zones.length > 0 && instrument.zones.every(({ low, high }) => low === high)
}
