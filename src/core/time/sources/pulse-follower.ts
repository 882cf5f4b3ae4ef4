import { clamp } from '../../util/numbers'
import { MAX_TEMPO, MIN_TEMPO, type Clock } from '../clock'
import type { Timer } from '../timer-queue'
import { timeOfTick, type Pulse } from './line-fit'
import type { TickTracker } from './tick-tracker'

/** A difference in phase is made up over this many ticks. */
const CATCH_UP_TICKS = 2
/** Meanwhile the beat runs at most this many times faster or slower than the tempo, and so never backwards. */
const CATCH_UP_RATIO = 4
/** From this many ticks on, just under eight beats, the tempo is measured by the slower and more exact method. */
const EXACT_FROM = 184
/** The tempo is restated when this many ticks agree on it, each time more exactly. */
const RESTATED_AT = [23, 46, 92, EXACT_FROM, 368]
const TICKS_BETWEEN_TEMPOS = 6
const SMALLEST_TEMPO_CHANGE = 0.015
/** In standard deviations: how far the ticks must be from the tempo shown to overrule it. */
const OVERRULING = 3.5
/** Most leaders run at a whole BPM, so the tempo is rounded to one that is within this many standard deviations. */
const WHOLE_WITHIN = 2

/**
 * Makes the clock follow a measured pulse. It steers the phase at every tick, but changes the tempo shown only now and
 * then, so that it does not flicker.
 */
export class PulseFollower {
  private announcedAt = -Infinity
  private previousCount = 0
  private straighten: Timer | undefined

  constructor(
    private readonly clock: Clock,
    private readonly ticksPerBeat: number,
  ) {}

  /** The tracker's latest tick is at `beat`. */
  follow(tracker: TickTracker, beat: number): void {
    const { index, periodError } = tracker
    const fit = tracker.fit!
    const measured = this.convert(fit.period)
    const plausible = measured >= MIN_TEMPO / 2 && measured <= 2 * MAX_TEMPO
    const shownPeriod = this.convert(this.clock.tempo)
    const overruled = plausible && Math.abs(fit.period - shownPeriod) > OVERRULING * periodError
    const restated = RESTATED_AT.some((count) => this.previousCount < count && count <= fit.count)
    this.previousCount = fit.count
    if (plausible && (restated || (overruled && index - this.announcedAt >= TICKS_BETWEEN_TEMPOS))) {
      if (fit.count >= EXACT_FROM) this.announce(this.convert(tracker.exactPeriod()), 0, index)
      else this.announce(measured, (measured * periodError) / fit.period, index)
    }
    // A tempo from a few ticks is rough, so the known tempo is kept unless they clearly contradict it.
    const trusted = plausible && (overruled || fit.count >= RESTATED_AT[0]!)
    this.steerOnto({ ...fit, period: trusted ? fit.period : shownPeriod }, index, beat)
  }

  /** Leaves the clock at exactly the tempo shown. */
  letGo(): void {
    this.straighten?.cancel()
    this.clock.steer(this.clock.tempo)
  }

  private announce(bpm: number, error: number, index: number): void {
    const isWhole = Math.abs(bpm - Math.round(bpm)) <= Math.max(SMALLEST_TEMPO_CHANGE, WHOLE_WITHIN * error)
    const tempo = isWhole ? Math.round(bpm) : Math.round(bpm * 100) / 100
    if (!isWhole && Math.abs(tempo - this.clock.tempo) < SMALLEST_TEMPO_CHANGE) return
    this.announcedAt = index
    this.clock.setTempo(tempo)
  }

  private steerOnto(pulse: Pulse, index: number, beat: number): void {
    const { clock } = this
    const bpm = this.convert(pulse.period)
    const seconds = CATCH_UP_TICKS * pulse.period
    const goal = beat + ((clock.now + seconds - timeOfTick(pulse, index)) * bpm) / 60
    clock.steer(clamp(((goal - clock.beat) * 60) / seconds, bpm / CATCH_UP_RATIO, bpm * CATCH_UP_RATIO))
    this.straighten?.cancel()
    this.straighten = clock.at(clock.now + seconds, () => clock.steer(bpm))
  }

  /** From BPM to seconds a tick, or back. */
  private convert(value: number): number {
    return 60 / (this.ticksPerBeat * value)
  }
}
