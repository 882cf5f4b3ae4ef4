import { hasDriftingLanes } from '../../model/pattern/lanes'
import { cycleOf, travelAt, type Motion, type Playhead } from '../../model/pattern/motion'
import type { Pattern } from '../../model/pattern/pattern'
import { cellOf, clipAt, clipNumbers } from '../../model/set/clips'
import { clipKey, type ClipKey, type LoopId } from '../../model/set/history'
import { beatsPerBar } from '../../model/set/set'
import { keepsPhase, type ClipData, type SlotData } from '../../model/set/slot'
import type { SetStore } from '../../model/set/store'
import type { Clock } from '../../time/clock'
import { SAME_TIME } from '../../time/timer-queue'
import { modulo } from '../../util/numbers'

/** One moment, in both of the units that loops are measured in. */
export type BeatAndTime = Readonly<Record<Pattern['unit'], number>>

interface MovingLoop extends Playhead {
  readonly id: LoopId
  readonly slot: ClipData
  readonly cycle: number
}

/**
 * How the loops lie against each other. It keeps their playheads on a time line of its own, which goes on through Stop
 * and Play, so that undo can put a loop back among the others. From them it writes each slot's `entry` (its travel at
 * Play) and `rank` (the order in which they started) into the set, for files, the journal and exports.
 */
export class Alignment {
  /** Whether the transport runs. Unlike the clock's, it is still true while the slots are being stopped. */
  running = false
  /** The script has played since Play. Its bars count from the first beat, so the loops' must too. */
  scriptKeepsTime = false
  /** Where Play begins, on this time line. */
  private start: BeatAndTime = { beats: 0, seconds: 0 }
  /** Where Play began before the present run of undos and redos, and the moment for which that was worked out. */
  private beforeUndo = { start: this.start, now: this.start }
  private isUndoing = false
  /** From the clock's readings to this time line. */
  private offset: BeatAndTime = { beats: 0, seconds: 0 }
  private readonly playheads = new Map<LoopId, Playhead>()
  /** The beat at which each clip's last synced loop had its travel 0. It outlasts the playhead. */
  private readonly origins = new Map<ClipKey, number>()
  /** The origins of the clips that were replaced or moved, for undo. */
  private readonly retired = new WeakMap<Pattern, number>()
  /** The origin of a clip that has none of its own yet. */
  private openedAt = 0
  private batches = 0
  private isStoreDue = false

  constructor(
    private readonly clock: Clock,
    private readonly store: SetStore,
  ) {}

  playheadOf(id: LoopId): Playhead | null {
    return this.playheads.get(id) ?? null
  }

  /** Null for a loop that does not play. */
  place(id: LoopId, playhead: Playhead | null): void {
    if (playhead) this.playheads.set(id, playhead)
    else if (!this.playheads.delete(id)) return
    const motion = playhead?.motion
    if (motion?.unit === 'beats')
      this.origins.set(clipKey(id, this.store.loop(id).clip), motion.at - motion.travel / motion.speed)
    this.storeEntries()
  }

  /** The clock's beat at which a synced loop had its travel 0, also if it has stopped since. */
  originOf(id: LoopId, clip: number): number {
    return this.origin(id, clip) - this.firstBeat
  }

  /** For a loop that has not played yet. */
  setOrigin(id: LoopId, clip: number, beat: number): void {
    this.origins.set(clipKey(id, clip), beat + this.firstBeat)
    this.storeEntries()
  }

  /** For a clip that is about to leave its cell. */
  retire(id: LoopId, clip: number): void {
    const { pattern } = clipAt(this.store.loop(id), clip)
    if (pattern) this.retired.set(pattern, this.origin(id, clip))
  }

  /** A clip that has changed its place, also by undo, takes its origin along. `before` was in that `order`. */
  followClips(before: readonly SlotData[], order: readonly LoopId[]): void {
    const moved = order.flatMap((id, index) => {
      const [old, slot] = [before[index]!, this.store.loop(id)]
      if (slot.pattern === old.pattern && slot.otherClips === old.otherClips) return []
      return clipNumbers(slot).flatMap((clip) => {
        const pattern = clipAt(slot, clip).pattern!
        if (pattern === clipAt(old, clip).pattern) return []
        const from = cellOf(before, pattern)
        const origin = from ? this.origin(order[from.slot - 1]!, from.clip) : this.retired.get(pattern)
        return origin === undefined ? [] : [[clipKey(id, clip), origin] as const]
      })
    })
    for (const [key, origin] of moved) this.origins.set(key, origin)
  }

