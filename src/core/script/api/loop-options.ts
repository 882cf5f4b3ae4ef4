import { instrumentIds, type InstrumentId, type Instruments } from '../../model/sound/instruments'
import { check } from './arguments'
import { DEFAULT_AMPLITUDE } from './schedule'

export interface LoopOptions {
  readonly instrument: InstrumentId
  /** Degrees of the scale, or MIDI note numbers. */
  readonly pitches: readonly number[]
  readonly areDegrees: boolean
  /** Where each note begins within the rhythm, and the length of its step, in beats. Rests are left out. */
  readonly starts: readonly number[]
  readonly steps: readonly number[]
  readonly length: number
  /** In beats; null for most of the step. */
  readonly durations: readonly number[] | null
  readonly amplitudes: readonly number[]
  readonly chance: number
  readonly direction: number
}

const OPTIONS = ['instrument', 'degrees', 'notes', 'rhythm', 'duration', 'amplitude', 'chance', 'direction']
const SHORTEST_STEP = 1 / 1024
const LONGEST_STEP = 1e6

export function readLoopOptions(given: unknown, instruments: Instruments): LoopOptions {
  const args = check('loopevent')
  if (typeof given !== 'object' || Array.isArray(given)) args.refuse('options', 'an object', given)
  const options = given as Record<string, unknown>
  for (const key of Object.keys(options)) args.oneOf('an option', key, OPTIONS)
  const list = (name: string, value: unknown): number[] =>
    typeof value === 'number' ? [value] : args.numbers(name, value)
  const sizes = (name: string, value: unknown): number[] =>
    list(name, value).map((size) => args.notNegative(name, size))

  const starts: number[] = []
  const steps: number[] = []
  let length = 0
  for (const [index, step] of list('rhythm', options.rhythm ?? 1).entries()) {
    if (Math.abs(step) < SHORTEST_STEP || Math.abs(step) > LONGEST_STEP)
      args.refuse(`rhythm[${index}]`, 'from 1/1024 to a million beats, or as much below 0 for a rest', step)
    if (step > 0) {
      starts.push(length)
      steps.push(step)
    }
    length += Math.abs(step)
  }
  const areDegrees = options.notes === undefined
  return {
    instrument: args.oneOf('instrument', options.instrument ?? 'keys', instrumentIds(instruments)),
    pitches: areDegrees ? list('degrees', options.degrees ?? 0) : list('notes', options.notes),
    areDegrees,
    starts,
    steps,
    length,
    durations: options.duration === undefined ? null : sizes('duration', options.duration),
    amplitudes: sizes('amplitude', options.amplitude ?? DEFAULT_AMPLITUDE),
    chance: args.between('chance', options.chance ?? 1, 0, 1),
    direction: args.number('direction', options.direction ?? 1),
  }
}
