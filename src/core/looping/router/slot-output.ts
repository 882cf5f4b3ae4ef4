import type { Emitter } from '../../model/events/events'
import { keyNumber, type PlayerOutput } from '../looper/player-output'
import type { KeyGesture, ToneGesture } from '../../model/pattern/gesture'
import { layerZero } from '../../model/pattern/layers'
import { laneKey, type ControlLane } from '../../model/pattern/pattern'
import { targetKey, type ControlTarget } from '../../model/pattern/target'
import { GLIDE_SECONDS, STEP_SECONDS } from '../../model/pattern/touch'
import { SmallMap } from '../../util/small-map'
import type { Control, Layer, Performer } from './control'
import type { Release } from './notes'
import type { Route } from './route'
import type { Router } from './router'

/** Takes what one loop plays to the router. Its route may only change while it holds nothing. */
export class SlotOutput implements PlayerOutput, Performer {
  rank = 0
  softUntil = -Infinity
  /** The controls it drives, by `targetKey`. */
  readonly controls = new Map<string, Control>()
  /** By `laneKey`. */
  private readonly layers = new Map<string, Layer & { readonly control: Control }>()
  private readonly releases = new SmallMap<Release>()
  /** The name under which its last tone went out, which differs from `from` after the loop has moved. */
  private tonesFrom: Emitter | null = null

  constructor(
    protected readonly router: Router,
    public from: Emitter,
    public route: Route,
  ) {}

  /** For a change of clip: the controls that it takes or leaves now glide, where they would leap. */
  soften(): void {
    this.softUntil = this.router.clock.now + STEP_SECONDS
  }

  key(gesture: KeyGesture, endDueNotes?: () => void): void {
    const key = keyNumber(gesture)
    if (gesture.type === 'noteOn')
      return void this.releases.set(key, this.router.beginNote(this.from, this.route, gesture, endDueNotes))
    this.releases.get(key)?.(gesture.velocity)
    this.releases.delete(key)
  }

  tone({ instrument, frequency, amplitude, duration }: ToneGesture): void {
    this.tonesFrom = this.from
    this.router.emit(this.from, { type: 'note', instrument, frequency, amplitude, duration })
  }

  releaseTones(): void {
    if (this.tonesFrom) this.router.emit(this.tonesFrom, { type: 'release' })
    this.tonesFrom = null
  }

  control(target: ControlTarget, value: number, restored: boolean): void {
    const key = targetKey(target)
    let control = this.controls.get(key)
    if (!control) this.controls.set(key, (control = this.router.control(this.route, target)))
    control.drive(this, value, restored)
  }

  layer(lane: ControlLane, distance: number): void {
    const key = laneKey(lane)
    let layer = this.layers.get(key)
    if (!layer)
      this.layers.set(
        key,
        (layer = { control: this.router.control(this.route, lane.target), distance, zero: 0 }),
      )
    layer.distance = distance
    layer.zero = layerZero(lane)
    layer.control.addLayer?.(this, layer)
  }

  releaseLayer(lane: ControlLane): void {
    const layer = this.layers.get(laneKey(lane))
    this.layers.delete(laneKey(lane))
    layer?.control.removeLayer?.(this, layer)
    this.router.released.emit()
  }

  releaseControl(target: ControlTarget, home?: number): void {
    const key = targetKey(target)
    this.controls.get(key)?.release(this, home)
    this.controls.delete(key)
    this.router.released.emit()
    // It gets home, or to a scene's value, a step or a glide later, and that is the value to store.
    const { clock } = this.router
    const seconds = STEP_SECONDS + (clock.now < this.softUntil ? GLIDE_SECONDS : 0)
    clock.at(clock.now + seconds, () => this.router.released.emit())
  }
}
