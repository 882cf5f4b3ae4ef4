import { z } from 'zod'
import { MAX_TEMPO, MIN_TEMPO } from '../../time/clock'
import type { SoundState } from './events'
import { channelNameSchema } from '../pattern/target'
import { nameSchema } from '../names'
import { tuningSchema } from '../sound/tuning'
import { UserError } from '../../util/user-error'
import { instrumentsSchema } from '../sound/instruments'
import { areValidNumbers, eventKindSchema, numberCount, type EventKind } from './event-kind'

/**
 * Everything that sounded between two moments. Event `i` happens at `times[i]`, is of the kind
 * `kinds[kindIndices[i]]`, and takes the next `numberCount(kind)` values of `numbers`.
 */
export interface Performance {
  readonly id: number
  readonly name: string
  readonly seconds: number
  readonly start: SoundState
  /**
   * The times of the bar lines from which the tempo counts the others. The first is below 0 if it began in mid-bar.
   * Left out if it had no bars, or was recorded before version 3.
   */
  readonly downbeats?: readonly number[]
  /** The scenes that played, and for how many bars. */
  readonly song?: readonly { readonly scene: number; readonly bars: number }[]
  readonly kinds: readonly EventKind[]
  /** Sorted, from 0 to `seconds`. */
  readonly times: Float64Array
  readonly kindIndices: Float64Array
  readonly numbers: Float64Array
}

const MAX_SECONDS = 1e7

const columnSchema = z
  .custom<Float64Array | number[]>(
    (value) => (value instanceof Float64Array || Array.isArray(value)) && value.every(Number.isFinite),
    'expected a list of numbers',
  )
  .transform((column) => (column instanceof Float64Array ? column : Float64Array.from(column)))

/** Reads a performance from a file, where its columns are plain lists, and checks that they agree. */
export const performanceSchema: z.ZodType<Performance> = z
  .object({
    id: z.int().min(0),
    name: nameSchema.default(''),
    seconds: z.number().min(0).max(MAX_SECONDS),
    start: z
      .object({
        values: z.record(channelNameSchema, z.number()).default({}),
        bpm: z.number().min(MIN_TEMPO).max(MAX_TEMPO).default(120),
        tuning: tuningSchema.nullable().default(null),
        instruments: instrumentsSchema.optional(),
      })
      .prefault({}),
    downbeats: z.array(z.number().min(-MAX_SECONDS)).optional(),
    song: z.array(z.object({ scene: z.int().min(1), bars: z.int().min(1) })).optional(),
    kinds: z.array(eventKindSchema),
    times: columnSchema,
    kindIndices: columnSchema,
    numbers: columnSchema,
  })
  .transform((performance, context) => {
    const message = findProblem(performance)
    if (message) context.addIssue({ code: 'custom', message })
    return performance
  })

function findProblem(performance: Performance): string | undefined {
  const { seconds, downbeats = [], kinds, times, kindIndices, numbers } = performance
  const misplaced = downbeats.findIndex((time, index) => time < downbeats[index - 1]! || time > seconds)
  if (misplaced >= 0) return `downbeat ${misplaced + 1} is out of order, or after the end`
  if (times.length !== kindIndices.length) return 'times and kindIndices differ in length'
  let offset = 0
  for (let index = 0; index < times.length; index++) {
    const time = times[index]!
    if (time < (times[index - 1] ?? 0) || time > seconds)
      return `event ${index + 1} is out of order, or after the end`
    const kind = kinds[kindIndices[index]!]
    if (!kind) return `event ${index + 1} is of a kind that is not listed`
    const start = offset
    offset += numberCount(kind)
    if (offset > numbers.length || !areValidNumbers(kind, numbers, start))
      return `event ${index + 1} has missing or impossible numbers`
  }
  return offset === numbers.length ? undefined : 'there are more numbers than the events use'
}

export function findPerformance(performances: readonly Performance[], id: number): Performance {
  const performance = performances.find((candidate) => candidate.id === id)
  if (!performance) throw new UserError(`The set has no performance ${id}.`)
  return performance
}
