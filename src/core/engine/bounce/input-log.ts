import { LONGEST_TAIL_SECONDS } from '../../model/contract/export'
import { decibels } from '../../util/numbers'
import { UserError } from '../../util/user-error'
import { InputClock, MARGIN_SECONDS } from './input-clock'
import { InputLevels } from './input-levels'
import type { RecordedSpan } from './recording'
import type { LevelCurve } from './round-trip'
import type { BouncePlan } from './plan'

/** −60 dBFS. */
const SILENT = 0.001
/** −80 dBFS. */
const INAUDIBLE = 0.0001
const CLIPPED = 0.999
/** What was played before a recording gets this long to die away. */
const LONGEST_WAIT_SECONDS = 8
const BACKGROUND_SECONDS = 0.5
/** A synthesiser's own echo may leave a gap this long. */
const QUIET_SECONDS = 1.5
/** Notes may go unheard for this long before it looks like a pulled cable. */
const UNHEARD_SECONDS = 2

/** What is known of the audio input's sound while a score plays to the hardware. The sound itself is elsewhere. */
export class InputLog {
  private readonly clock: InputClock
  private readonly levels: InputLevels
  /** How far the recording had come when the score was started, and the input's level just before. */
  private atStart = { seconds: 0, background: 0 }

  constructor(
    readonly sampleRate: number,
    stepSeconds: number,
  ) {
    this.clock = new InputClock(sampleRate)
    this.levels = new InputLevels(sampleRate, stepSeconds)
  }

  get seconds(): number {
    return this.clock.frames / this.sampleRate
  }

  /** The input has run for long enough, and nothing is still dying away in it. */
  get isSettled(): boolean {
    const { seconds, levels } = this
    if (seconds < MARGIN_SECONDS) return false
    const now = levels.peakBetween(seconds - BACKGROUND_SECONDS, seconds)
    const before = levels.peakBetween(seconds - 2 * BACKGROUND_SECONDS, seconds - BACKGROUND_SECONDS)
    return now < INAUDIBLE || now > 0.9 * before || seconds > LONGEST_WAIT_SECONDS
  }

  /** `samples` are left and right in turn. */
  add(samples: Float32Array, arrivedAt: number): void {
    this.clock.add(samples.length / 2, arrivedAt)
    this.levels.add(samples)
  }

  /** Call it as the score is started. */
  markStart(): void {
    const { seconds } = this
    this.atStart = { seconds, background: this.levels.peakBetween(seconds - BACKGROUND_SECONDS, seconds) }
  }

  /** Whether all of the export is in, for a score that began at `beganAt` on the clock of the arrivals. */
  holdsAllOf(plan: BouncePlan, beganAt: number, withTail: boolean): boolean {
    const past = this.seconds - this.secondsAt(beganAt + plan.performance.seconds)
    if (past < MARGIN_SECONDS) return false
    return !withTail || past > LONGEST_TAIL_SECONDS || this.seconds - this.lastHeard > QUIET_SECONDS
  }

  /** Throws a `UserError` if sound was lost. */
  checkWhole(beganAt: number): void {
    const dropout = this.clock.findDropout(this.judgedFrom)
    if (dropout === null) return
    const at = Math.max(0, dropout - this.secondsAt(beganAt)).toFixed(0)
    throw new UserError(
      `The audio input dropped out after about ${at} s: the computer or the device fell behind. ` +
        'Close other programs and try again.',
    )
  }

  /** Where the export lies in the recording, and what the user should know. Throws a `UserError` if it is no good. */
  judge(plan: BouncePlan, beganAt: number, withTail: boolean): { span: RecordedSpan; notes: string[] } {
    this.checkWhole(beganAt)
    const start = this.secondsAt(beganAt + plan.delay)
    const heard = this.lastHeard - start
    const seconds = withTail ? Math.max(plan.seconds, heard) + 0.1 : plan.seconds
    const peak = this.levels.peakBetween(start, start + seconds)
    if (peak < SILENT)
      throw new UserError(
        'The audio input was silent. Check the cables, the synthesiser’s volume and its MIDI channel, and watch the input’s meter.',
      )
    const notes: string[] = []
    if (peak >= CLIPPED)
      notes.push('The audio input clipped. Turn the synthesiser or the interface down, and bounce again.')
    if (plan.lastNote !== null && heard <= 0)
      notes.push(
        `The audio input was hardly louder (${decibels(peak).toFixed(0)} dBFS) than before the notes began. Check that the synthesiser is in the file.`,
      )
    else if (plan.lastNote !== null && plan.lastNote - heard > UNHEARD_SECONDS)
      notes.push(
        `The audio input fell silent after ${heard.toFixed(0)} s, though notes were still being sent.`,
      )
    const { rate } = this.clock.timing(this.judgedFrom)
    return { span: { start: start * this.sampleRate, rate, seconds }, notes }
  }

  /** With times in seconds after `beganAt`. */
  levelCurve(beganAt: number): LevelCurve {
    const { peaks, stepFrames } = this.levels
    const { origin, rate } = this.clock.timing(this.judgedFrom)
    return { peaks, times: peaks.map((_, step) => origin + ((step + 0.5) * stepFrames) / rate - beganAt) }
  }

  private get judgedFrom(): number {
    return Math.max(0, this.atStart.seconds - MARGIN_SECONDS)
  }

  private get lastHeard(): number {
    return this.levels.lastAbove(Math.max(INAUDIBLE, 2 * this.atStart.background))
  }

  private secondsAt(time: number): number {
    const { origin, rate } = this.clock.timing(this.judgedFrom)
    return ((time - origin) * rate) / this.sampleRate
  }
}
