import { emptyControlLane } from '../../src/core/model/pattern/curves'
import type { ControlLane, Pattern } from '../../src/core/model/pattern/pattern'
import { targetRange } from '../../src/core/model/pattern/target'
import { BUILT_IN_ONLY } from '../../src/core/model/sound/instruments'
import { interpolate } from '../../src/core/util/numbers'
import { fromFraction, toFraction } from '../../src/core/util/range'

/** How far a knob is between its two ends, from 0 to 1, at a beat. */
type Shape = (beat: number) => number

interface Knob {
  readonly name: string
  readonly low: number
  readonly high: number
}

const FILTER: Knob = { name: 'bass.cutoff', low: 90, high: 5000 }
const WOBBLE: Knob = { name: 'bass.cutoff', low: 130, high: 2600 }
const ENVELOPE: Knob = { name: 'bass.cutoff', low: 200, high: 1600 }
const DUCK: Knob = { name: 'pad.level', low: -20, high: 0 }
const GATE: Knob = { name: 'pad.level', low: -60, high: 0 }
const PAN: Knob = { name: 'keys.pan', low: -85, high: 85 }
const SEND: Knob = { name: 'keys.delay', low: 0, high: 85 }

/** General MIDI's bass drum. */
const KICK = 36
/** Divides by both 3 and 16, so triplets and thirty-seconds fall on it. */
const READINGS_PER_BEAT = 48
/** As fine as a controller's knob. */
const STEPS = 127

function gesture({ name, low, high }: Knob, beats: number, shape: Shape): Pattern {
  const target = { kind: 'channel', name } as const
  const range = targetRange(target, BUILT_IN_ONLY)!
  const [times, values]: [number[], number[]] = [[], []]
  for (let reading = 0; reading < beats * READINGS_PER_BEAT; reading++) {
    const beat = reading / READINGS_PER_BEAT
    const step = Math.round(STEPS * shape(beat + 1e-9)) / STEPS
    const fraction = interpolate(toFraction(range, low), toFraction(range, high), step)
    const value = Number(fromFraction(range, fraction).toFixed(2)) + 0
    if (value === values.at(-1)) continue
    times.push(Number(beat.toFixed(6)))
    values.push(value)
  }
  const lane = {
    ...emptyControlLane(target, values[0]!),
    times: Float64Array.from(times),
    values: Float64Array.from(values),
  }
  return { unit: 'beats', length: beats, window: null, lanes: [lane] }
}

/** A layer that plays once at each note, and adds nothing once it has ended. So the hand still has the knob. */
function triggered(knob: Knob, beats: number, pitch: number | null, shape: Shape): Pattern {
  const pattern = gesture(knob, beats, shape)
  const lane = pattern.lanes[0] as ControlLane
  const settings = { ...lane.settings, mode: 'add', trigger: { slot: null, pitch } } as const
  return { ...pattern, lanes: [{ ...lane, settings, initial: lane.values.at(-1)! }] }
}

/** Starts low, and is back after each whole cycle. */
function wave(cycles: number): number {
  return 0.5 - 0.5 * Math.cos(2 * Math.PI * cycles)
}

/** Ducks on each line of a grid, as under a kick drum, and is back by three quarters of the way to the next. */
function pump(period: number): Shape {
  return (beat) => Math.sin((Math.PI / 2) * Math.min(1, (beat % period) / period / 0.75))
}

/** One character a step: `x` is open for the first part of its step, and `=` for all of it. */
function gate(step: number, marks: string): Shape {
  const steps = marks.replaceAll(' ', '')
  return (beat) => {
    const mark = steps[Math.floor(beat / step) % steps.length]
    return mark === '=' || (mark === 'x' && (beat / step) % 1 < 0.5) ? 1 : 0
  }
}

/** One digit a step, from 0 to 9. */
function steps(step: number, digits: string): Shape {
  return (beat) => Number(digits.replaceAll(' ', '')[Math.floor(beat / step)]) / 9
}

/** One number a beat: how many wobbles it has. */
function wobbles(...rates: number[]): Shape {
  return (beat) => wave((beat % 1) * rates[Math.floor(beat)]!)
}

/** The names sort by family. */
export const GESTURES: Readonly<Record<string, Pattern>> = {
  'Sweep up': gesture(FILTER, 16, (beat) => beat / 16),
  'Sweep down': gesture(FILTER, 16, (beat) => 1 - beat / 16),
  'Sweep up and down': gesture(FILTER, 16, (beat) => wave(beat / 16)),
  'Sweep, rise and drop': gesture(FILTER, 32, (beat) => (beat < 31 ? (beat / 31) ** 2 : 0)),
  'Wobble, quarters': gesture(WOBBLE, 4, wave),
  'Wobble, eighths': gesture(WOBBLE, 4, (beat) => wave(2 * beat)),
  'Wobble, triplets': gesture(WOBBLE, 4, (beat) => wave(3 * beat)),
  'Wobble, speeding up': gesture(WOBBLE, 8, wobbles(1, 1, 1, 1, 2, 2, 3, 3)),
  'Pump, quarters': gesture(DUCK, 4, pump(1)),
  'Pump, eighths': gesture(DUCK, 4, pump(0.5)),
  'Pump, half time': gesture(DUCK, 4, pump(2)),
  'Stutter, sixteenths': gesture(GATE, 4, gate(1 / 4, 'x')),
  'Stutter, trance gate': gesture(GATE, 4, gate(1 / 4, '=x.x =x.x =x.x x.xx')),
  'Stutter, last beat': gesture(GATE, 4, gate(1 / 6, `${'='.repeat(18)}xxxxxx`)),
  'Steps, staircase': gesture(FILTER, 4, (beat) => Math.floor(2 * beat) / 7),
  'Steps, random': gesture(FILTER, 8, steps(1 / 4, '3816 2950 7184 0627 4903 8251 6074 1958')),
  'Envelope, pluck': triggered(ENVELOPE, 1, null, (beat) => Math.max(0, 1 - beat / 0.75) ** 3),
  'Envelope, swell': triggered(ENVELOPE, 4, null, (beat) =>
    wave(beat < 1.5 ? beat / 3 : Math.min(1, 0.5 + (beat - 1.5) / 4)),
  ),
  'Duck under the kick': triggered(DUCK, 1, KICK, pump(1)),
  Drift: gesture(
    WOBBLE,
    32,
    (beat) => 0.55 * wave(beat / 16) + 0.3 * wave((5 * beat) / 32) + 0.15 * wave((11 * beat) / 32),
  ),
  'Pan, side to side': gesture(PAN, 4, (beat) => wave(beat / 4)),
  'Throw, last beat': gesture(SEND, 8, (beat) => (beat >= 7 ? 1 : 0)),
}
