import { appendFileSync, writeFileSync } from 'node:fs'
import { monotonicNow } from '../../system/monotonic'

const COLUMNS = ['due', 'sent', 'status', 'live']
const MOST_MESSAGES = 500_000

/** With KNOBLOOP_TIMING_LOG, notes when each message was due and when it was handed to its port, for a CSV file. */
export class TimingLog {
  /** Filled now, so that no message waits for the system to find a page of memory. */
  private readonly rows = new Float64Array(MOST_MESSAGES * COLUMNS.length).fill(NaN)
  private used = 0

  /** Begins the file, to which each sender then adds its rows. Returns its path. */
  static beginIfWanted(): string | undefined {
    const path = process.env.KNOBLOOP_TIMING_LOG || undefined
    if (path) writeFileSync(path, `${COLUMNS.join()}\n`)
    return path
  }

  constructor(private readonly path: string) {}

  add(due: number, status: number, live: boolean): void {
    const { rows } = this
    if (this.used === rows.length) return
    rows[this.used++] = due
    rows[this.used++] = monotonicNow()
    rows[this.used++] = status
    rows[this.used++] = Number(live)
  }

  save(): void {
    let lines = ''
    for (let at = 0; at < this.used; at += COLUMNS.length)
      lines += `${this.rows.subarray(at, at + COLUMNS.length).join()}\n`
    appendFileSync(this.path, lines)
  }
}
