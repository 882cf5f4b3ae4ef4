import type { ExportSource } from '../../core/model/contract/export'
import type { KnobSet } from '../../core/model/set/set'
import { UserError } from '../../core/util/user-error'

export interface SourceOptions {
  readonly slot?: string
  readonly scene?: string
  readonly performance?: string
}

export function chooseSource(set: KnobSet, { slot, scene, performance }: SourceOptions): ExportSource {
  if (slot !== undefined) return { kind: 'slot', slot: choose('slot', filledSlots(set), slot) }
  if (scene !== undefined) return { kind: 'scene', scene: choose('scene', numbered(set.scenes), scene) }
  if (performance === undefined) return { kind: 'set' }
  const number = choose('performance', numbered(set.performances), performance)
  return { kind: 'performance', id: set.performances[number - 1]!.id }
}

interface Choice {
  readonly number: number
  readonly name: string
}

export function filledSlots(set: KnobSet): Choice[] {
  return numbered(set.slots).filter(({ number }) => set.slots[number - 1]!.pattern)
}

export function listChoices(choices: readonly Choice[]): string {
  return choices.map(({ number, name }) => (name ? `${number} (${name})` : number)).join(', ') || 'none'
}

export function numbered(items: readonly { readonly name: string }[]): Choice[] {
  return items.map(({ name }, index) => ({ number: index + 1, name }))
}

export function choose(kind: string, choices: readonly Choice[], wanted: string): number {
  const fold = (text: string): string => text.normalize().toLowerCase()
  const byNumber = choices.find(({ number }) => String(number) === wanted)
  const [match, other] = byNumber
    ? [byNumber]
    : choices.filter(({ name }) => name && fold(name) === fold(wanted))
  if (match && !other) return match.number
  const cause = match
    ? `More than one ${kind} is named "${wanted}"`
    : `There is no ${kind} "${wanted}" with anything in it`
  throw new UserError(`${cause}. It has: ${listChoices(choices)}.`)
}
