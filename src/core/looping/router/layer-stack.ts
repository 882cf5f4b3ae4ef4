import { GLIDE_SECONDS, STEP_SECONDS } from '../../model/pattern/touch'
import type { Clock } from '../../time/clock'
import type { Timer } from '../../time/timer-queue'
import type { Layer, Performer } from './control'

/** The layers that ride on one control. */
export class LayerStack {
  /** Their sum, in knob travel. */
  distance = 0
  private readonly layers = new Set<Layer>()
  /** What is left of a leap that is being glided over. */
  private slack = 0
  private timer: Timer | undefined

  constructor(
    private readonly clock: Clock,
    /** `isAnother` is true when a layer has come or gone. */
    private readonly changed: (by: Performer, isAnother: boolean) => void,
  ) {}

  get isEmpty(): boolean {
    return this.layers.size === 0 && this.slack === 0
  }

  /** Where a MIDI control is taken to stand if nobody knows, so that one layer alone plays as it was recorded. */
  get zero(): number | undefined {
    let sum = 0
    for (const { zero } of this.layers) sum += zero
    return this.layers.size > 0 ? Math.round(sum / this.layers.size) : undefined
  }

  /** Adds the layer, or follows a change of it. */
  put(by: Performer, layer: Layer, glides: boolean): void {
    const isNew = !this.layers.has(layer)
    this.layers.add(layer)
    this.sum(by, isNew, glides)
  }

  remove(by: Performer, layer: Layer, glides: boolean): void {
    if (this.layers.delete(layer)) this.sum(by, true, glides)
  }

  discard(): void {
    this.timer?.cancel()
  }

  private sum(by: Performer, isAnother: boolean, glides: boolean): void {
    let sum = 0
    for (const { distance } of this.layers) sum += distance
    if (glides) this.takeUpSlack(by, (this.slack = this.distance - sum))
    this.distance = sum + this.slack
    this.changed(by, isAnother)
  }

  private takeUpSlack(by: Performer, whole: number, step = 1): void {
    this.timer?.cancel()
    if (this.slack === 0) return
    this.timer = this.clock.at(this.clock.now + STEP_SECONDS, () => {
      this.slack = whole * Math.max(0, 1 - (step * STEP_SECONDS) / GLIDE_SECONDS)
      this.takeUpSlack(by, whole, step + 1)
      this.sum(by, this.slack === 0, false)
    })
  }
}