  /** Whether a change has left a stopped clip of this slot with the wrong `entry`. */
  hasOldEntry(id: LoopId): boolean {
    if (this.batches > 0) return false
    const { playing, entry, clip } = this.store.loop(id)
    return (!playing && entry !== this.entryIfStarted(id, clip)) || this.restingEntries(id).length > 0
  }

  /** Reads from a set that has just been opened where its stopped loops lie. */
  onOpen(): void {
    this.beforeUndo = { start: this.start, now: this.start }
    this.origins.clear()
    this.openedAt = this.start.beats
    for (const id of this.store.order) {
      const slot = this.store.loop(id)
      for (const clip of clipNumbers(slot)) {
        const { entry, speed, pattern } = clipAt(slot, clip)
        if (pattern!.unit === 'beats') this.origins.set(clipKey(id, clip), this.start.beats - entry / speed)
      }
    }
  }

  /** The motion of a loop that has come as far as `travel` when Play begins. */
  fromStart({ pattern, speed }: SlotData, travel: number): Motion {
    return { unit: pattern!.unit, at: this.start[pattern!.unit], travel, speed }
  }

  fromClock(motion: Motion): Motion {
    return { ...motion, at: motion.at + this.offset[motion.unit] }
  }

  toClock(motion: Motion): Motion {
    return { ...motion, at: motion.at - this.offset[motion.unit] }
  }

  /** Makes several changes, and only then works out where Play begins. */
  together(change: () => void, thenStore = true): void {
    this.batches++
    try {
      change()
    } finally {
      this.batches--
    }
    if (thenStore) this.storeEntries()
  }

  /** Like `together`, for what many slots may do on one line. Their notes go first, and it is worked out once for all. */
  onLine(change: () => void): void {
    this.together(change, false)
    if (this.isStoreDue) return
    this.isStoreDue = true
    this.clock.at(this.clock.now, () => {
      this.isStoreDue = false
      this.storeEntries()
    })
  }

  /** Undoes or redoes a step. While the transport stands, redoing what was undone also puts back where Play begins. */
  throughHistory(step: () => void): void {
    this.isUndoing = !this.running
    try {
      step()
    } finally {
      this.isUndoing = false
    }
  }

  onPlay(): void {
    const { clock, start } = this
    this.running = true
    this.scriptKeepsTime = false
    this.offset = { beats: start.beats, seconds: start.seconds - Math.max(clock.now, clock.timeOfBeat(0)) }
  }

  /** The clock's beat has jumped by `beats`, and the loops play on as if it had not. */
  onCycle(beats: number): void {
    this.offset = { ...this.offset, beats: this.offset.beats - beats }
  }

  storeEntries(): void {
    if (this.batches > 0) return
    const { store } = this
    const playing = [...this.playheads]
      .filter(([id]) => store.loop(id).pattern)
      .map(([id, playhead]): MovingLoop => {
        const slot = store.loop(id)
        return { ...playhead, id, slot, cycle: cycleOf(slot.pattern!, slot.direction) }
      })
      .sort((a, b) => a.rank - b.rank)
    const { now } = this
    const looping = playing.filter(({ slot }) => slot.direction !== 'oneShot')
    this.start = this.bestStart(looping, now) ?? this.start
    if (!this.isUndoing) this.beforeUndo = { start: this.start, now }
    // Where ranks are equal the highest slot wins, so the usual order needs none.
    const isInOrder = playing.every(
      ({ id }, index) => index === 0 || store.slotOf(playing[index - 1]!.id) < store.slotOf(id),
    )
    const changes = store.order.flatMap((id) => {
      const index = playing.findIndex((loop) => loop.id === id)
      const [entry, rank] =
        index < 0
          ? [this.entryIfStarted(id, store.loop(id).clip), 0]
          : [this.entryOf(playing[index]!), isInOrder ? 0 : index + 1]
      return entry === store.loop(id).entry && rank === store.loop(id).rank
        ? []
        : [[id, { entry, rank }] as const]
    })
    const resting = store.order.flatMap((id) => this.restingEntries(id))
    if (changes.length + resting.length > 0)
      store.update({ loops: Object.fromEntries(changes), clips: Object.fromEntries(resting) })
  }

