import type { MacroCommand, MacroStatus } from '../../model/contract/macro-commands'
import {
  addMacro,
  deleteMacro,
  findTarget,
  freeMacroName,
  macroNamed,
  renameMacro,
  withoutTarget,
  withTarget,
} from '../../model/set/macro-edits'
import type { KnobSet } from '../../model/set/set'
import type { SlotEnvironment } from '../slots/slot'

/** Takes the commands that make and change macros. */
export class Macros {
  status: MacroStatus = { learning: null }

  constructor(private readonly environment: SlotEnvironment) {}

  handle(command: MacroCommand): void {
    const { set } = this.environment.store
    switch (command.type) {
      case 'macro.add':
        return this.edit('Add macro', addMacro(set, command.name ?? freeMacroName(set)))
      case 'macro.learn':
        this.status = { learning: command.name && macroNamed(set, command.name).name }
        return
      case 'macro.target': {
        const { name, target, from, to, gesture } = command
        const curve = command.curve ?? findTarget(macroNamed(set, name), target)?.curve ?? 0
        return this.edit('Macro target', withTarget(set, name, { target, from, to, curve }), gesture)
      }
      case 'macro.drop':
        return this.edit('Drop macro target', withoutTarget(set, command.name, command.target))
      case 'macro.rename':
        return this.edit('Rename macro', renameMacro(set, command.name, command.to))
      case 'macro.delete':
        return this.edit('Delete macro', deleteMacro(set, command.name))
    }
  }

  private edit(label: string, { macros }: KnobSet, transaction?: string): void {
    const { store } = this.environment
    if (macros !== store.set.macros) store.edit(label, { fields: { macros } }, { transaction })
  }
}
