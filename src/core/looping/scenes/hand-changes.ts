import type { Destination } from '../../model/destination'
import { isMidiControl, type ControlTarget } from '../../model/pattern/target'
import { REST_SECONDS } from '../../model/pattern/touch'
import { declaredIn } from '../../model/set/declared'
import { movingMutes, sceneAfterEdit } from '../../model/set/scene-edits'
import {
  isControl,
  settingKey,
  TEMPO,
  withSettingsAdded,
  type Setting,
  type SettingTarget,
} from '../../model/set/scene-settings'
import type { KnobSet } from '../../model/set/set'
import { MORPH_CHANNEL } from '../../model/sound/macro-channels'
import { parameterNamed } from '../../model/sound/parameters'
import type { Timer } from '../../time/timer-queue'
import type { SlotEnvironment } from '../slots/slot'
import {
  changeStart,
  keepForStart,
  moveStart,
  presentValue,
  settingTargetOf,
  startValues,
} from './song-start'

/** A scene that is let go sooner was only tapped, and stores nothing. */
const HOLD_SECONDS = 0.4
/** How far the set may be behind a hand. */
const WRITE_SECONDS = 0.1

interface HandChange extends Setting {
  /** When the latest movement began, and where. A hand that rests ends one. */
  readonly began: number
  readonly before: number | undefined
  readonly latest: number
}

interface Hold {
  scene: number
  readonly since: number
}

/**
 * Owns what the musician has changed since the last launch. It goes into a scene that is held, or with Store changes.
 * Otherwise it is the musician's own setting, from which the song starts.
 */
export class HandChanges {
  private hold: Hold | null = null
  private readonly unwritten = new Map<string, HandChange>()
  private timer: Timer | undefined
  /** With the musician's own value before that, if there was one. */
  private readonly sinceLaunch = new Map<string, HandChange & { readonly own: number | undefined }>()
  /** The musician's own values of hardware controls, which the set does not store. */
  private readonly hardware = new Map<string, number>()
  private isScenesDoing = false
  private order: readonly number[]

  constructor(private readonly environment: SlotEnvironment) {
    const { clock, store } = environment
    let { tempo } = clock
    this.order = store.order
    clock.tempoChanged.listen((bpm) => {
      if (!clock.isLed) this.hear(TEMPO, bpm, tempo)
      tempo = bpm
    })
    store.changed.listen((before, _, channels) => this.followSet(before, channels))
  }

  get heldScene(): number | null {
    return this.hold?.scene ?? null
  }

  /** Takes a value that a hand gives a control. Returns whether a scene is held for it. */
  hearTurn(to: Destination, control: ControlTarget, value: number, before: number | undefined): boolean {
    const target = settingTargetOf(this.environment.store.set, to, control)
    return target !== undefined && this.hear(target, value, before)
  }

  /** The same for anything else that a scene can hold. */
  hear(target: SettingTarget, value: number, before: number | undefined): boolean {
    if (this.isScenesDoing) return false
    const { now } = this.environment.clock
    const key = settingKey(target)
    const known = this.unwritten.get(key) ?? this.sinceLaunch.get(key)
    const goesOn = known && (this.unwritten.has(key) || now - known.latest < REST_SECONDS)
    const change = goesOn
      ? { target, value, began: known.began, before: known.before, latest: now }
      : { target, value, began: now, before, latest: now }
    this.unwritten.set(key, change)
    this.writeSoon()
    return this.isHeld(change)
  }

  /** Null lets go. */
  holdScene(scene: number | null): void {
    this.write()
    this.hold = scene === null ? null : { scene, since: this.environment.clock.now }
    this.write()
  }

  /** Call it as a scene is cued, with all that it will change. */
  beforeLaunch(targets: readonly SettingTarget[]): void {
    this.write()
    this.sinceLaunch.clear()
    keepForStart(this.environment, targets, (target) => this.ownValue(target))
  }

  /** Runs a change of the tempo or the mutes that is no hand's. */
  asScene(change: () => void): void {
    this.isScenesDoing = true
    try {
      change()
    } finally {
      this.isScenesDoing = false
    }
  }

  /** All that has changed since the last launch, which is now a scene's and no longer the musician's own. */
  takeAll(): Setting[] {
    this.write()
    const taken = new Map([...this.sinceLaunch].filter(([, { target }]) => fitsScene(target)))
    this.sinceLaunch.clear()
    for (const [key, { own }] of taken) {
      if (own === undefined) this.hardware.delete(key)
      else if (this.hardware.has(key)) this.hardware.set(key, own)
    }
    changeStart(this.environment.store, (setting) =>
      taken.has(settingKey(setting.target)) ? undefined : setting,
    )
    const settings = [...taken.values()].map(({ target, value }) => ({ target, value }))
    keepForStart(
      this.environment,
      settings.map(({ target }) => target),
      (target) => taken.get(settingKey(target))?.own,
    )
    return settings
  }

