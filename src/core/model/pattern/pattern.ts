import { z } from 'zod'
import { nameSchema } from '../names'
import type { InstrumentId } from '../sound/instruments'
import { LIMITS } from '../../util/limits'
import type { Json } from '../../util/objects'
import { targetKey, type ControlTarget } from './target'

// Patterns are immutable: an edit makes a new lane and shares the rest, which keeps undo and change messages cheap.
// Events lie in parallel columns sorted by `times`, in the pattern's unit, within [0, length).

export const MIN_LOOP_LENGTH = 0.001
export const MAX_LOOP_LENGTH = 1e7
export const loopLengthSchema = z.number().min(MIN_LOOP_LENGTH).max(MAX_LOOP_LENGTH)

export const MAX_TAKES = 7
export const MIN_LANE_SPEED = 1 / 8
export const MAX_LANE_SPEED = 8
export const MAX_PHASE = 1e12

const triggerSchema = z.object({
  /** Null is the lane's own. */
  slot: z.int().min(1).max(LIMITS.slots).nullable().default(null),
  /** Null is any. */
  pitch: z.int().min(0).max(127).nullable().default(null),
})
export type Trigger = z.infer<typeof triggerSchema>

/** The settings that only a control's lane can have. */
const gestureSettingsSchema = z.object({
  /** A layer adds its distance from its starting value to wherever the control is. */
  mode: z.enum(['set', 'add']).default('set'),
  /** It plays once from its start at each of these notes, and holds its end. */
  trigger: triggerSchema.nullable().default(null),
  /** Its own rate, times the slot's. */
  speed: z.number().min(MIN_LANE_SPEED).max(MAX_LANE_SPEED).default(1),
  /** How many passes ahead it is. Turning `speed` sets this, so that the curve goes on from where it is. */
  phase: z.number().min(-MAX_PHASE).max(MAX_PHASE).default(0),
  /** The share of its depth that it loses on each pass. */
  fade: z.number().min(0).max(1).default(0),
  /** 0 plays the lane, 1 its first take, and so on. Between them the shapes are matched in time. */
  blend: z.number().min(0).max(MAX_TAKES).default(0),
  /** How far each pass strays from `blend`. At 1 it may be anywhere among the takes. */
  vary: z.number().min(0).max(1).default(0),
})
export const GESTURE_SETTINGS = gestureSettingsSchema.keyof().options

export const laneSettingsSchema = z.object({
  /** The user's own. Left out or empty, the lane goes by what it plays. */
  name: nameSchema.optional(),
  muted: z.boolean().default(false),
  /** Scales a control's movement away from its starting value, or the velocities of notes. */
  depth: z.number().min(-2).max(2).default(1),
  /** Added afterwards, as a fraction of the control's range or of full velocity. */
  offset: z.number().min(-1).max(1).default(0),
  /** The width of a moving average over a control, in the pattern's unit. */
  smoothing: z.number().min(0).max(4).default(0),
  /** The lane's own loop length, or null to loop with the pattern. */
  length: loopLengthSchema.nullable().default(null),
  /** Where the control goes when the lane stops: where it was before Keep turning took it. Without one it stays. */
  home: z.number().optional(),
  /** Where the hand set off, as a share of the lane's length. Keep turning lays a movement where it was played. */
  onset: z.number().min(0).max(1).optional(),
  ...gestureSettingsSchema.shape,
})
export type LaneSettings = z.infer<typeof laneSettingsSchema>

export const DEFAULT_LANE_SETTINGS = laneSettingsSchema.parse({})

/** The first of the settings that is in use although it is only for controls. */
export function gestureSettingIn(settings: Partial<LaneSettings>): string | undefined {
  return GESTURE_SETTINGS.find(
    (key) => (settings[key] ?? DEFAULT_LANE_SETTINGS[key]) !== DEFAULT_LANE_SETTINGS[key],
  )
}

export interface NoteLane {
  readonly kind: 'notes'
  readonly settings: LaneSettings
  readonly midiChannel: number
  /** Set for a script's notes, which keep their instrument and may lie between the keys. */
  readonly instrument: InstrumentId | null
  readonly times: Float64Array
  /** May reach past the loop's end. */
  readonly durations: Float64Array
  /** MIDI note numbers. */
  readonly pitches: Float64Array
  /** 1 to 127; for a script's notes, amplitude × 127. */
  readonly velocities: Float64Array
  /** Release velocities, or `RELEASED_BY_NOTE_ON`. */
  readonly releases: Float64Array
}

/** A step function: each value holds until the next. */
export interface Curve {
  readonly times: Float64Array
  readonly values: Float64Array
}

export const NO_TAKES: readonly Curve[] = []

export interface ControlLane extends Curve {
  readonly kind: 'control'
  readonly settings: LaneSettings
  readonly target: ControlTarget
  /** From 2 up, for a layer that shares its target with another lane of the pattern. See `numberLayers`. */
  readonly layer?: number
  /** The value before the first point, restored on each pass; null if nobody knows it. */
  readonly initial: number | null
  /** Earlier movements, newest first, on the lane's own time line. Before its first point, each has its last value. */
  readonly takes: readonly Curve[]
}

export interface DataLane {
  readonly kind: 'data'
  readonly settings: LaneSettings
  readonly times: Float64Array
  readonly events: readonly Json[]
}

export type Lane = NoteLane | ControlLane | DataLane

export interface Span {
  readonly start: number
  readonly end: number
}

export interface Pattern {
  /** Free loops are kept in seconds, synced ones in beats. */
  readonly unit: 'seconds' | 'beats'
  readonly length: number
  /** The part that loops, or null for all of it. */
  readonly window: Span | null
  /** Notes that begin this close to the loop's end were played ahead of its start, and belong to the next pass. */
  readonly leadIn?: number
  /** No two lanes have the same `laneKey`. */
  readonly lanes: readonly Lane[]
}

export const DATA_LANE_KEY = 'data'

export function noteLaneKey(midiChannel: number, instrument: InstrumentId | null): string {
  return `notes:${instrument ?? midiChannel}`
}

/** Has room for the name of a port. */
export const laneKeySchema = z.string().max(400)

/** Identifies a lane within its pattern. */
export function laneKey(lane: Lane): string {
  if (lane.kind === 'notes') return noteLaneKey(lane.midiChannel, lane.instrument)
  if (lane.kind === 'data') return DATA_LANE_KEY
  return lane.layer ? `layer${lane.layer}:${targetKey(lane.target)}` : targetKey(lane.target)
}

export function takesOf(lane: Lane): readonly Curve[] {
  return lane.kind === 'control' ? lane.takes : NO_TAKES
}

export function countEvents(pattern: Pattern | null): number {
  const all = pattern?.lanes.flatMap((lane) => [lane, ...takesOf(lane)])
  return all?.reduce((sum, { times }) => sum + times.length, 0) ?? 0
}

/** The part of the pattern that loops: for one lane, or for the whole. */
export function loopSpan(pattern: Pattern, lane?: Lane): Span {
  const span = pattern.window ?? { start: 0, end: pattern.length }
  const ownLength = lane?.settings.length
  return ownLength ? { start: span.start, end: span.start + ownLength } : span
}

/** A lane that loops by itself does not end where the lead-in lies. */
export function leadInOf(pattern: Pattern, lane?: Lane): number {
  return lane?.settings.length ? 0 : Math.min(pattern.leadIn ?? 0, spanLength(loopSpan(pattern)) / 4)
}

export function spanLength({ start, end }: Span): number {
  return end - start
}
