import { onNextLine, type GridTimer } from '../../time/grid'
import type { Looper } from '../looper/looper'
import type { Motion } from '../../model/pattern/motion'
import type { SlotOutput } from '../router/slot-output'
import type { SlotEnvironment } from './environment'

/** A launch this late still counts for the line just passed, and its first notes are played at once. */
const LATE_LAUNCH_SECONDS = 0.06
/** The same for a take that is closed late: there the notes would be missed more. */
const LATE_CLOSE_SECONDS = 0.2

interface Pending {
  readonly phase: 'starting' | 'stopping'
  readonly timer: GridTimer
  readonly action: (beat: number) => void
}

/** Starts a slot's playhead in the right place, now or on a coming grid line. */
export class Launcher {
  pending: Pending | null = null
  /** The beat at which a synced loop's first pass began. */
  anchor = 0

  constructor(
    private readonly looper: Looper,
    private readonly output: SlotOutput,
    private readonly environment: SlotEnvironment,
  ) {}

  /** Plays from the top: a free loop now, a synced one on its grid. */
  launch(sync: number): void {
    const { clock } = this.environment
    const lastLine = sync > 0 ? Math.floor(clock.beat / sync) * sync : clock.beat
    if (this.lateness(lastLine) <= LATE_LAUNCH_SECONDS) this.begin(lastLine, lastLine)
    else this.onLine(sync, 'starting', (beat) => this.begin(beat))
  }

  /** Goes on from a take that has just closed, with the notes that a late press of the key has missed. */
  continueTake(endBeat: number, leadIn: number, playedOn: boolean): void {
    const { looper } = this
    const catchesUp = !playedOn && this.lateness(endBeat) <= LATE_CLOSE_SECONDS
    const motion = this.prepare(endBeat)
    // Without a restart, which would cut off a lead-in that is already sounding.
    if (motion)
      looper.playAlong(motion, catchesUp ? this.travelSince(endBeat - (looper.playing ? 0 : leadIn)) : 0)
  }

  /** Plays as if it had begun at `anchor`, from the clock's next step. A free loop begins at its top. */
  begin(anchor = this.anchor, catchUpFrom = Infinity): void {
    const motion = this.prepare(anchor)
    if (motion) this.looper.restartAlong(motion, this.travelSince(catchUpFrom))
  }

  /** What plays now stays silent from that line on. */
  onLine(grid: number, phase: Pending['phase'], action: (beat: number) => void): void {
    this.cancel()
    const timer = onNextLine(this.environment.clock, grid, (beat) => this.runPending(beat))
    this.pending = { phase, timer, action }
    this.looper.player.silentFrom = timer
  }

  afterPending(next: () => void): void {
    const { pending } = this
    if (!pending) return
    const action = (beat: number): void => {
      pending.action(beat)
      next()
    }
    this.pending = { ...pending, action }
  }

  runPending(beat: number): void {
    const { pending } = this
    this.cancel()
    pending?.action(beat)
  }

  cancel(): void {
    this.pending?.timer.cancel()
    this.pending = this.looper.player.silentFrom = null
  }

  private prepare(anchor: number): Motion | undefined {
    const { clock } = this.environment
    const unit = this.looper.pattern?.unit
    this.cancel()
    if (!unit || !clock.running) return undefined
    this.anchor = anchor
    this.output.rank = this.environment.nextRank()
    return { unit, at: unit === 'beats' ? anchor : clock.now, travel: 0, speed: this.looper.speed }
  }

  private lateness(beat: number): number {
    return this.environment.clock.now - this.environment.clock.timeOfBeat(beat)
  }

  private travelSince(beat: number): number {
    return Math.max(0, this.environment.clock.beat - beat) * this.looper.speed
  }
}
