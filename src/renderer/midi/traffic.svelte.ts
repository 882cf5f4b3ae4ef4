import type { MonitorEntry } from '../../core/model/contract/midi-commands'
import { outputSettings } from '../../core/model/set/midi-settings'
import { MessageNamer } from '../hardware/message-namer'
import { session } from '../state/session.svelte'

const ENTRIES_KEPT = 200
const LIGHT_MILLISECONDS = 150

export interface NumberedEntry extends MonitorEntry {
  readonly id: number
  /** The message as the port's list of controls names it. */
  readonly named: string | undefined
}

/** What has lately passed through the ports. It listens from the start, so the monitor opens with a history. */
class Traffic {
  /** Newest first. The directions are kept separately, so that a busy output cannot push the inputs out. */
  in = $state.raw<readonly NumberedEntry[]>([])
  out = $state.raw<readonly NumberedEntry[]>([])
  private active = $state<Record<string, boolean>>({})
  private readonly lightTimers: Record<string, number> = {}
  private readonly namers: Record<string, MessageNamer> = {}
  private count = 0

  constructor() {
    session.monitor.listen((entries) => this.add(entries))
  }

  isActive(direction: MonitorEntry['direction'], port: string): boolean {
    return this.active[`${direction} ${port}`] ?? false
  }

  clear(): void {
    this.in = []
    this.out = []
  }

  private name({ direction, port, bytes }: MonitorEntry): string | undefined {
    const { device } = outputSettings(session.set.midi, port)
    return device && (this.namers[`${direction} ${port}`] ??= new MessageNamer()).name(device, bytes)
  }

  private add(entries: readonly MonitorEntry[]): void {
    const numbered = entries
      .map((entry) => ({ ...entry, id: this.count++, named: this.name(entry) }))
      .reverse()
    for (const direction of ['in', 'out'] as const) {
      const fresh = numbered.filter((entry) => entry.direction === direction)
      if (fresh.length > 0) this[direction] = [...fresh, ...this[direction]].slice(0, ENTRIES_KEPT)
    }
    const keys = entries.map(({ direction, port }) => `${direction} ${port}`)
    for (const key of keys.filter((each, index) => keys.indexOf(each) === index)) {
      this.active[key] = true
      clearTimeout(this.lightTimers[key])
      this.lightTimers[key] = window.setTimeout(() => (this.active[key] = false), LIGHT_MILLISECONDS)
    }
  }
}

export const traffic = new Traffic()
