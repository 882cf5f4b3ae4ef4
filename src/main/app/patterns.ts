import type { LonePattern } from '../../core/formats/document'
import { partsOf } from '../../core/formats/playable'
import type { KnobSet } from '../../core/model/set/set'
import { slotLabel } from '../../core/model/set/slot'
import { safeFileName } from '../../core/util/file-name'
import { UserError } from '../../core/util/user-error'
import { showNotes, type AppServices } from './services'
import { FILE_TYPES } from './dialogs'

function emptySlots({ slots }: KnobSet): number[] {
  return slots.flatMap((slot, index) => (slot.pattern ? [] : [index + 1]))
}

/** Where a pattern goes when no slot was named: the selected one, unless it is in use and another is not. */
export function freeSlot(set: KnobSet): number {
  const empty = emptySlots(set)
  return empty.includes(set.selectedSlot) ? set.selectedSlot : (empty[0] ?? set.selectedSlot)
}

/** An empty slot gets the instrument that suits the pattern, and drums get a slot of their own if one is free. */
export function placePattern({ engine }: AppServices, lone: LonePattern, slot: number): void {
  const { pattern: old, destination } = engine.set.slots[slot - 1]!
  const places = [slot, ...emptySlots(engine.set).filter((other) => other !== slot)]
  const parts = partsOf(lone)
  const isOpenToChange = !old && destination.kind === 'instrument' && parts.length <= places.length
  for (const [index, { pattern, name }] of (isOpenToChange ? parts : [lone]).entries()) {
    const { instrument } = parts[index]!
    // 'keys' is the fallback when the pattern suggests no instrument, so it does not replace the slot's destination.
    if (isOpenToChange && instrument !== 'keys') {
      const settings = { destination: { kind: 'instrument', instrument } } as const
      engine.command({ type: 'slot.update', slot: places[index], settings })
    }
    engine.post({ type: 'loadPattern', slot: places[index]!, pattern, name, speed: lone.speed })
  }
  engine.command({ type: 'slot.select', slot })
}

export async function loadPatternFile(services: AppServices, path: string, slot: number): Promise<void> {
  const document = await services.files.call('read', path)
  if (document.kind !== 'pattern') {
    throw new UserError(`${path}: It is a ${document.kind}, not a pattern. Use File > Open.`)
  }
  placePattern(services, document, slot)
  showNotes(services, document.notes)
}

export async function choosePattern(services: AppServices, slot: number): Promise<void> {
  const { pattern, midi, norns } = FILE_TYPES
  const path = await services.dialogs.fileToOpen(`Open a pattern in slot ${slot}`, [pattern, midi, norns])
  if (path) await loadPatternFile(services, path, slot)
}

/** Includes a take in progress. */
export async function patternInSlot({ engine }: AppServices, number: number): Promise<LonePattern> {
  await engine.flush()
  const { slots, tempo, signature } = engine.set
  const slot = slots[number - 1]!
  const name = slotLabel(slot, number)
  if (!slot.pattern) throw new UserError(`${name} is empty: record into it first.`)
  return { pattern: slot.pattern, name, speed: slot.speed, tempo, signature }
}

export async function savePattern(services: AppServices, slot: number): Promise<void> {
  const pattern = await patternInSlot(services, slot)
  const path = await services.dialogs.fileToSave(
    'Save pattern',
    FILE_TYPES.pattern,
    safeFileName(pattern.name),
  )
  if (!path) return
  await services.files.call('savePattern', path, pattern)
  services.page.notify({ level: 'info', text: `Saved ${path}.` })
}
