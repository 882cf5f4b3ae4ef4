import { z } from 'zod'
import { LIMITS } from '../../util/limits'
import { modulo } from '../../util/numbers'
import { UserError } from '../../util/user-error'

export const MAX_DEGREES = 4096

/** Degree 0 sounds at `rootFrequency`. `ratios` lists degrees 1, 2, …; the last is the interval that repeats. */
export const tuningSchema = z.object({
  name: z.string().max(LIMITS.nameLength),
  rootPitch: z.int().min(0).max(127),
  rootFrequency: z.number().min(1).max(20000),
  ratios: z.array(z.number().positive()).min(1).max(MAX_DEGREES),
})
export type Tuning = z.infer<typeof tuningSchema>

export const MIDDLE_C = 60

/** In equal temperament, with A at 440 Hz. The pitch may lie between the keys. */
export function frequencyOfPitch(pitch: number): number {
  return 440 * 2 ** ((pitch - 69) / 12)
}

export function pitchOfFrequency(frequency: number): number {
  return 69 + 12 * Math.log2(frequency / 440)
}

/** Any degree, negative too. A fraction lies that far between its neighbours in pitch. */
export function frequencyOfDegree(tuning: Tuning, degree: number): number {
  const below = Math.floor(degree)
  const ratio = ratioOfDegree(tuning.ratios, below)
  if (below === degree) return tuning.rootFrequency * ratio
  return tuning.rootFrequency * ratio * (ratioOfDegree(tuning.ratios, below + 1) / ratio) ** (degree - below)
}

function ratioOfDegree(ratios: readonly number[], degree: number): number {
  const step = modulo(degree, ratios.length)
  return ratios[ratios.length - 1]! ** Math.floor(degree / ratios.length) * (step ? ratios[step - 1]! : 1)
}

/** Each key plays the next degree, from the root's key. Null is equal temperament. */
export function frequencyOfKey(tuning: Tuning | null, key: number): number {
  return tuning ? frequencyOfDegree(tuning, key - tuning.rootPitch) : frequencyOfPitch(key)
}

export function tuningOfRatios(name: string, ratios: readonly number[], rootPitch = MIDDLE_C): Tuning {
  return { name, rootPitch, rootFrequency: frequencyOfPitch(rootPitch), ratios: [...ratios] }
}

/** `period` is the ratio that is divided: 2 for the octave. */
export function equalDivision(steps: number, period = 2, rootPitch = MIDDLE_C): Tuning {
  if (!Number.isInteger(steps) || steps < 1 || steps > MAX_DEGREES)
    throw new UserError(
      `An equal division needs a whole number of steps from 1 to ${MAX_DEGREES}, not ${steps}.`,
    )
  const ratios = Array.from({ length: steps }, (_, step) => period ** ((step + 1) / steps))
  return tuningOfRatios(`${steps} equal steps${period === 2 ? '' : ` of ${period}:1`}`, ratios, rootPitch)
}

/** The semitones of each degree above the root. */
const MODES: Readonly<Record<string, readonly number[]>> = {
  major: [2, 4, 5, 7, 9, 11],
  minor: [2, 3, 5, 7, 8, 10],
  dorian: [2, 3, 5, 7, 9, 10],
  phrygian: [1, 3, 5, 7, 8, 10],
  lydian: [2, 4, 6, 7, 9, 11],
  mixolydian: [2, 4, 5, 7, 9, 10],
  locrian: [1, 3, 5, 6, 8, 10],
  'harmonic minor': [2, 3, 5, 7, 8, 11],
  'melodic minor': [2, 3, 5, 7, 9, 11],
  'major pentatonic': [2, 4, 7, 9],
  'minor pentatonic': [3, 5, 7, 10],
  blues: [3, 5, 6, 7, 10],
  'whole tone': [2, 4, 6, 8, 10],
  octatonic: [2, 3, 5, 6, 8, 9, 11],
  chromatic: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
}

/** Twelve notes from a chain of equal fifths, from three below the root to eight above. */
function chainOfFifths(fifth: number): number[] {
  const ratios = [-3, -2, -1, 1, 2, 3, 4, 5, 6, 7, 8].map(
    (fifths) => 2 ** modulo(fifths * Math.log2(fifth), 1),
  )
  return ratios.sort((a, b) => a - b)
}

/** Twelve to the octave, so the keyboard keeps its layout. */
const TEMPERAMENTS: Readonly<Record<string, readonly number[]>> = {
  just: [16 / 15, 9 / 8, 6 / 5, 5 / 4, 4 / 3, 45 / 32, 3 / 2, 8 / 5, 5 / 3, 9 / 5, 15 / 8],
  pythagorean: chainOfFifths(3 / 2),
  meantone: chainOfFifths(5 ** (1 / 4)),
}

export const MODE_NAMES = Object.keys(MODES)
export const TEMPERAMENT_NAMES = Object.keys(TEMPERAMENTS)

const SYNONYMS = new Map([
  ['ionian', 'major'],
  ['aeolian', 'minor'],
  ['naturalminor', 'minor'],
  ['pentatonic', 'majorpentatonic'],
])

function squashed(name: string): string {
  const letters = name.toLowerCase().replace(/[\s_-]/g, '')
  return SYNONYMS.get(letters) ?? letters
}

/** A mode, a temperament, or an equal division such as "19edo". Case, spaces and hyphens do not matter. */
export function namedTuning(name: string, rootPitch = MIDDLE_C): Tuning | undefined {
  const wanted = squashed(name)
  const steps = /^(\d+)(edo|tet)$/.exec(wanted)?.[1]
  if (steps) return equalDivision(Number(steps), 2, rootPitch)
  const found = [...MODE_NAMES, ...TEMPERAMENT_NAMES].find((known) => squashed(known) === wanted)
  if (!found) return undefined
  const ratios = TEMPERAMENTS[found] ?? MODES[found]!.map((semitones) => 2 ** (semitones / 12))
  return tuningOfRatios(found, [...ratios, 2], rootPitch)
}
