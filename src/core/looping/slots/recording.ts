import { earlyAllowance, lineAtOrAfter } from '../../time/grid'
import { SAME_TIME, type Timer } from '../../time/timer-queue'
import type { SlotStatus } from '../../model/contract/state'
import type { Looper } from '../looper/looper'
import { writeInterval } from '../looper/overdub'
import type { Take } from '../looper/take'
import type { Gesture } from '../../model/pattern/gesture'
import { beatsPerBar } from '../../model/set/set'
import type { SlotData } from '../../model/set/slot'
import type { SlotEnvironment } from './environment'

export type Afterwards = 'stop' | 'play' | 'overdub'

/** How a take ended. */
export interface Closing {
  readonly afterwards: Afterwards
  /** The beat at which a synced take's second pass begins. */
  readonly endBeat: number | null
  /** The beats ahead of that in which the take's early notes lie. */
  readonly leadIn: number
  /** The player went on over the downbeat, so its notes have been heard already. */
  readonly playedOn: boolean
}

interface RecordingSlot {
  readonly number: number
  readonly settings: SlotData
}

/** A slot's take from arming to closing. It keeps the set's copy fresh, so that the window and the journal have it. */
export class Recording {
  private readonly take: Take
  private readonly sync: number
  private afterwards: Afterwards = 'play'
  private endBeat: number | null = null
  private closedByHand = false
  private closeTimers: Timer[] = []
  private publishTimer: Timer | undefined

  constructor(
    private readonly slot: RecordingSlot,
    private readonly looper: Looper,
    private readonly environment: SlotEnvironment,
    /** Gets null if nothing was played. */
    private readonly onClosed: (closing: Closing | null) => void,
  ) {
    const { clock, store } = environment
    const bar = beatsPerBar(store.set.signature)
    const countIn = store.set.countInBars * bar
    this.sync = slot.settings.sync
    const counts = this.sync > 0 && countIn > 0
    looper.startRecording({
      sync: this.sync,
      notBeforeBeat: counts ? lineAtOrAfter(clock.beat, bar) + countIn : -Infinity,
    })
    this.take = looper.take!
  }

  get isCountingIn(): boolean {
    return this.environment.clock.beat < this.take.notBeforeBeat - SAME_TIME
  }

  get isClosing(): boolean {
    return this.closedByHand
  }

  get status(): Pick<SlotStatus, 'phase' | 'motion' | 'changeAtBeat'> {
    const { origin, unit, notBeforeBeat } = this.take
    if (origin === null)
      return { phase: 'armed', motion: null, changeAtBeat: this.isCountingIn ? notBeforeBeat : null }
    const motion = { unit, at: origin, travel: 0, speed: 1 }
    return { phase: this.closedByHand ? 'closing' : 'recording', motion, changeAtBeat: this.endBeat }
  }

  watch(gesture: Gesture, time: number): void {
    const wasArmed = this.take.origin === null
    this.take.add(gesture, time)
    if (!wasArmed || this.take.origin === null) return
    const { store } = this.environment
    store.edit('Record', { slots: { [this.slot.number]: { pattern: this.take.soFar(), playing: false } } })
    this.publishSoon()
    const { fixedLength } = this.slot.settings
    if (this.sync > 0 && fixedLength > 0) this.closeAt(this.take.origin + fixedLength)
  }

  /** A synced take ends on the nearest grid line, and records on if that is still ahead. */
  close(afterwards: Afterwards): void {
    const { origin, elapsed } = this.take
    this.afterwards = afterwards
    if (origin === null || this.sync === 0) return this.finish()
    const end = origin + Math.max(1, Math.round(elapsed / this.sync)) * this.sync
    const endBeat = this.closedByHand ? this.endBeat! : Math.min(end, this.endBeat ?? Infinity)
    this.closedByHand = true
    this.closeAt(endBeat)
  }

  /** Ends the take at once, and keeps all of it. */
  cutShort(afterwards = this.afterwards): void {
    const { origin, elapsed } = this.take
    this.afterwards = afterwards
    if (origin !== null && this.sync > 0) {
      this.endBeat ??=
        origin + Math.max(this.sync, lineAtOrAfter(elapsed - earlyAllowance(this.sync), this.sync))
    }
    this.finish()
  }

  /** The grid that a synced take began on is gone once the beat jumps. */
  followJump(beats: number): void {
    this.take.shiftBeats(beats)
    if (this.endBeat !== null) this.endBeat += beats
    if (this.sync > 0 && this.take.origin !== null) this.cutShort()
    else this.take.notBeforeBeat = -Infinity
  }

  publish(): void {
    const pattern = this.take.soFar()
    if (pattern) this.environment.store.update({ slots: { [this.slot.number]: { pattern } } })
  }

  private get leadIn(): number {
    const { direction, speed } = this.slot.settings
    return direction === 'forward' ? this.take.earliness / speed : 0
  }

  private publishSoon(): void {
    const { clock } = this.environment
    this.publishTimer = clock.at(clock.now + writeInterval(this.slot.settings.pattern), () => {
      this.publish()
      this.publishSoon()
    })
  }

  private closeAt(endBeat: number): void {
    const { clock } = this.environment
    this.endBeat = endBeat
    if (endBeat <= clock.beat + SAME_TIME) return this.finish()
    for (const timer of this.closeTimers) timer.cancel()
    const leadInBeat = endBeat - this.leadIn
    this.closeTimers = [
      clock.atBeat(leadInBeat, () => this.playLeadIn(endBeat)),
      clock.atBeat(endBeat, () => this.finish()),
    ]
  }

  /** Notes that came ahead of the first beat are due again before the take has ended. */
  private playLeadIn(endBeat: number): void {
    const { speed } = this.slot.settings
    if (this.afterwards === 'stop' || this.leadIn === 0 || this.looper.playing) return
    const pattern = this.take.leadIn(endBeat - this.take.origin!)
    this.looper.playAlong({ unit: 'beats', at: endBeat, travel: 0, speed }, this.leadIn * speed, pattern)
  }

  private finish(): void {
    const { origin, lastNoteAt, elapsed } = this.take
    for (const timer of [...this.closeTimers, this.publishTimer]) timer?.cancel()
    const length = origin === null || this.endBeat === null ? elapsed : this.endBeat - origin
    this.looper.stopRecording(length)
    const playedOn = lastNoteAt >= length - earlyAllowance(this.sync)
    this.onClosed(
      origin === null
        ? null
        : { afterwards: this.afterwards, endBeat: this.endBeat, leadIn: this.leadIn, playedOn },
    )
  }
}
