import type { Clock } from '../time/clock'
import { lineAtOrAfter } from '../time/grid'
import type { Timer } from '../time/timer-queue'
import type { Signature } from '../model/set/set'

interface MetronomeHost {
  signature(): Signature
  isWanted(): boolean
  click(accent: boolean): void
}

/** Clicks each count of the time signature while the transport runs, whenever the host wants it. */
export function runMetronome(clock: Clock, host: MetronomeHost): void {
  let timer: Timer | undefined
  const plan = (earliestBeat: number): void => {
    timer?.cancel()
    if (!clock.running) return
    const step = 4 / host.signature().unit
    const beat = lineAtOrAfter(earliestBeat, step)
    timer = clock.atBeat(beat, () => {
      if (host.isWanted()) host.click(Math.round(beat / step) % host.signature().beats === 0)
      plan(beat + 1e-6)
    })
  }
  clock.jumped.listen(() => plan(clock.beat))
  clock.stopped.listen(() => timer?.cancel())
}