  private origin(id: LoopId, clip: number): number {
    return this.origins.get(clipKey(id, clip)) ?? this.openedAt
  }

  /** The `entry` of a stopped clip. */
  private entryIfStarted(id: LoopId, clip: number): number {
    const settings = this.store.loop(id)
    const slot = clipAt(settings, clip)
    if (!keepsPhase(settings, slot)) return 0
    const motion: Motion = { unit: 'beats', at: this.origin(id, clip), travel: 0, speed: slot.speed }
    return this.entryOf({ motion, slot, cycle: cycleOf(slot.pattern!, slot.direction) })
  }

  /** Those that have to change, of the clips other than the present one. */
  private restingEntries(id: LoopId): [ClipKey, { entry: number }][] {
    const { otherClips } = this.store.loop(id)
    const changes: [ClipKey, { entry: number }][] = []
    for (const key in otherClips) {
      const entry = this.entryIfStarted(id, Number(key))
      if (entry !== otherClips[key]!.entry) changes.push([clipKey(id, Number(key)), { entry }])
    }
    return changes
  }

  private get now(): BeatAndTime {
    const { clock, offset } = this
    if (this.running) return { beats: clock.beat + offset.beats, seconds: clock.now + offset.seconds }
    return this.isUndoing ? this.beforeUndo.now : this.start
  }

  /** Where the clock's beat 0 lies on this time line, or will with Play. */
  private get firstBeat(): number {
    return this.running ? this.offset.beats : this.start.beats
  }

  /**
   * The top of the leading loop: the longest that keeps to the bar, or else the first that was started. Against
   * something else that counts bars, such as a drum machine, only the first beat keeps the loops in their places.
   */
  private bestStart(loops: readonly MovingLoop[], now: BeatAndTime): BeatAndTime | undefined {
    const { clock } = this
    const firstBeat = this.isUndoing ? this.beforeUndo.start.beats : this.firstBeat
    const pointAt = (unit: Pattern['unit'], at: number): BeatAndTime => {
      const beats = unit === 'beats' ? at - now.beats : ((at - now.seconds) * clock.tempo) / 60
      return { beats: now.beats + beats, seconds: now.seconds + (beats * 60) / clock.tempo, [unit]: at }
    }
    const topOf = ({ motion, cycle }: MovingLoop): number => {
      const pass = Math.floor((travelAt(motion, Math.max(now[motion.unit], motion.at)) + 1e-6) / cycle)
      return motion.at + (pass * cycle - motion.travel) / motion.speed
    }
    const synced = loops.filter(({ motion }) => motion.unit === 'beats')
    if (synced.length > 0 && this.sharesBars()) return pointAt('beats', firstBeat)
    const bar = beatsPerBar(this.store.set.signature)
    const onBar = synced.filter((loop) => modulo(topOf(loop) - firstBeat + 1e-6, bar) < 2e-6)
    const duration = ({ cycle, motion }: MovingLoop): number => cycle / motion.speed
    const leader =
      (onBar.length > 0 ? onBar : synced).toSorted((a, b) => duration(b) - duration(a))[0] ?? loops[0]
    return leader && pointAt(leader.motion.unit, topOf(leader))
  }

  private sharesBars(): boolean {
    const { midi, script } = this.store.set
    const hasScript = this.running ? this.scriptKeepsTime : script.trim() !== ''
    return hasScript || midi.clockSource === 'midi' || midi.outputs.some(({ sendClock }) => sendClock)
  }

  private entryOf({ motion, slot, cycle }: Omit<MovingLoop, 'id' | 'rank'>): number {
    if (slot.direction === 'oneShot') return 0
    const travel = travelAt(motion, this.start[motion.unit])
    const drifts = hasDriftingLanes(slot.pattern!)
    const entry = drifts ? travel : modulo(travel, cycle)
    return !drifts && entry > cycle - 100 * SAME_TIME ? 0 : Math.round(entry / SAME_TIME) / 1e9 + 0
  }
}
