import { mapOrKeep } from '../../util/objects'
import { excerpt } from '../../util/text'
import { UserError } from '../../util/user-error'
import type { Lane, Pattern } from '../pattern/pattern'
import { targetKey, type ControlTarget } from '../pattern/target'
import { allLanes, mapPatterns } from '../set/clips'
import { followingLane } from '../set/lane-mappings'
import { MAX_MACRO_TARGETS, MAX_MACROS, type Macro, type MacroTarget } from '../set/macro'
import type { Mapping } from '../set/mapping'
import type { SceneSettings } from '../set/scene'
import { emptySet, type KnobSet } from '../set/set'
import { macroChannel } from '../sound/macro-channels'

export function macroNamed({ macros }: KnobSet, name: string): Macro {
  const macro = macros.find((each) => each.name === name)
  if (macro) return macro
  throw new UserError(`The set has no macro “${excerpt(name)}”.`)
}

/** The lowest number by which nothing in the set goes, not even the lanes that a deleted macro left. */
export function freeMacroName(set: KnobSet): string {
  for (let number = 1; ; number++) {
    const [name, channel] = [`${number}`, macroChannel(`${number}`)]
    if (!hasMacro(set, name) && !isTurned(set, channel) && !set.script.includes(channel)) return name
  }
}

export function addMacro(set: KnobSet, name: string): KnobSet {
  if (set.macros.length >= MAX_MACROS) throw new UserError(`A set holds at most ${MAX_MACROS} macros.`)
  checkFree(set, name)
  return { ...set, macros: [...set.macros, { name, targets: [] }] }
}

export function findTarget({ targets }: Macro, target: ControlTarget): MacroTarget | undefined {
  return targets.find((each) => targetKey(each.target) === targetKey(target))
}

/** Adds it, or puts it in the place of the one for the same control. */
export function withTarget(set: KnobSet, name: string, moved: MacroTarget): KnobSet {
  const macro = macroNamed(set, name)
  const old = findTarget(macro, moved.target)
  if (!old && macro.targets.length >= MAX_MACRO_TARGETS)
    throw new UserError(`The macro “${name}” has ${MAX_MACRO_TARGETS} targets, which is all that one holds.`)
  const targets = old ? macro.targets.with(macro.targets.indexOf(old), moved) : [...macro.targets, moved]
  return withMacro(set, macro, { targets })
}

export function withTargets(set: KnobSet, name: string, targets: MacroTarget[]): KnobSet {
  const whole = hasMacro(set, name) ? set : addMacro(set, name)
  return withMacro(whole, macroNamed(whole, name), { targets })
}

export function withoutTarget(set: KnobSet, name: string, target: ControlTarget): KnobSet {
  const macro = macroNamed(set, name)
  const old = findTarget(macro, target)
  return old ? withMacro(set, macro, { targets: macro.targets.filter((each) => each !== old) }) : set
}

/** The lanes, mappings, knobs, scenes and macros that turn it follow. */
export function renameMacro(set: KnobSet, name: string, to: string): KnobSet {
  const macro = macroNamed(set, name)
  if (to === name) return set
  checkFree(set, to)
  const [old, channel] = [macroChannel(name), macroChannel(to)]
  if (isTurned(set, channel))
    throw new UserError(
      `A lane, a scene or a macro already turns a channel “${channel}”. Choose another name.`,
    )
  const target = { kind: 'channel', name: channel } as const
  const renameLanes = (pattern: Pattern): Pattern => {
    const lanes = mapOrKeep(pattern.lanes, (lane) => (turns(lane, old) ? { ...lane, target } : lane))
    return lanes === pattern.lanes ? pattern : { ...pattern, lanes }
  }
  const renameMapping = (mapping: Mapping): Mapping => {
    if (isChannel(mapping.target, old)) return { ...mapping, target }
    return followingLane(mapping, (each) => (each === old ? channel : undefined))
  }
  return {
    ...replaceInValues(withMacro(set, macro, { name: to }), old, channel),
    slots: mapOrKeep(set.slots, (slot) => mapPatterns(slot, renameLanes)),
    knobs: mapOrKeep(set.knobs, (knob) => (isChannel(knob, old) ? target : knob)),
    mappings: mapOrKeep(set.mappings, renameMapping),
  }
}

/** Its lanes stay, since they were played and can be given another target. All else that turns it lets go. */
export function deleteMacro(set: KnobSet, name: string): KnobSet {
  const [macro, channel] = [macroNamed(set, name), macroChannel(name)]
  const freed = set.knobs.flatMap((knob, index) => (isChannel(knob, channel) ? index + 1 : []))
  const mappings = set.mappings.filter(({ target }) => !isChannel(target, channel))
  return {
    ...replaceInValues({ ...set, macros: set.macros.filter((each) => each !== macro) }, channel, undefined),
    knobs: mapOrKeep(set.knobs, (knob, index) =>
      freed.includes(index + 1) ? emptySet().knobs[index]! : knob,
    ),
    mappings: mappings.length < set.mappings.length ? mappings : set.mappings,
  }
}

/** In the macros' targets and the scenes' values, a channel gets another name, or with none is dropped. */
function replaceInValues(set: KnobSet, old: string, name: string | undefined): KnobSet {
  const inMacro = (macro: Macro): Macro => {
    const found = findTarget(macro, { kind: 'channel', name: old })
    if (!found) return macro
    const heirs = name === undefined ? [] : [{ ...found, target: { kind: 'channel', name } as const }]
    return { ...macro, targets: macro.targets.toSpliced(macro.targets.indexOf(found), 1, ...heirs) }
  }
  const inScene = <Held extends SceneSettings>(scene: Held): Held => {
    const { [old]: value, ...others } = scene.values ?? {}
    if (value === undefined) return scene
    return { ...scene, values: name === undefined ? others : { ...others, [name]: value } }
  }
  return {
    ...set,
    macros: mapOrKeep(set.macros, inMacro),
    scenes: mapOrKeep(set.scenes, inScene),
    songStart: inScene(set.songStart),
  }
}

function isTurned(set: KnobSet, channel: string): boolean {
  return (
    allLanes(set.slots).some((lane) => turns(lane, channel)) ||
    set.scenes.some(({ values }) => values?.[channel] !== undefined) ||
    set.macros.some(({ targets }) => targets.some(({ target }) => isChannel(target, channel)))
  )
}

function turns(lane: Lane, channel: string): boolean {
  return lane.kind === 'control' && isChannel(lane.target, channel)
}

function isChannel(target: ControlTarget | Mapping['target'], name: string): boolean {
  return target.kind === 'channel' && target.name === name
}

function hasMacro({ macros }: KnobSet, name: string): boolean {
  return macros.some((each) => each.name === name)
}

function checkFree(set: KnobSet, name: string): void {
  if (hasMacro(set, name)) throw new UserError(`The set already has a macro “${name}”.`)
}

function withMacro(set: KnobSet, macro: Macro, change: Partial<Macro>): KnobSet {
  return { ...set, macros: set.macros.with(set.macros.indexOf(macro), { ...macro, ...change }) }
}
