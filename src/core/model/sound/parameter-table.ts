import { INSTRUMENT_TYPES, type InstrumentType } from './instrument-types'
import { hertz, level, logarithmic, mixer, percent, time, type ParameterSpec } from './parameter-spec'

/** The parts of the sound that every set has once. */
export const SHARED_PARTS = {
  delay: {
    time: logarithmic('beats')('Time', 0.75, [0.125, 4], 'The gap between echoes, on the nearest division'),
    feedback: percent('Feedback', 40, 'How much of each echo comes round again', [0, 95]),
    tone: hertz('Tone', 4500, [300, 18000], 'Each echo loses what lies above this'),
    spread: percent('Spread', 70, 'How far the echoes bounce between left and right'),
    level: level('Level', 0, 'The level of the echoes'),
  },
  reverb: {
    decay: time('Decay', 2400, [200, 20000], 'How long the tail takes to fall by 60 dB'),
    tone: hertz('Tone', 6000, [500, 18000], 'Above this, the tail dies sooner'),
    width: percent('Width', 100, 'From mono to full stereo'),
    level: level('Level', 0, 'The level of the reverb'),
  },
  master: {
    level: level('Volume', -6, 'The level of everything, before the limiter'),
    click: level('Click', -6, 'The level of the metronome'),
  },
  input: {
    cutoff: hertz('Cutoff', 20000, [20, 20000], 'Where the filter begins to cut'),
    resonance: percent('Resonance', 0, 'The peak at the cutoff'),
    drive: percent('Drive', 0, 'Saturation, ahead of the filter'),
    ...mixer(0),
  },
} satisfies Record<string, Record<string, ParameterSpec>>

export type SharedPart = keyof typeof SHARED_PARTS

/** Whatever has parameters. */
export type GroupKind = InstrumentType | SharedPart

export type SpecsOf<Kind extends GroupKind> = Kind extends InstrumentType
  ? (typeof INSTRUMENT_TYPES)[Kind]['parameters']
  : (typeof SHARED_PARTS)[Kind & SharedPart]

export function isSharedPart(name: string): name is SharedPart {
  return Object.hasOwn(SHARED_PARTS, name)
}

/** By word. */
export function specsOf(kind: GroupKind): Readonly<Record<string, ParameterSpec>> {
  return isSharedPart(kind) ? SHARED_PARTS[kind] : INSTRUMENT_TYPES[kind].parameters
}

interface NoteValue {
  readonly label: string
  readonly beats: number
}

const DIVISIONS: readonly NoteValue[] = '1/8 1/6 1/4 1/3 3/8 1/2 2/3 3/4 1 5/4 4/3 3/2 2 3 4'
  .split(' ')
  .map((label) => {
    const [numerator, denominator = 1] = label.split('/')
    return { label, beats: Number(numerator) / Number(denominator) }
  })

/** The delay stays in time wherever its knob is left. */
export function nearestDivision(beats: number): NoteValue {
  let index = 0
  while (
    index + 1 < DIVISIONS.length &&
    beats * beats > DIVISIONS[index]!.beats * DIVISIONS[index + 1]!.beats
  )
    index++
  return DIVISIONS[index]!
}
