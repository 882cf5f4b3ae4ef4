import { namedControl } from '../../core/model/hardware/named-control'
import { deviceAt } from '../../core/model/named-lanes'
import { findLane } from '../../core/model/pattern/lanes'
import type { MappingTarget } from '../../core/model/set/mapping'
import { selection } from '../state/selection.svelte'
import { session } from '../state/session.svelte'
import { handsDevice } from './control-view'

/** A mapping's target in words, followed by the name that the user or a device's list has for it. */
export function withOwnName(text: string, target: MappingTarget): string {
  const name = ownName(target)
  return name ? `${text} (${name})` : text
}

function ownName(target: MappingTarget): string | undefined {
  if (target.kind === 'midi') return namedControl(handsDevice(), target.control)?.name
  if (target.kind !== 'lane') return undefined
  const { pattern, destination } = session.set.slots[(target.slot ?? selection.number) - 1]!
  const lane = pattern ? findLane(pattern, target.lane) : undefined
  if (lane?.kind !== 'control' || lane.settings.name) return lane?.settings.name
  return namedControl(deviceAt(session.set.midi, destination), lane.target)?.name
}
