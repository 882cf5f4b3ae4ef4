import { parseScala } from '../../formats/scala'
import { frequencyOfDegree, frequencyOfPitch, MAX_DEGREES, MODE_NAMES } from '../../model/sound/tuning'
import { namedTuning, tuningOfRatios, type Tuning } from '../../model/sound/tuning'
import { messageOf, UserError } from '../../util/user-error'
import type { ApiState } from './api-state'
import { check, type HostFunctions } from './arguments'

const C_MAJOR = namedTuning('major')!

/** The scale whose degrees the script plays. */
export class Scale {
  private tuning = C_MAJOR

  constructor(private readonly state: ApiState) {}

  readonly functions: HostFunctions = {
    cpstuni: (degree) => this.frequencyOf(check('cpstuni').number('degree', degree)),
    cpsmidinn: (note) => frequencyOfPitch(check('cpsmidinn').number('note', note)),
    scale: (scale = 'major', root) => {
      const tuning = Array.isArray(scale) ? fromRatios(scale) : this.fromText(scale)
      const rootFrequency =
        root === undefined
          ? tuning.rootFrequency
          : frequencyOfPitch(check('scale').between('root', root, 0, 127))
      this.tuning = { ...tuning, rootFrequency }
    },
  }

  frequencyOf(degree: number): number {
    return frequencyOfDegree(this.tuning, degree)
  }

  reset(): void {
    this.tuning = C_MAJOR
  }

  private fromText(text: unknown): Tuning {
    const ofSet = this.state.context.set.tuning
    let tuning: Tuning | undefined
    try {
      if (text === 'set') tuning = ofSet ?? namedTuning('chromatic')
      else if (typeof text === 'string' && /[\r\n]/.test(text)) tuning = parseScala(text)
      else if (typeof text === 'string')
        tuning = namedTuning(text) ?? (ofSet?.name === text ? ofSet : undefined)
    } catch (error) {
      throw new UserError(`scale: ${messageOf(error)}`)
    }
    const wanted = `a mode (${MODE_NAMES.join(', ')}), a list of ratios, the text of a Scala file or 'set'`
    return tuning ?? check('scale').refuse('scale', wanted, text)
  }
}

/** A list that begins with 1 repeats at the octave, unless it reaches that. Any other repeats at its last ratio. */
function fromRatios(list: unknown[]): Tuning {
  const args = check('scale')
  const ratios = args.numbers('ratios', list).map((ratio, index) => args.positive(`ratios[${index}]`, ratio))
  args.between('the number of ratios', ratios.length, 1, MAX_DEGREES)
  if (ratios[0] !== 1) return tuningOfRatios('ratios', ratios)
  return tuningOfRatios('ratios', [...ratios.slice(1), ...(ratios.at(-1)! < 2 ? [2] : [])])
}
