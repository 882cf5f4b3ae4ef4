import type { Gesture } from '../../model/pattern/gesture'
import { justAfter } from '../../model/pattern/instants'
import type { Motion } from '../../model/pattern/motion'
import type { Pattern } from '../../model/pattern/pattern'
import { beatsPerBar } from '../../model/set/set'
import { earlyAllowance, lineAtOrAfter } from '../../time/grid'
import { SAME_TIME } from '../../time/timer-queue'
import type { Looper } from '../looper/looper'
import type { Take } from '../looper/take'
import type { LoopEnvironment } from './environment'
import type { LoopData } from './loop-data'
import type { Closing, LoopMachine } from './loop-state'

/** A key and the Record button that are pressed together would otherwise make a buzz of thousands of notes a second. */
const LEAST_SECONDS_BY_HAND = 0.1

/** A loop's take against the grid: where it begins and ends, and what the set holds of it meanwhile. */
export class Recording {
  constructor(
    private readonly loop: Pick<LoopMachine, 'withScript'>,
    private readonly data: LoopData,
    private readonly looper: Looper,
    private readonly environment: LoopEnvironment,
  ) {}

  get take(): Take {
    return this.looper.take!
  }

  get isCountingIn(): boolean {
    return this.environment.clock.beat < (this.looper.take?.notBeforeBeat ?? -Infinity) - SAME_TIME
  }

  /** While recording, the travel is the position. */
  get motion(): Motion | null {
    const { origin, unit } = this.take
    return origin === null ? null : { unit, at: origin, travel: 0, speed: 1 }
  }

  /** The beats ahead of its end in which the take's early notes are due again. */
  get leadIn(): number {
    const { direction, speed } = this.data.settings
    return direction === 'forward' ? this.take.earliness / speed : 0
  }

  /** Waits for the first gesture, after the set's count-in unless that is over. */
  arm(countsIn = true): void {
    const { clock, store } = this.environment
    const { sync } = this.data.settings
    if (sync > 0 && !clock.running) clock.start()
    const bar = beatsPerBar(store.set.signature)
    const countIn = countsIn && sync > 0 ? store.set.countInBars * bar : 0
    const notBeforeBeat = countIn > 0 ? lineAtOrAfter(clock.beat, bar) + countIn : -Infinity
    this.looper.startRecording({ sync, notBeforeBeat })
  }

  /** Returns whether the gesture began the take. */
  add(gesture: Gesture, time: number): boolean {
    const { take } = this
    const wasArmed = take.origin === null
    take.add(gesture, time)
    if (!wasArmed || take.origin === null) return false
    for (const pedal of this.environment.heldPedals(this.data.route)) take.hold(pedal)
    return true
  }

  /** Where a take of fixed length ends. */
  fixedEnd(): number | null {
    const { sync, fixedLength } = this.data.settings
    return sync > 0 && fixedLength > 0 ? this.take.origin! + fixedLength : null
  }

  /** Where a synced take that is closed now ends. */
  nearestLine(): number {
    const { origin, elapsed } = this.take
    const { sync } = this.data.settings
    return origin! + Math.max(1, Math.round(elapsed / sync)) * sync
  }

  /** Where the take would end if it were cut short now, in its own unit. */
  shortestEnd(endBeat: number | null): number {
    return endBeat ?? this.take.origin! + this.take.shortestLength(this.data.settings.sync)
  }

  /**
   * The take so far, as long as the loop would be, so that a save or a crash leaves one that keeps to the grid.
   * Only an `exact` one wraps what lies outside it, since that changes all of its lanes.
   */
  soFar(endBeat: number | null, exact: boolean): Pattern {
    const { take } = this
    const { sync } = this.data.settings
    const length = this.shortestEnd(endBeat) - take.origin!
    if (sync === 0) return take.soFar(this.freeLength(length), exact)!
    if (exact) return take.asClosed(length)
    const last = justAfter(take.lastPosition)
    return take.soFar(last > length ? Math.ceil(last / sync) * sync : length, false)!
  }

  /** Notes that came ahead of the first beat are due again before the take has ended. */
  playLeadIn(endBeat: number): void {
    const { speed } = this.data.settings
    if (this.looper.playing) return
    const pattern = this.take.leadIn(endBeat - this.take.origin!)
    const entry = { travel: 0, leadIn: this.take.earliness }
    this.looper.playAlong({ unit: 'beats', at: endBeat, travel: 0, speed }, entry, pattern)
  }

  close(endBeat: number | null): Closing {
    const { origin, lastNoteAt, elapsed, unit } = this.take
    const end = unit === 'beats' ? this.shortestEnd(endBeat) : null
    // A free take ends when the button was pressed, unless something has been recorded since.
    const pressed = Math.max(elapsed - this.environment.clock.inputAge, justAfter(this.take.lastPosition))
    const length = end === null ? this.freeLength(Math.min(elapsed, pressed)) : end - origin!
    this.looper.stopRecording(length)
    const playedOn = lastNoteAt >= length - earlyAllowance(this.data.settings.sync)
    return { endBeat: end, playedOn, time: this.environment.clock.now }
  }

  private freeLength(played: number): number {
    return this.loop.withScript ? played : Math.max(played, LEAST_SECONDS_BY_HAND)
  }
}
