// Reads and changes what a scene holds as one list, whichever of its fields each thing is stored in.
import { withoutUndefined } from '../../util/objects'
import { isMidiControl, targetKey, type ControlTarget, type MidiControl } from '../pattern/target'
import type { InstrumentId } from '../sound/instruments'
import { sceneValues } from './scene'
import type { KnobSet } from './set'

export type SettingTarget =
  | ControlTarget
  | { readonly kind: 'mute'; readonly slot: number }
  | { readonly kind: 'tempo' }
  /** A MIDI control of one of the set's instruments, which only the song's start holds. */
  | { readonly kind: 'controller'; readonly instrument: InstrumentId; readonly control: MidiControl }

export interface Setting {
  readonly target: SettingTarget
  /** A mute is 1 or 0. */
  readonly value: number
}

/** A scene, or the song's start. */
type SettingHolder = KnobSet['songStart']

export const TEMPO = { kind: 'tempo' } as const

export function settingKey(target: SettingTarget): string {
  if (target.kind === 'controller') return `instrument:${target.instrument}:${targetKey(target.control)}`
  if (target.kind === 'mute') return `mute:${target.slot}`
  return target.kind === 'tempo' ? 'tempo' : targetKey(target)
}

export function isControl(target: SettingTarget): target is ControlTarget {
  return target.kind !== 'mute' && target.kind !== 'tempo' && target.kind !== 'controller'
}

export function settingsIn(holder: SettingHolder): Setting[] {
  const { mutes = [], controllers = [], tempo } = holder
  return [
    ...sceneValues(holder),
    ...mutes.map(({ slot, muted }): Setting => ({ target: { kind: 'mute', slot }, value: Number(muted) })),
    ...controllers.map(({ instrument, target: control, value }): Setting => ({
      target: { kind: 'controller', instrument, control },
      value,
    })),
    ...(tempo === undefined ? [] : [{ target: TEMPO, value: tempo }]),
  ]
}

/** Each takes the place of what was held for the same thing. */
export function withSettingsAdded<Holder extends SettingHolder>(
  holder: Holder,
  added: readonly Setting[],
): Holder {
  const byKey = new Map([...settingsIn(holder), ...added].map((each) => [settingKey(each.target), each]))
  return holding(holder, [...byKey.values()])
}

/** Those for which `change` returns nothing are dropped. It is the same holder if none changes. */
export function mapSettings<Holder extends SettingHolder>(
  holder: Holder,
  change: (setting: Setting) => Setting | undefined,
): Holder {
  const before = settingsIn(holder)
  const after = before.map(change)
  if (after.every((setting, index) => setting === before[index])) return holder
  return withSettingsAdded(
    holding(holder, []),
    after.filter((setting) => setting !== undefined),
  )
}

/** A field that would be empty is left out. */
function holding<Holder extends SettingHolder>(holder: Holder, settings: readonly Setting[]): Holder {
  const fields: SettingHolder = {}
  const channels: [string, number][] = []
  for (const { target, value } of settings) {
    if (target.kind === 'tempo') fields.tempo = value
    else if (target.kind === 'mute') (fields.mutes ??= []).push({ slot: target.slot, muted: value > 0 })
    else if (target.kind === 'controller')
      (fields.controllers ??= []).push({ instrument: target.instrument, target: target.control, value })
    else if (isMidiControl(target)) (fields.controls ??= []).push({ target, value })
    else if (target.kind === 'channel') channels.push([target.name, value])
  }
  const values = channels.length > 0 ? Object.fromEntries(channels) : undefined
  const { controls, mutes, controllers, tempo } = fields
  return withoutUndefined({ ...holder, values, controls, mutes, controllers, tempo }) as Holder
}
