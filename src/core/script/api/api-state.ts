import type { Clock } from '../../time/clock'
import type { EngineContext } from '../../model/contract/context'
import type { Handover } from '../tasks/handover'
import type { Scheduler } from '../tasks/scheduler'
import type { Task } from '../tasks/task'

/** Owns the state that the API's functions share. It is kept when the script is run again. */
export class ApiState {
  readonly clock: Clock
  /** Set while new code takes over from code that is playing. */
  handover: Handover | null = null
  /** The last wait that `nextbeat` or `onbeat` gave, in seconds. */
  gridWait = NaN
  /** Set while the script answers a key, an encoder, a param or MIDI input. */
  isPlayedByHand = false

  constructor(
    readonly context: EngineContext,
    readonly scheduler: Scheduler,
  ) {
    this.clock = context.clock
  }

  /** What the script plays meanwhile sounds even while the transport is stopped. */
  asPlayedByHand(answer: () => void): void {
    this.isPlayedByHand = true
    answer()
    this.isPlayedByHand = false
  }

  secondsOf(beats: number): number {
    return (beats * 60) / this.clock.tempo
  }

  beatsOf(seconds: number): number {
    return (seconds * this.clock.tempo) / 60
  }

  /**
   * Plays a note now. During a re-run the `Handover` holds it, and drops it if its task continues an old one; a note
   * with no task is never dropped.
   */
  sound(play: () => void, task: Task | null = this.scheduler.frame.task): void {
    if (!this.scheduler.spend('notes')) return
    if (this.handover) this.handover.holdNote(task, play)
    else play()
  }
}
