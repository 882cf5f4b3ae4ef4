import { tick } from 'svelte'
import type { Action } from 'svelte/action'
import type { ControlTarget } from '../../core/model/pattern/target'
import { modulo } from '../../core/util/numbers'
import type { LibraryEntry } from '../../preload/api'
import { session } from '../state/session.svelte'
import { workspace } from '../state/workspace.svelte'

/** A knob's control; with `slot`, that slot's lane on it. */
interface DropTarget {
  readonly target: ControlTarget
  readonly slot?: number
}

const FOCUSABLE = '[tabindex="0"]'

/** The library's gesture that is on its way to a knob or a lane: dragged, or picked up with its button. */
class CarriedGesture {
  entry = $state.raw<LibraryEntry | null>(null)
  private opener: Element | null = null

  /** The library and the knobs are never on screen together, so this changes the tab. */
  pickUp(entry: LibraryEntry): void {
    this.opener = document.activeElement
    this.entry = entry
    workspace.tab = 'Knobs'
    void tick().then(() => this.step(0))
  }

  putOn({ target, slot }: DropTarget): void {
    if (!this.entry) return
    void session.request({ type: 'putGesture', id: this.entry.id, target: $state.snapshot(target), slot })
    // A knob stays in view, to be seen turning. A lane is in view anyway.
    if (slot === undefined) this.entry = null
    else this.putBack()
  }

  putBack(): void {
    if (!this.entry) return
    this.entry = null
    workspace.tab = 'Library'
    const { opener } = this
    void tick().then(() => opener instanceof HTMLElement && opener.focus())
  }

  /** Moves the keyboard's focus among the places on screen. From anywhere else, it goes to the first knob. */
  step(by: number): void {
    const places = [...document.querySelectorAll<HTMLElement>('[data-takes-gesture]')].filter((place) =>
      place.checkVisibility(),
    )
    const now = places.findIndex((place) => place.contains(document.activeElement))
    const firstKnob = places.find((place) => place.matches(FOCUSABLE))
    const next = now < 0 ? (firstKnob ?? places[0]) : places[modulo(now + by, places.length)]
    const focusable = next?.matches(FOCUSABLE) ? next : next?.querySelector<HTMLElement>(FOCUSABLE)
    focusable?.focus()
  }
}

export const carried = new CarriedGesture()

/** Lets an element take the carried gesture: by a drop, a click or Enter. With null it takes none. */
export const takesGesture: Action<HTMLElement, DropTarget | null> = (element, first) => {
  let place = first
  const listening = new AbortController()
  const on = <Type extends keyof HTMLElementEventMap>(
    type: Type,
    act: (event: HTMLElementEventMap[Type], place: DropTarget) => void,
  ): void =>
    element.addEventListener(type, (event) => carried.entry && place && act(event, place), {
      capture: true,
      signal: listening.signal,
    })
  const take = (event: Event, place: DropTarget): void => {
    event.preventDefault()
    event.stopImmediatePropagation()
    delete element.dataset.gestureOver
    carried.putOn(place)
  }
  on('dragover', (event) => {
    event.preventDefault()
    element.dataset.gestureOver = ''
  })
  on('dragleave', () => delete element.dataset.gestureOver)
  on('drop', take)
  on('pointerdown', (event, place) => event.button === 0 && take(event, place))
  on('keydown', (event, place) => event.key === 'Enter' && take(event, place))

  const update = (next: DropTarget | null): void => {
    place = next?.target.kind === 'field' ? null : next
    element.toggleAttribute('data-takes-gesture', place !== null)
  }
  update(first)
  return { update, destroy: () => listening.abort() }
}
