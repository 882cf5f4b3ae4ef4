import { SvelteMap } from 'svelte/reactivity'
import type { Command } from '../../core/model/contract/commands'
import type { EngineEvent } from '../../core/model/events/events'
import type { LiveState, Notice, Update } from '../../core/model/contract/state'
import type { MonitorEntry } from '../../core/model/contract/midi-commands'
import { assumedValue } from '../../core/model/midi/assumed-value'
import { parameterOf, targetKey, type ControlTarget } from '../../core/model/pattern/target'
import { declaredIn } from '../../core/model/set/declared'
import { applyPatch } from '../../core/model/set/patch'
import type { KnobSet } from '../../core/model/set/set'
import type { Parameter } from '../../core/model/sound/parameters'
import { Signal } from '../../core/util/signal'
import { messageOf } from '../../core/util/user-error'
import type { AppMessage, AppRequest, AppState, MenuAction, Preferences } from '../../preload/api'
import { EngineTime } from './engine-time'
import { notices } from './notices.svelte'

const localNow = (): number => performance.now() / 1000

/** Owns the window's copy of the engine's state, which only the engine's updates change, and sends commands to it. */
class WindowSession {
  // Nothing is mounted before the first snapshot has filled these. They are raw: a set holds large typed arrays.
  set = $state.raw() as KnobSet
  live = $state.raw() as LiveState
  app = $state.raw() as AppState

  /** For looking up a parameter. */
  readonly declared = $derived(declaredIn(this.set))

  readonly scriptEvents = new Signal<[events: readonly EngineEvent[]]>()
  readonly monitor = new Signal<[entries: readonly MonitorEntry[]]>()
  readonly menu = new Signal<[action: MenuAction]>()
  /** Everything was replaced: another set was opened, or the engine started again. */
  readonly replaced = new Signal()

  private readonly values = new SvelteMap<string, number>()
  private time = new EngineTime()

  /** Resolves once the state is there. */
  connect(): Promise<void> {
    return new Promise((resolve) => {
      window.knobloop.connect(
        (message) => {
          this.receive(message)
          if (message.type === 'snapshot') resolve()
        },
        { knowsClips: true },
      )
    })
  }

  /** The control's latest value, in its own units. Reactive for each control by itself. */
  value(target: ControlTarget): number {
    const known = this.values.get(targetKey(target))
    if (known !== undefined) return known
    if (target.kind !== 'channel') return assumedValue(target)
    return this.set.channels[target.name] ?? this.parameter(target)?.initial ?? 0
  }

  parameter(target: ControlTarget): Parameter | undefined {
    return parameterOf(target, this.declared)
  }

  /** By its key in `Update.values`; undefined if nothing has set it since the set was opened. Reactive. */
  latest(key: string): number | undefined {
    return this.values.get(key)
  }

  /** The names of the channels that have had a value, a script's own included. */
  channelsInUse(): string[] {
    return [...this.values.keys()].flatMap((key) => /^channel:(.+)/s.exec(key)?.[1] ?? [])
  }

  send(command: Command): void {
    window.knobloop.command(command).catch((error) => this.fail(error))
  }

  async request(request: AppRequest): Promise<void> {
    await window.knobloop.request(request).catch((error) => this.fail(error))
  }

  prefer(preferences: Partial<Preferences>): void {
    void this.request({ type: 'preferences', preferences })
  }

  notify(notice: Notice): void {
    notices.add(notice)
  }

  /** In seconds. Not reactive. */
  engineNow(): number {
    return this.time.at(localNow())
  }

  warn(text: string): void {
    this.notify({ level: 'warning', text })
  }

  fail(error: unknown): void {
    this.notify({ level: 'error', text: messageOf(error) })
  }

  private receive(message: AppMessage): void {
    switch (message.type) {
      case 'snapshot':
        this.set = message.set
        this.live = message.live
        this.app = message.app
        this.time = new EngineTime()
        this.values.clear()
        this.apply({ time: message.time, values: message.values })
        return this.replaced.emit()
      case 'update':
        return this.apply(message.update)
      case 'app':
        this.app = message.app
        return
      case 'notice':
        return this.notify(message.notice)
      case 'menu':
        return this.menu.emit(message.action)
    }
  }

  private apply(update: Update): void {
    this.time.observe(update.time, localNow())
    if (update.set) this.set = applyPatch(this.set, update.set)
    if (update.live) this.live = { ...this.live, ...update.live }
    for (const [key, value] of Object.entries(update.values ?? {})) this.values.set(key, value)
    for (const notice of update.notices ?? []) this.notify(notice)
    if (update.scriptEvents) this.scriptEvents.emit(update.scriptEvents)
    if (update.monitor) this.monitor.emit(update.monitor)
  }
}

export const session = new WindowSession()
