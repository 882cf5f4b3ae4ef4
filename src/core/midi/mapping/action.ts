import type { Command } from '../../model/contract/commands'
import type { EngineContext } from '../../model/contract/context'
import { UserError } from '../../util/user-error'

/** Something that a button does. */
export interface Action {
  press(): void
  release?(): void
  /** For a switch that cannot be held, where a press and a release at once would not do. */
  tap?(): void
  /** Whether its light is on. Without this, it is lit while it is held. */
  isLit?(): boolean
}

/** Runs a command for a button. Nobody is there to catch a refusal, so it becomes a notice. */
export function perform(context: EngineContext, command: Command): void {
  try {
    context.command(command)
  } catch (error) {
    if (!(error instanceof UserError)) throw error
    context.notify({ level: 'warning', text: error.message })
  }
}
