import { ALL_ACTIONS, type ListedAction } from '../../core/model/contract/actions'
import type { ActionKind } from '../../core/model/set/action-table'

export type KeyRow = readonly [chords: string, does: string]

const HEADINGS: Readonly<Record<ActionKind, string>> = {
  slot: 'The selected slot',
  lane: 'Lanes',
  global: 'Transport and set',
  file: 'Files',
  view: 'Window',
  piano: 'Piano',
}

/** The action that a chord starts, and which of its keys that is. */
export function shortcutFor(chord: string): { action: ListedAction; index: number } | undefined {
  for (const action of ALL_ACTIONS) {
    const index = action.key?.split(' ').indexOf(chord) ?? -1
    if (index >= 0) return { action, index }
  }
  return undefined
}

/** The key sheet's rows, by heading. */
export function keySheet(): Record<string, KeyRow[]> {
  const sheet: Record<string, KeyRow[]> = {}
  const inMenus: KeyRow[] = []
  for (const { kind, key, label, menu } of ALL_ACTIONS) {
    const chords = key?.split(' ') ?? []
    if (key)
      (sheet[HEADINGS[kind]] ??= []).push([chords.length > 2 ? `${chords[0]}…${chords.length}` : key, label])
    if (menu?.[3] && menu[3] !== key) inMenus.push([menu[3], label])
  }
  return { ...sheet, 'Also while typing': inMenus }
}

/** The slot menu's items, in their groups. */
export function slotMenu(): ListedAction[][] {
  const groups = new Set(ALL_ACTIONS.flatMap((action) => action.slotMenu ?? []))
  return [...groups].map((group) => ALL_ACTIONS.filter((action) => action.slotMenu === group))
}