  /** For a set that has just been opened. */
  open(): void {
    this.hold = null
    for (const map of [this.unwritten, this.sinceLaunch, this.hardware]) map.clear()
  }

  /** Brings the set up to date. What may yet turn out to be a tap has to wait. */
  write(): void {
    const { hold, unwritten, environment } = this
    const { clock, store } = environment
    this.timer?.cancel()
    this.timer = undefined
    if (unwritten.size === 0) return
    const own = new Map([...unwritten].filter(([, change]) => !this.isHeld(change)))
    const start = startValues(store.set)
    for (const [key, change] of own) {
      const first = this.sinceLaunch.get(key) ?? { own: start.get(key) ?? this.ownBefore(change) }
      this.sinceLaunch.set(key, { ...change, own: first.own })
      if (isHardware(change.target)) this.hardware.set(key, change.value)
      unwritten.delete(key)
    }
    moveStart(environment, [...own.values()])
    if (!hold || unwritten.size === 0) return
    if (clock.now < hold.since + HOLD_SECONDS) return this.writeSoon()
    const held = new Map(unwritten)
    unwritten.clear()
    for (const key of held.keys()) this.sinceLaunch.delete(key)
    const targets = [...held.values()].map(({ target }) => target)
    keepForStart(environment, targets, (target) => {
      const change = held.get(settingKey(target))
      return change && this.ownBefore(change)
    })
    const { scenes } = store.set
    const scene = withSettingsAdded(scenes[hold.scene - 1]!, [...held.values()])
    store.edit(
      'Store in scene',
      { fields: { scenes: scenes.with(hold.scene - 1, scene) } },
      { transaction: hold },
    )
  }

  /** A knob that the other hand was turning already is being played, not stored. */
  private isHeld({ target, began }: HandChange): boolean {
    return this.hold !== null && began >= this.hold.since && fitsScene(target)
  }

  private writeSoon(): void {
    const { clock } = this.environment
    this.timer ??= clock.at(clock.now + WRITE_SECONDS, () => this.write())
  }

  private ownValue(target: SettingTarget): number | undefined {
    return presentValue(this.environment, target) ?? this.hardware.get(settingKey(target))
  }

  private ownBefore({ target, before }: HandChange): number | undefined {
    return isHardware(target) ? this.hardware.get(settingKey(target)) : before
  }

  /** Mutes and presets are changed by editing the set. */
  private followSet(before: KnobSet, channels: readonly string[]): void {
    const { store, router } = this.environment
    const { set, order } = store
    if (this.hold && set.scenes !== before.scenes) {
      this.hold.scene = sceneAfterEdit(before.scenes, set.scenes, this.hold.scene)
      if (this.hold.scene === 0) this.hold = null
    }
    if (order !== this.order) return this.followSlots()
    if (set.slots !== before.slots)
      set.slots.forEach(({ muted }, index) => {
        if (muted !== before.slots[index]!.muted)
          this.hear({ kind: 'mute', slot: index + 1 }, +muted, +!muted)
      })
    for (const name of channels) {
      const [target, old] = [{ kind: 'channel', name } as const, parameterNamed(name, declaredIn(before))]
      if (old && router.parameter(name))
        this.hear(target, router.channelValue(name), before.channels[name] ?? old.initial)
      else this.forget(settingKey(target))
    }
  }

  private followSlots(): void {
    const { store } = this.environment
    const before = this.order
    this.order = store.order
    for (const map of [this.unwritten, this.sinceLaunch])
      for (const [key, { target }] of map) if (target.kind === 'mute') map.delete(key)
    changeStart(
      store,
      movingMutes((slot) => store.slotOf(before[slot - 1]!)),
    )
  }

  private forget(key: string): void {
    for (const map of [this.unwritten, this.sinceLaunch]) map.delete(key)
    changeStart(this.environment.store, (setting) =>
      settingKey(setting.target) === key ? undefined : setting,
    )
  }
}

function isHardware(target: SettingTarget): boolean {
  return isControl(target) && isMidiControl(target)
}

/** The morph moves between scenes, so it is no part of one. */
function fitsScene(target: SettingTarget): boolean {
  return target.kind === 'channel' ? target.name !== MORPH_CHANNEL : target.kind !== 'controller'
}
