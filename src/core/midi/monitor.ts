import type { MonitorEntry } from '../model/contract/midi-commands'
import { describeMessage } from '../model/midi/describe'

/** The latest messages are kept, for each direction apart so that a busy loop cannot hide a controller. */
const ENTRIES_KEPT = 40
const SYSEX_BYTES_SHOWN = 16

/** The traffic since the window last looked, in bounded memory. */
export class Monitor {
  private readonly entries: Record<MonitorEntry['direction'], MonitorEntry[]> = { in: [], out: [] }
  private latestInput: MonitorEntry | null = null

  get lastInput(): string | null {
    const entry = this.latestInput
    return entry && `${entry.port} · ${describeMessage(entry.bytes)}`
  }

  add(entry: MonitorEntry): void {
    const entries = this.entries[entry.direction]
    if (entries.push(entry) >= 2 * ENTRIES_KEPT) entries.splice(0, ENTRIES_KEPT)
    if (entry.direction === 'in') this.latestInput = entry
  }

  take(): MonitorEntry[] {
    const [incoming, outgoing] = [this.entries.in.splice(0), this.entries.out.splice(0)]
    const all = incoming.length > 0 ? [...incoming, ...outgoing].sort((a, b) => a.time - b.time) : outgoing
    return all.map(shortened)
  }
}

function shortened(entry: MonitorEntry): MonitorEntry {
  const { bytes } = entry
  if (bytes.length <= SYSEX_BYTES_SHOWN) return entry
  return { ...entry, bytes: [...bytes.slice(0, SYSEX_BYTES_SHOWN - 1), bytes.at(-1)!] }
}
