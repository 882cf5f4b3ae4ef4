import { subjectOf, type ActionTarget } from '../../model/contract/actions'
import type { Command } from '../../model/contract/commands'
import type { EngineContext } from '../../model/contract/context'
import type { LiveSubject, Subject } from '../../model/set/action'
import type { PadState } from '../../model/set/light'
import { UserError } from '../../util/user-error'

/** What a controller's button, pad or pedal is connected to. */
export interface Button {
  press(): void
  release?(): void
  /** For a switch that cannot be held, where a press and a release at once would not do. */
  tap?(): void
  /** Whether its light is on. Without this, it is lit while it is held. */
  isLit?(): boolean
  /** For a pad, whose light has more to show than on and off. */
  state?(): PadState
}

/** A controller's switches and knobs are for the clip that plays, whichever the window shows. */
export function playedSubject({ set, sceneStatus }: EngineContext, target: ActionTarget): Subject {
  const subject = subjectOf(set, sceneStatus, target)
  return { ...subject, settings: set.slots[subject.number - 1]! }
}

export function liveSubject(context: EngineContext, target: ActionTarget): LiveSubject {
  const subject = playedSubject(context, target)
  return {
    ...subject,
    clock: context.clock,
    turning: context.turningStatus,
    macros: context.macroStatus,
    song: context.songStatus,
    performance: context.performanceStatus,
    recorder: context.slot(subject.number),
  }
}

/** Runs a command for a mapped control. A MIDI message has no caller to throw to, so a refusal becomes a notice. */
export function perform(context: EngineContext, command: Command): void {
  try {
    const { selectedSlot, selectedClip, slots } = context.set
    const wouldMissPlayed = selectedClip !== null && 'slot' in command && command.slot === selectedSlot
    context.command(
      wouldMissPlayed ? Object.assign({ clip: slots[selectedSlot - 1]!.clip }, command) : command,
    )
  } catch (error) {
    if (!(error instanceof UserError)) throw error
    context.notify({ level: 'warning', text: error.message })
  }
}
