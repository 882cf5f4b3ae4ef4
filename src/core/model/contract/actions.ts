import type { Action, Subject } from '../set/action'
import { ACTIONS, type ActionId, type ActionKind } from '../set/action-table'
import type { MappingTarget } from '../set/mapping'
import { slotAsShown, type KnobSet } from '../set/set'
import type { Command } from './commands'
import type { LiveState } from './state'

type AnyRow = { [Kind in ActionKind]: (typeof ACTIONS)[Kind][keyof (typeof ACTIONS)[Kind]] }[ActionKind]
type ActionRow = Action<Command, ReturnType<Extract<AnyRow, { request: unknown }>['request']>>
export type ListedAction = ActionRow & { readonly kind: ActionKind; readonly id: string }
export type ActionTarget = Extract<MappingTarget, { action: string }>
export type WindowActionId = ActionId<ActionKind, { window: true }>

/** This assignment is what checks that every row returns a real command. */
const ROWS: Readonly<Record<ActionKind, Readonly<Record<string, ActionRow>>>> = ACTIONS

export const ALL_ACTIONS: readonly ListedAction[] = (Object.keys(ROWS) as ActionKind[]).flatMap((kind) =>
  Object.entries(ROWS[kind]).map(([id, row]) => ({ ...row, kind, id })),
)

/** Whether it names a row of the table. A pad's `action` does not. */
export function isActionTarget(target: MappingTarget): target is ActionTarget {
  return target.kind === 'slot' || target.kind === 'lane' || target.kind === 'global'
}

export function actionOf({ kind, action }: ActionTarget): ActionRow {
  return ROWS[kind][action]!
}

/** Without a target that names a slot, it is the selected one. */
export function subjectOf(set: KnobSet, scenes?: LiveState['scenes'], target?: ActionTarget): Subject {
  const slot = target && 'slot' in target ? (target.slot ?? undefined) : undefined
  const number = slot ?? set.selectedSlot
  return {
    set,
    slot,
    number,
    selected: number === set.selectedSlot,
    settings: slotAsShown(set, number),
    lane: target?.kind === 'lane' ? target.lane : '',
    scene: scenes?.pending ?? scenes?.current ?? null,
  }
}

/** What a press sends to the engine, in order. */
export function commandsOf({ command }: ActionRow, subject: Subject): Command[] {
  return [command?.(subject) ?? []].flat()
}
