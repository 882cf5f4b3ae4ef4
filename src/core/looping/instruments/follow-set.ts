// Brings the router, and through it the sound, into line with the set's instruments.
import { instrumentAt } from '../../model/destination'
import { EMPTY_SLOT } from '../../model/set/slot'
import type { SetStore } from '../../model/set/store'
import { findInstrument, instrumentsNotIn } from '../../model/sound/instruments'
import { parametersOf } from '../../model/sound/parameters'
import { choosesAnotherProgram } from '../../model/sound/sound-finder'
import { routeTo } from '../router/route'
import type { Router } from '../router/router'
import type { Slides } from '../router/slides'

/** Sets channels from a command, as when a preset is chosen. */
export const PRESET = { from: 'input', rank: 0 } as const
/** A step of the history holds a macro's targets itself, where they were, which need not be where the macro had them. */
const HISTORY = { ...PRESET, leavesTargets: true } as const

/** `edited` names the channels that an edit, or its undoing, has set. Call it before the slots hear of the change. */
export function followInstruments(
  { set }: SetStore,
  edited: readonly string[],
  router: Router,
  slides: Slides,
): void {
  const [before, now] = [router.instruments, set.instruments]
  const names = new Set(edited)
  if (now !== before) {
    for (const gone of instrumentsNotIn(before, now)) {
      for (const { name } of parametersOf(gone.id, before)) slides.end(name)
      router.forgetInstrument(gone.id)
      router.memory.putAway(gone)
    }
    for (const each of now)
      if (choosesAnotherProgram(findInstrument(before, each.id), each)) router.memory.forgetPrograms(each.id)
    router.instruments = now
    router.emit('engine', { type: 'instruments', instruments: now })
    for (const added of instrumentsNotIn(now, before)) {
      router.memory.bringBack(added)
      router.prepare(routeTo({ kind: 'instrument', instrument: added.id }, null))
      for (const { name } of parametersOf(added.id, now)) names.add(name)
    }
  }
  for (const name of names) {
    const parameter = router.parameter(name)
    if (!parameter) continue
    slides.end(name)
    router.channel(name).recall(HISTORY, set.channels[name] ?? parameter.initial)
    // A loop that has the knob keeps it, and then the set must follow the knob.
    router.markUnstored(name)
  }
}

/** Undoing one slot's step, or a pattern that waited for its bar, can name an instrument that has since been removed. */
export function rehouseStraySlots(store: SetStore): void {
  const { slots, instruments } = store.set
  const index = slots.findIndex(({ destination }) => {
    const id = instrumentAt(destination)
    return id !== undefined && !findInstrument(instruments, id)
  })
  if (index >= 0) store.update({ loops: { [store.order[index]!]: { destination: EMPTY_SLOT.destination } } })
}
