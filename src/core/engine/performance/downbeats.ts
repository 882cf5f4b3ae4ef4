import { beatAt, type Clock, type ClockOrigin } from '../../time/clock'
import { lineAtOrAfter } from '../../time/grid'
import type { Timer } from '../../time/timer-queue'
import { modulo } from '../../util/numbers'

/** In beats. An outside clock is followed by steering, so its bars slowly stray from where the tempo puts them. */
const LONGEST_SLIP = 0.01

interface DownbeatHost {
  readonly clock: Clock
  beatsPerBar(): number
  hasBeat(): boolean
  /** With the time on the clock. */
  mark(time: number): void
}

/**
 * Marks the bar lines that the tempo alone would not find: the first, the first after each Play, and any that the beat
 * has jumped or slipped to. Returns the function that ends the watch.
 */
export function watchDownbeats({ clock, beatsPerBar, hasBeat, mark }: DownbeatHost): () => void {
  /** The beats as the tempo counts them from the last mark. */
  let counted: ClockOrigin | undefined
  let hasStarted = false
  let timer: Timer | undefined

  function markLine(line: number): void {
    counted = { time: clock.now, beat: clock.beat, bpm: clock.tempo }
    hasStarted = false
    mark(clock.now - ((clock.beat - line) * 60) / clock.tempo)
  }

  function hasSlipped(): boolean {
    const slip = counted ? beatAt(counted, clock.now) - clock.beat : NaN
    return !(modulo(slip + LONGEST_SLIP, beatsPerBar()) <= 2 * LONGEST_SLIP)
  }

  function awaitLine(earliest: number): void {
    timer?.cancel()
    const line = lineAtOrAfter(earliest, beatsPerBar())
    timer = clock.atBeat(line, () => {
      if (clock.running && (hasStarted || (hasSlipped() && hasBeat()))) markLine(line)
      awaitLine(line + 1e-6)
    })
  }

  if (hasBeat()) markLine(Math.floor((clock.beat + 1e-9) / beatsPerBar()) * beatsPerBar())
  awaitLine(clock.beat)
  const subscriptions = [
    clock.starting.listen(() => (hasStarted = true)),
    clock.jumped.listen(() => awaitLine(clock.beat)),
    clock.tempoChanged.listen((bpm) => {
      counted &&= { time: clock.now, beat: beatAt(counted, clock.now), bpm }
    }),
  ]
  return () => {
    timer?.cancel()
    for (const end of subscriptions) end()
  }
}
