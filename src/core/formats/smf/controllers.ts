import { declaredIn } from '../../model/set/declared'
import { findInstrument, type Instruments } from '../../model/sound/instruments'
import { parameterNamed } from '../../model/sound/parameters'
import { toFraction, type Range } from '../../util/range'
import type { Arrangement } from './arrangement'

/** The controllers that synthesisers use for these parameters of an instrument. */
const USUAL_NUMBERS: ReadonlyMap<string, number> = new Map([
  ['resonance', 71],
  ['release', 72],
  ['attack', 73],
  ['cutoff', 74],
  ['brightness', 74],
  ['decay', 75],
])

/** Those that MIDI leaves undefined or for general purposes. */
const FREE_NUMBERS = [...numbers(20, 31), ...numbers(102, 119), ...numbers(14, 19), 3, 9, 85, 86, 87, 89, 90]

export interface MappedController {
  readonly number: number
  /** Such as "CC 74 = bass.cutoff, 20 to 18000 Hz". */
  readonly legend: string
  scale(value: number): number
}

/** Gives each of Knobloop's channels a controller that nothing else in the file uses on that MIDI channel. */
export class Controllers {
  /** Channels for which no number was left. */
  readonly unassigned = new Set<string>()
  private readonly used = new Set<number>()
  private readonly assigned = new Map<string, MappedController>()

  constructor(private readonly arrangement: Arrangement) {
    for (const { midiChannels, controllersUsed } of arrangement.parts)
      for (const channel of midiChannels)
        for (const number of controllersUsed) this.used.add(channel * 128 + number)
  }

  get legends(): string[] {
    return [...new Set([...this.assigned.values()].map(({ legend }) => legend))]
  }

  of(name: string, midiChannel: number): MappedController | undefined {
    const key = `${midiChannel}:${name}`
    if (this.assigned.has(key)) return this.assigned.get(key)
    // No macro gets here, so a channel with such a name is a script's own.
    const instruments = declaredIn({
      instruments: this.arrangement.instruments,
      macros: [],
      morph: null,
      params: this.arrangement.set.params,
    })
    const number = candidates(name, instruments).find(
      (candidate) => !this.used.has(midiChannel * 128 + candidate),
    )
    if (number === undefined) return void this.unassigned.add(name)
    this.used.add(midiChannel * 128 + number)
    const parameter = parameterNamed(name, instruments)
    const range = parameter ?? rangeFor(this.arrangement.ranges.get(name)!)
    const controller: MappedController = {
      number,
      legend:
        `CC ${number} = ${name}, ${range.min} to ${range.max} ${parameter?.param?.units ?? parameter?.unit ?? ''}`.trim(),
      scale: (value) => Math.round(127 * toFraction(range, value)),
    }
    this.assigned.set(key, controller)
    return controller
  }
}

function candidates(name: string, instruments: Instruments): number[] {
  const [group, word = ''] = name.split('.')
  const usual = findInstrument(instruments, group) && USUAL_NUMBERS.get(word)
  return usual ? [usual, ...FREE_NUMBERS] : FREE_NUMBERS
}

/** A channel with no range of its own is taken as 0 to 1, or as a controller's values, if it fits. */
function rangeFor(seen: Range): Range {
  if (seen.min < 0 || seen.max > 127) return seen
  return { min: 0, max: seen.max <= 1 ? 1 : 127 }
}

function numbers(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index)
}
