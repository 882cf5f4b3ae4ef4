import { z } from 'zod'
import { MAX_TEMPO, MIN_TEMPO } from '../../time/clock'
import type { EngineEvent, EventBody } from './events'
import { channelNameSchema } from '../pattern/target'
import { destinationSchema } from '../destination'
import { instrumentIdSchema, instrumentsSchema } from '../sound/instruments'
import { tuningSchema } from '../sound/tuning'

const from = z.string().max(40)

/** What many events of a performance share. The rest of each is numbers. */
export const eventKindSchema = z.discriminatedUnion('type', [
  /** Numbers: the `size` bytes of the message. */
  z.object({ type: z.literal('midi'), to: destinationSchema, size: z.int().min(1) }),
  /** Numbers: frequency, amplitude, duration. */
  z.object({ type: z.literal('note'), instrument: instrumentIdSchema, from }),
  z.object({ type: z.literal('release'), from }),
  /** Numbers: the value. */
  z.object({ type: z.literal('value'), channel: channelNameSchema }),
  /** Numbers: BPM. */
  z.object({ type: z.literal('tempo') }),
  z.object({ type: z.literal('tuning'), tuning: tuningSchema.nullable() }),
  z.object({ type: z.literal('instruments'), instruments: instrumentsSchema }),
  z.object({ type: z.literal('silence') }),
])
export type EventKind = z.infer<typeof eventKindSchema>

const NUMBER_COUNTS = { note: 3, release: 0, value: 1, tempo: 1, tuning: 0, instruments: 0, silence: 0 }

export function numberCount(kind: EventKind): number {
  return kind.type === 'midi' ? kind.size : NUMBER_COUNTS[kind.type]
}

/** Undefined for what a performance leaves out: the metronome, auditions, prints and errors. */
export function splitEvent(event: EngineEvent): [kind: EventKind, numbers: readonly number[]] | undefined {
  const { type, from } = event
  if (from === 'audition') return undefined
  switch (type) {
    case 'midi':
      return [{ type, to: event.to, size: event.bytes.length }, event.bytes]
    case 'note':
      return [
        { type, instrument: event.instrument, from },
        [event.frequency, event.amplitude, event.duration],
      ]
    case 'release':
      return [{ type, from }, []]
    case 'value':
      return [{ type, channel: event.channel }, [event.value]]
    case 'tempo':
      return [{ type }, [event.bpm]]
    case 'tuning':
      return [{ type, tuning: event.tuning }, []]
    case 'instruments':
      return [{ type, instruments: event.instruments }, []]
    case 'silence':
      return [{ type }, []]
    default:
      return undefined
  }
}

export function bodyOf(kind: EventKind, numbers: Float64Array, offset: number): EventBody {
  const { type } = kind
  const first = numbers[offset]!
  switch (type) {
    case 'midi':
      return { type, to: kind.to, bytes: Array.from(numbers.subarray(offset, offset + kind.size)) }
    case 'note':
      return {
        type,
        instrument: kind.instrument,
        frequency: first,
        amplitude: numbers[offset + 1]!,
        duration: numbers[offset + 2]!,
      }
    case 'value':
      return { type, channel: kind.channel, value: first }
    case 'tempo':
      return { type, bpm: first }
    case 'tuning':
      return { type, tuning: kind.tuning }
    case 'instruments':
      return { type, instruments: kind.instruments }
    default:
      return { type }
  }
}

export function areValidNumbers(kind: EventKind, numbers: Float64Array, offset: number): boolean {
  const first = numbers[offset]!
  if (kind.type === 'tempo') return first >= MIN_TEMPO && first <= MAX_TEMPO
  if (kind.type === 'note') return first >= 0 && numbers[offset + 2]! >= 0
  if (kind.type !== 'midi') return true
  for (let index = offset; index < offset + kind.size; index++)
    if (numbers[index] !== (numbers[index]! & 0xff)) return false
  return first >= 0x80
}
