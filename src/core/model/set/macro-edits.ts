import { excerpt } from '../../util/text'
import { UserError } from '../../util/user-error'
import { targetKey, type ControlTarget } from '../pattern/target'
import { MAX_MACRO_TARGETS, MAX_MACROS, type Macro, type MacroTarget } from './macro'
import type { KnobSet } from './set'

export function macroNamed({ macros }: KnobSet, name: string): Macro {
  const macro = macros.find((each) => each.name === name)
  if (macro) return macro
  throw new UserError(`The set has no macro “${excerpt(name)}”.`)
}

export function freeMacroName({ macros }: KnobSet): string {
  for (let number = 1; ; number++) if (!macros.some(({ name }) => name === `${number}`)) return `${number}`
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

export function withoutTarget(set: KnobSet, name: string, target: ControlTarget): KnobSet {
  const macro = macroNamed(set, name)
  const old = findTarget(macro, target)
  return old ? withMacro(set, macro, { targets: macro.targets.filter((each) => each !== old) }) : set
}

export function renameMacro(set: KnobSet, name: string, to: string): KnobSet {
  const macro = macroNamed(set, name)
  if (to === name) return set
  checkFree(set, to)
  return withMacro(set, macro, { name: to })
}

export function deleteMacro(set: KnobSet, name: string): KnobSet {
  const macro = macroNamed(set, name)
  return { ...set, macros: set.macros.filter((each) => each !== macro) }
}

function checkFree({ macros }: KnobSet, name: string): void {
  if (macros.some((each) => each.name === name)) throw new UserError(`The set already has a macro “${name}”.`)
}

function withMacro(set: KnobSet, macro: Macro, change: Partial<Macro>): KnobSet {
  return { ...set, macros: set.macros.with(set.macros.indexOf(macro), { ...macro, ...change }) }
}
