// The set's `songStart`: for whatever a scene has changed, where the musician had left it.
import { assumedValue } from '../../model/midi/assumed-value'
import { isProgramPart } from '../../model/pattern/groups'
import { isMidiControl, restValue, type ControlTarget } from '../../model/pattern/target'
import { targetsReached } from '../../model/set/macro-order'
import {
  mapSettings,
  settingKey,
  settingsIn,
  withSettingsAdded,
  type Setting,
  type SettingTarget,
} from '../../model/set/scene-settings'
import type { KnobSet } from '../../model/set/set'
import type { SetStore } from '../../model/set/store'
import { pinnedTarget, routeTo } from '../router/route'
import type { Destination } from '../../model/destination'
import type { SlotEnvironment } from '../slots/slot'

/** What a control is to a scene, when it is played to `to`. Undefined for one that springs back, or leads nowhere. */
export function settingTargetOf(
  set: KnobSet,
  to: Destination,
  target: ControlTarget,
): SettingTarget | undefined {
  if (target.kind === 'field' || restValue(target) !== undefined) return undefined
  if (isMidiControl(target) && target.port === undefined && to.kind === 'instrument')
    return { kind: 'controller', instrument: to.instrument, control: target }
  return pinnedTarget(target, to, set.midi.mainOutput)
}

export function startValues({ songStart }: KnobSet): Map<string, number> {
  return new Map(settingsIn(songStart).map(({ target, value }) => [settingKey(target), value]))
}

/** Call it before a scene changes these. Those that the song's start has already are left as they are. */
export function keepForStart(
  { store }: SlotEnvironment,
  targets: readonly SettingTarget[],
  valueOf: (target: SettingTarget) => number | undefined,
): void {
  const known = startValues(store.set)
  const added = targets
    .flatMap((target): SettingTarget | SettingTarget[] =>
      target.kind === 'channel' ? targetsReached(store.set, target) : target,
    )
    .flatMap((target) => {
      const value = known.has(settingKey(target)) ? undefined : valueOf(target)
      return value === undefined ? [] : [{ target, value }]
    })
  if (added.length > 0) store.update({ fields: { songStart: withSettingsAdded(store.set.songStart, added) } })
}

/** Call it with what the musician has set. A macro has taken its targets along. */
export function moveStart(environment: SlotEnvironment, settings: readonly Setting[]): void {
  const { store } = environment
  const reached = settings
    .flatMap(({ target }) => (target.kind === 'channel' ? targetsReached(store.set, target) : []))
    .map((target) => ({ target, value: presentValue(environment, target) }))
  const values = new Map([...reached, ...settings].map(({ target, value }) => [settingKey(target), value]))
  changeStart(store, (setting) => {
    const value = values.get(settingKey(setting.target)) ?? setting.value
    return value === setting.value ? setting : { ...setting, value }
  })
}

export function changeStart(store: SetStore, change: (setting: Setting) => Setting | undefined): void {
  const songStart = mapSettings(store.set.songStart, change)
  if (songStart !== store.set.songStart) store.update({ fields: { songStart } })
}

/** Undefined for hardware, which may have been changed at its own panel. */
export function presentValue(
  { store, router, clock }: SlotEnvironment,
  target: SettingTarget,
): number | undefined {
  if (target.kind === 'tempo') return clock.tempo
  if (target.kind === 'mute') return Number(store.set.slots[target.slot - 1]!.muted)
  if (target.kind === 'channel') return router.channelValue(target.name)
  if (target.kind !== 'controller') return undefined
  const { instrument, control } = target
  const value = router.valueOn(routeTo({ kind: 'instrument', instrument }, null), control)
  return value ?? (control.kind === 'cc' && !isProgramPart(control) ? assumedValue(control) : undefined)
}
