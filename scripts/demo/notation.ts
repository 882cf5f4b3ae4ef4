// Short ways to write down notes, drums, the turns of a knob and sounds.
import type { GroupKind } from '../../src/core/model/sound/parameter-table'
import { asChannels, presetsOf } from '../../src/core/model/sound/presets'
import type { Take, Waypoint } from './take'

const LETTERS = 'C D EF G A B'

/** Note names such as "A1 G#3 Bb3", in which middle C is C4. */
export function pitches(names: string): number[] {
  return names.split(/[\s|]+/).map((name) => {
    const accidental = Number(name.includes('#')) - Number(name.includes('b'))
    return LETTERS.indexOf(name[0]!) + accidental + 12 * (Number(name.at(-1)) + 1)
  })
}

/** Waypoints as "beat:value". */
export function path(text: string): Waypoint[] {
  return text.split(' ').map((point) => point.split(':').map(Number) as [number, number])
}

/** One character a sixteenth: a digit is a hit of that strength. */
export function beat(take: Take, key: number, grid: string): void {
  for (const [step, mark] of [...grid.replaceAll(' ', '')].entries())
    if (mark !== '.') take.note(step / 4 + (step % 2) * 0.025, 0.125, key, 13.5 * Number(mark), 10)
}

/** Notes one after another, as "name:beats". A dash is a rest. */
export function line(text: string): { at: number; length: number; pitch: number }[] {
  let end = 0
  return text.split(/[\s|]+/).flatMap((note) => {
    const [name, beats] = note.split(':') as [string, string]
    const [at, length] = [end, Number(beats)]
    end += length
    return name === '-' ? [] : { at, length, pitch: pitches(name)[0]! }
  })
}

export function preset(kind: GroupKind, name: string, id: string = kind): Record<string, number> {
  return asChannels(id, presetsOf(kind).find((known) => known.name === name)!.values)
}
