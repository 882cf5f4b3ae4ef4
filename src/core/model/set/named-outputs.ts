import type { Pattern } from '../pattern/pattern'
import { portOfTarget } from '../pattern/target'
import { patternsOf } from './clips'
import type { KnobSet } from './set'

/** A pattern can have thousands of lanes, and the question is asked whenever the set changes. */
const portsOfPatterns = new WeakMap<Pattern, readonly string[]>()

/** The outputs that the set's slots, lanes, scenes, knobs, macros and mappings play to by name. */
export function namedOutputs({ slots, scenes, knobs, macros, mappings }: KnobSet): string[] {
  const names = [
    ...slots.map(({ destination }) => (destination.kind === 'port' ? destination.port : undefined)),
    ...slots.flatMap(patternsOf).flatMap(portsOfLanes),
    ...scenes.flatMap(({ controls = [] }) => controls.map(({ target }) => target.port)),
    ...knobs.map(portOfTarget),
    ...macros.flatMap(({ targets }) => targets.map(({ target }) => portOfTarget(target))),
    ...mappings.map(({ target }) => (target.kind === 'midi' ? target.control.port : undefined)),
  ]
  return [...new Set(names.flatMap((name) => name || []))]
}

function portsOfLanes(pattern: Pattern): readonly string[] {
  let ports = portsOfPatterns.get(pattern)
  if (ports) return ports
  ports = [
    ...new Set(pattern.lanes.flatMap((lane) => (lane.kind === 'control' && portOfTarget(lane.target)) || [])),
  ]
  portsOfPatterns.set(pattern, ports)
  return ports
}
