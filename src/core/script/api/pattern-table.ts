import { z } from 'zod'
import { PatternBuilder } from '../../model/pattern/build'
import { patternGestures } from '../../model/pattern/flatten'
import type { Gesture } from '../../model/pattern/gesture'
import { MAX_LOOP_LENGTH, type Lane, type Pattern } from '../../model/pattern/pattern'
import { controlTargetSchema, isMidiControl, midiChannelSchema, midiRange } from '../../model/pattern/target'
import { instrumentIdSchema } from '../../model/sound/instruments'
import type { Json } from '../../util/objects'
import { fitToRange } from '../../util/range'

/** A pattern as norns lays it out: `time[i]` is the seconds from `event[i]` to the next. */
export interface PatternTable {
  readonly event: readonly Json[]
  readonly time: readonly number[]
}

/** In a slot, an event of this shape is a note or a move, and not data for `process`. */
const gestureEventSchema = z.strictObject({
  gesture: z.discriminatedUnion('type', [
    z.object({
      type: z.enum(['noteOn', 'noteOff']),
      midiChannel: midiChannelSchema,
      pitch: z.int().min(0).max(127),
      velocity: z.int().min(-1).max(127),
    }),
    z.object({ type: z.literal('control'), target: controlTargetSchema, value: z.number() }),
    z.object({
      type: z.literal('tone'),
      instrument: instrumentIdSchema,
      frequency: z.number().min(1).max(24_000),
      amplitude: z.number().positive().max(1),
      duration: z.number().positive().max(MAX_LOOP_LENGTH),
    }),
  ]),
})

export function gestureOfSlotEvent(event: Json): Gesture {
  const gesture = gestureEventSchema.safeParse(event).data?.gesture
  if (!gesture) return { type: 'data', event }
  if (gesture.type === 'noteOn') return { ...gesture, velocity: Math.max(1, gesture.velocity) }
  if (gesture.type !== 'control' || !isMidiControl(gesture.target)) return gesture
  return { ...gesture, value: fitToRange(midiRange(gesture.target), gesture.value) }
}

/** The lanes of a norns pattern's fields only repeat what is in its events. */
function listedLanes(pattern: Pattern | null): Lane[] {
  return pattern?.lanes.filter((lane) => lane.kind !== 'control' || lane.target.kind !== 'field') ?? []
}

export function countTableEvents(pattern: Pattern | null): number {
  const perEntry = (lane: Lane): number => (lane.kind === 'notes' && !lane.instrument ? 2 : 1)
  return listedLanes(pattern).reduce((sum, lane) => sum + lane.times.length * perEntry(lane), 0)
}

/** `unitSeconds` is the length of the pattern's unit. */
export function tableOfPattern(pattern: Pattern | null, unitSeconds: number): PatternTable {
  if (!pattern) return { event: [], time: [] }
  const placed = patternGestures({ ...pattern, lanes: listedLanes(pattern) })
  const end = pattern.length + (placed[0]?.position ?? 0)
  const positionOf = (index: number): number => Math.min(placed[index]?.position ?? end, end)
  return {
    event: placed.map(({ gesture }) => {
      if (gesture.type === 'data') return gesture.event
      const timed =
        gesture.type === 'tone' ? { ...gesture, duration: gesture.duration * unitSeconds } : gesture
      return { gesture: timed } as unknown as Json
    }),
    // Rounded, so that the gaps read as they were given.
    time: placed.map(
      (_, index) => Math.round((positionOf(index + 1) - positionOf(index)) * unitSeconds * 1e12) / 1e12,
    ),
  }
}

/** In seconds. */
export function patternOfGestures(gestures: readonly Gesture[], gaps: readonly number[]): Pattern | null {
  if (gestures.length === 0) return null
  const builder = new PatternBuilder()
  let position = 0
  gestures.forEach((gesture, index) => {
    builder.add(position, gesture)
    position += gaps[index]!
  })
  return builder.finish('seconds', Math.min(position, MAX_LOOP_LENGTH))
}
