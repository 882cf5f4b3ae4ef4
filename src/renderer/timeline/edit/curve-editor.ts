import { valueAt, type Point } from '../../../core/model/pattern/curves'
import type { ControlLane } from '../../../core/model/pattern/pattern'
import { shapeValue } from '../../../core/model/pattern/depth'
import { interpolate } from '../../../core/util/numbers'
import { turnedBy, type Range } from '../../../core/util/range'
import { controlView, slotDestination } from '../../hardware/control-view'
import { session } from '../../state/session.svelte'
import { shownRange, valueAtY } from '../scales'
import { viewport } from '../viewport.svelte'
import type { Drag, LanePoint } from './editor'
import { timePerPixel } from './note-moves'
import { StepEditor } from './step-editor.svelte'
import { ARROW_STEPS, insidePattern, stepFrom } from './steps'

const PIXELS_PER_POINT = 2
const KEY_STEP = 0.05
const FINE_KEY_STEP = 0.005

/** Turns the pointer and the keys into drawing on a control's lane. */
export class CurveEditor extends StepEditor<ControlLane> {
  /** What the keys last drew. The next press builds on it, though the engine may not have echoed it yet. */
  private pen: (Point & { readonly gesture: string }) | undefined

  override describe({ time, y }: LanePoint, drawing: boolean): string {
    const value = drawing ? valueAtY(this.range, y) : this.heardAt(time)
    return controlView(this.view.lane.target, slotDestination()).format(value)
  }

  override press = (point: LanePoint, drawing: boolean): Drag | undefined => {
    if (!drawing) return undefined
    const gesture = crypto.randomUUID()
    // Fixed for the stroke: a lane without a range of its own would rescale under the pointer.
    const { range } = this
    let last = point
    const move = (next: LanePoint): void => {
      const pixels = Math.abs(next.time - last.time) / timePerPixel()
      const count = Math.ceil(pixels / PIXELS_PER_POINT) + 1
      const points = Array.from({ length: count }, (_, index) => {
        const along = count > 1 ? index / (count - 1) : 1
        const value = valueAtY(range, interpolate(last.y, next.y, along))
        return { time: insidePattern(interpolate(last.time, next.time, along)), value }
      })
      session.send({ type: 'lane.draw', ...this.view.address, points, gesture })
      last = next
    }
    move(point)
    return { move }
  }

  override showCursor(shown: boolean): void {
    this.pen = undefined
    super.showCursor(shown)
  }

  override key(chord: string): boolean {
    const [, shift, arrow] = /^(Shift\+)?(Up|Down|Left|Right)$/.exec(chord) ?? []
    const vertical = arrow === 'Up' || arrow === 'Down'
    if (this.time === null || !(vertical || shift)) {
      const handled = super.key(chord)
      if (handled) this.pen = undefined
      return handled
    }
    const step = ARROW_STEPS[arrow!]!
    let value = this.pen?.value ?? this.heardAt(this.time)
    if (vertical) value = turnedBy(this.range, value, step * (shift ? FINE_KEY_STEP : KEY_STEP))
    else this.time = stepFrom(this.time, step)
    this.drawStep(this.time, value)
    return true
  }

  private get range(): Range {
    return shownRange(this.view.heard, session.declared)
  }

  private heardAt(time: number): number {
    const { heard } = this.view
    const value = valueAt(heard, time)
    return value === undefined
      ? controlView(heard.target, slotDestination()).value()
      : shapeValue(heard, value, session.declared)
  }

  /** Sets one step, and leaves the curve after it as it was. */
  private drawStep(time: number, value: number): void {
    const gesture = this.pen?.gesture ?? crypto.randomUUID()
    const end = time + viewport.grid.step
    const resumed = this.pen && this.pen.time > time ? this.pen.value : this.heardAt(end)
    const last = end < viewport.whole.end ? { time: end, value: resumed } : { time: this.stepEnd, value }
    session.send({ type: 'lane.draw', ...this.view.address, points: [{ time, value }, last], gesture })
    this.pen = { time, value, gesture }
  }
}
