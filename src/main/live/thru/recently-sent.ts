import { QUICK_SECONDS } from '../../../core/midi/input/echo-evidence'
import { keyOf } from '../../../core/midi/input/sent-log'
import type { MidiBytes } from '../../../core/model/midi/message'

const REMEMBERED = 1024

/** The last channel messages on all outputs. It cannot be a `SentLog`, which allocates. */
export class RecentlySent {
  private readonly keys = new Int32Array(REMEMBERED)
  private readonly times = new Float64Array(REMEMBERED).fill(-Infinity)
  private newest = 0

  add(bytes: MidiBytes, time: number): void {
    this.newest = (this.newest + 1) % REMEMBERED
    this.keys[this.newest] = keyOf(bytes)
    this.times[this.newest] = time
  }

  /** Whether a message that came in at `time` may be one of ours, brought back by a cable. */
  mayBeEcho(bytes: MidiBytes, time: number): boolean {
    const key = keyOf(bytes)
    for (let age = 0; age < REMEMBERED; age++) {
      const at = (this.newest - age + REMEMBERED) % REMEMBERED
      if (this.times[at]! < time - QUICK_SECONDS) return false
      if (this.keys[at] === key) return true
    }
    return true
  }
}
