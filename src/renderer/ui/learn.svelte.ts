import type { ActionReturn } from 'svelte/action'
import { describeSource } from '../../core/midi/mapping/labels'
import { prevailing } from '../../core/midi/mapping/profiles'
import { mappingTargetKey } from '../../core/midi/mapping/targets'
import type { ActionTarget } from '../../core/model/contract/actions'
import { outputOf } from '../../core/model/destination'
import {
  givesWay,
  type GLOBAL_ACTIONS,
  type MappingTarget,
  type SLOT_ACTIONS,
} from '../../core/model/set/mapping'
import { liveDestination } from '../hardware/control-view'
import { session } from '../state/session.svelte'

/** Owns Learn mode, in which a click on a control does not work it, but maps it to the next MIDI control that moves. */
class LearnMode {
  active = $state(false)

  private readonly mappings = $derived(session.set.mappings)
  private readonly output = $derived(outputOf(liveDestination(), session.set.midi.mainOutput))
  /** Only those that work now, since a label must say what will happen. */
  private readonly sources = $derived(
    Object.fromEntries(
      prevailing(this.mappings, [])
        .filter((mapping) => !givesWay(mapping, this.output))
        .map(({ target, source }) => [mappingTargetKey(target), source]),
    ),
  )
  private readonly waitingFor = $derived(session.live.midi.learning[0])

  toggle(): void {
    this.active = !this.active
    if (!this.active) session.send({ type: 'midi.learn', targets: [] })
  }

  /** The MIDI control that is mapped to a target, such as "CC 16". */
  mappingOf(target: MappingTarget | undefined): string | undefined {
    const source = target && this.sources[mappingTargetKey(target)]
    return source && describeSource(source)
  }

  isWaiting(target: MappingTarget): boolean {
    return this.waitingFor !== undefined && mappingTargetKey(this.waitingFor) === mappingTargetKey(target)
  }

  choose(target: MappingTarget): void {
    session.send({ type: 'midi.learn', targets: this.isWaiting(target) ? [] : [target] })
  }

  forget(target: MappingTarget): void {
    const index = this.mappings.findLastIndex(
      (mapping) => mappingTargetKey(mapping.target) === mappingTargetKey(target),
    )
    if (index >= 0) session.send({ type: 'midi.removeMapping', index })
  }
}

/** An action of one slot, or of whichever is selected. */
export function slotAction(action: (typeof SLOT_ACTIONS)[number], slot: number | null = null): ActionTarget {
  return { kind: 'slot', action, slot }
}

export function globalAction(action: (typeof GLOBAL_ACTIONS)[number]): ActionTarget {
  return { kind: 'global', action }
}

export const learn = new LearnMode()

const INTERCEPTED = ['pointerdown', 'mousedown', 'click', 'dblclick', 'keydown'] as const

/** Offers a focusable element to Learn mode. Null leaves it out. */
export function learnable(
  node: HTMLElement,
  initial: MappingTarget | null,
): ActionReturn<MappingTarget | null> {
  let target = $state.raw(initial)

  function intercept(event: Event): void {
    const key = event instanceof KeyboardEvent ? event.key : undefined
    if (key === 'Delete' || key === 'Backspace') learn.forget(target!)
    else if (key === 'Enter' || event.type === 'click') learn.choose(target!)
    else if (key !== undefined) return
    node.focus()
    event.preventDefault()
    event.stopImmediatePropagation()
  }

  $effect(() => {
    if (!target || !(learn.active || learn.isWaiting(target))) return
    const waiting = learn.isWaiting(target)
    const label = waiting ? 'Move a control' : learn.mappingOf(target)
    node.dataset.learn = waiting ? 'waiting' : label ? 'mapped' : 'free'
    if (label) node.dataset.learnLabel = label
    const listening = new AbortController()
    for (const type of learn.active ? INTERCEPTED : []) {
      node.addEventListener(type, intercept, { capture: true, signal: listening.signal })
    }
    return () => {
      listening.abort()
      delete node.dataset.learn
      delete node.dataset.learnLabel
    }
  })

  return { update: (next) => (target = next) }
}
