import type { Emitter } from '../../model/events/events'
import type { KeyGesture } from '../../model/pattern/gesture'
import { restValue, targetKey, type ControlTarget } from '../../model/pattern/target'
import type { Control, Performer } from './control'
import type { Release } from './notes'
import type { Route } from './route'
import type { Router } from './router'

/** A device or the script, which plays with no pattern. It owns the notes and controls that it holds, so that it can let go. */
export class DirectPerformer implements Performer {
  readonly rank = 0
  private readonly notes = new Map<string, { readonly noteOn: KeyGesture; readonly release: Release }>()
  private readonly controls = new Set<Control>()
  /** The controls that spring back: pedals, bend and pressure. */
  private readonly sprung = new Map<string, Control>()

  constructor(
    private readonly router: Router,
    readonly from: Emitter,
  ) {}

  /** A release goes where its note went. Notes in different `groups` are kept apart. */
  key(route: Route, gesture: KeyGesture, group = ''): void {
    const name = heldNoteKey(gesture, group)
    const held = this.notes.get(name)
    this.notes.delete(name)
    held?.release(gesture.type === 'noteOff' ? gesture.velocity : 0)
    if (gesture.type === 'noteOff') return
    this.notes.set(name, { noteOn: gesture, release: this.router.beginNote(this.from, route, gesture) })
  }

  control(route: Route, target: ControlTarget, group = ''): Control {
    const control = this.router.control(route, target)
    if (restValue(target) !== undefined) {
      // A pedal that went down for one slot's instrument must not stay down there when it is lifted for another's.
      const name = `${group} ${targetKey(target)}`
      if (this.sprung.get(name) !== control) this.sprung.get(name)?.release(this)
      this.sprung.set(name, control)
    }
    this.controls.add(control)
    return control
  }

  /** Returns a pedal, bend or pressure to rest, on whichever route it was last moved. */
  letGoOf(target: ControlTarget): void {
    this.sprung.get(` ${targetKey(target)}`)?.release(this)
  }

  holds(key: KeyGesture): boolean {
    return this.notes.has(heldNoteKey(key, ''))
  }

  heldNotes(): KeyGesture[] {
    return [...this.notes.values()].map(({ noteOn }) => noteOn)
  }

  endTouches(): void {
    for (const control of this.controls) control.endTouch?.()
  }

  releaseAll(): void {
    const notes = [...this.notes.values()]
    this.notes.clear()
    for (const { release } of notes) release(0)
    for (const control of this.controls) control.release(this)
    this.controls.clear()
    this.sprung.clear()
  }
}

function heldNoteKey({ midiChannel, pitch }: KeyGesture, group: string): string {
  return `${group} ${midiChannel} ${pitch}`
}
