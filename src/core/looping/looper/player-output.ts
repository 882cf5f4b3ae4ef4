import type { KeyGesture, ToneGesture } from '../../model/pattern/gesture'
import type { ControlTarget } from '../../model/pattern/target'

/** Where a player's notes and controls go. */
export interface PlayerOutput {
  /** With a note-on, `endDueNotes` lets another source that strikes the pitch have this note end first, if it is due to. */
  key(gesture: KeyGesture, endDueNotes?: () => void): void
  tone(tone: ToneGesture): void
  releaseTones(): void
  /** A restored value need only be sent if the control stands somewhere else. */
  control(target: ControlTarget, value: number, restored: boolean): void
  /** The lane no longer drives this control. */
  releaseControl(target: ControlTarget): void
}

const nothing = (): void => undefined

/** For a script's own patterns, which hold only data. */
export const NO_OUTPUT: PlayerOutput = {
  key: nothing,
  tone: nothing,
  releaseTones: nothing,
  control: nothing,
  releaseControl: nothing,
}
