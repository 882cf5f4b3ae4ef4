import { UserError } from '../../util/user-error'
import { INTERNAL_CLOCK } from './internal'
import type { ClockKind } from './kind'
import { LINK_CLOCK } from './link'
import { MIDI_CLOCK } from './midi'

/** Every clock source, by the name that commands and `--clock` use, in the order of the window's menu. */
export const CLOCK_SOURCES: ReadonlyMap<string, ClockKind> = new Map([
  ['internal', INTERNAL_CLOCK],
  ['midi', MIDI_CLOCK],
  ['link', LINK_CLOCK],
])

export function clockKind(name: string): ClockKind {
  const kind = CLOCK_SOURCES.get(name)
  if (kind) return kind
  throw new UserError(
    `There is no clock source "${name}". Choose from: ${[...CLOCK_SOURCES.keys()].join(', ')}.`,
  )
}
