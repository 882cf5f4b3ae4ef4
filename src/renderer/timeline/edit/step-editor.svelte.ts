import type { Lane } from '../../../core/model/pattern/pattern'
import { firstAfter } from '../../../core/util/numbers'
import { session } from '../../state/session.svelte'
import { viewport } from '../viewport.svelte'
import type { Cursor, Drag, LaneEditor, LaneView, LanePoint } from './editor'
import { ARROW_STEPS, firstStepInView, stepFrom } from './steps'

const LONGEST_TEXT = 80

/** Walks a lane step by step, and erases. That is all that can be done to a lane of data events. */
export class StepEditor<Kind extends Lane> implements LaneEditor {
  protected time = $state<number | null>(null)

  constructor(protected readonly view: LaneView<Kind>) {}

  get cursor(): Cursor | null {
    if (this.time === null) return null
    const text = this.describe({ time: this.time, y: 0, free: false }, false)
    return {
      start: this.time,
      end: this.time + viewport.grid.step,
      y: 0.5,
      thickness: this.view.height,
      text,
    }
  }

  /** Ends just short of the next step, because erasing includes both ends. */
  protected get stepEnd(): number {
    return this.time! + viewport.grid.step * (1 - 1e-6)
  }

  describe({ time }: LanePoint, drawing: boolean): string {
    const { lane } = this.view
    if (drawing || lane.kind !== 'data') return 'Events can be erased, but not drawn'
    const event = lane.events[firstAfter(lane.times, time) - 1]
    return event === undefined ? 'No event yet' : JSON.stringify(event).slice(0, LONGEST_TEXT)
  }

  press: (point: LanePoint, drawing: boolean) => Drag | undefined = () => undefined

  showCursor(shown: boolean): void {
    this.time = shown ? (this.time ?? firstStepInView()) : null
  }

  key(chord: string): boolean {
    if (chord === 'Left' || chord === 'Right') {
      this.time = this.time === null ? firstStepInView() : stepFrom(this.time, ARROW_STEPS[chord]!)
    } else if (chord === 'Delete' && this.time !== null) {
      session.send({ type: 'lane.erase', ...this.view.address, start: this.time, end: this.stepEnd })
    } else return false
    return true
  }
}
