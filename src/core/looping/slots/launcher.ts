import { cycleOf, travelAt, type Motion, type Playhead } from '../../model/pattern/motion'
import { leadInOf, type Pattern } from '../../model/pattern/pattern'
import type { SlotData } from '../../model/set/slot'
import { JUST_EARLY } from '../../model/pattern/touch'
import { modulo } from '../../util/numbers'
import type { Looper } from '../looper/looper'
import type { Entry } from '../looper/player'
import { travelNow } from '../looper/playhead'
import { sameRoute } from '../router/route'
import type { SlotOutput } from '../router/slot-output'
import { sameData } from '../../util/objects'
import type { LoopEnvironment } from './environment'
import type { LoopData } from './loop-data'
import type { Closing } from './loop-state'

/** A take that is closed this late still plays the notes that it has missed. */
const LATE_CLOSE_SECONDS = 0.2

/** Starts a loop's player in the right place, and keeps the timeline's playhead for the loop the same as the player's. */
export class Launcher {
  /** The loop as it was when its playhead was last placed. */
  private placed: SlotData | null = null

  constructor(
    private readonly data: LoopData,
    private readonly looper: Looper,
    private readonly output: SlotOutput,
    private readonly environment: LoopEnvironment,
  ) {}

  get playhead(): Playhead | null {
    return this.environment.timeline.playheadOf(this.data.id)
  }

  /** On the clock: the motion that has `travel` at `beat`. */
  motionFrom(beat: number, travel = 0): Motion {
    const { clock } = this.environment
    const { pattern, speed } = this.data.settings
    const at = pattern!.unit === 'beats' ? beat : beat === clock.beat ? clock.now : clock.timeOfBeat(beat)
    return { unit: pattern!.unit, at, travel, speed }
  }

  /** Says where the loop will be, with nothing sounding yet. While the transport is stopped, `motion.at` is Play. */
  plan(motion: Motion, rank = this.environment.ranks.next()): void {
    const { timeline } = this.environment
    const kept = timeline.running
      ? timeline.fromClock(motion)
      : timeline.fromStart(this.data.settings, motion.travel)
    this.place({ motion: kept, rank })
  }

  /** Plays along a motion, from its own travel or from further on if that is past. */
  launch(motion: Motion, rank?: number): void {
    this.join(motion, rank, this.entryAt(motion.travel))
  }

  /** Plays as if it had been launched along `motion` some time ago. */
  join(motion: Motion, rank?: number, entry?: Entry): void {
    // The player first, because planning changes the set, and the loop then takes its playhead from the player.
    this.looper.restartAlong(motion, entry)
    this.plan(motion, rank)
  }

  /** Goes on from a take that has just closed, with the notes that a late press of the key has missed. */
  continueTake({ endBeat, playedOn }: Closing): void {
    const { clock } = this.environment
    const motion = this.motionFrom(endBeat!)
    const lateness = clock.now - clock.timeOfBeat(endBeat!)
    const catchesUp = !playedOn && lateness >= -1e-6 && lateness <= LATE_CLOSE_SECONDS
    const entry = this.looper.playing ? { travel: 0, leadIn: 0 } : this.entryAt(0)
    // Without a restart, which would cut off a lead-in that is already sounding.
    this.looper.playAlong(motion, catchesUp ? entry : undefined)
    this.plan(motion, this.playhead?.rank)
    if (this.data.settings.direction === 'forward') this.looper.skipJustPlayed()
  }

  /** How many beats ahead of an entry its first note may be. */
  beatsAhead(travel: number, overdubs: boolean): number {
    const { pattern, speed } = this.data.settings
    const ahead = Math.max(this.entryAt(travel).leadIn, overdubs ? JUST_EARLY[pattern!.unit] : 0) / speed
    return pattern!.unit === 'beats' ? ahead : (ahead * this.environment.clock.tempo) / 60
  }

  place(playhead: Playhead | null): void {
    this.placed = this.data.settings
    if (playhead) this.output.rank = this.environment.ranks.of(playhead.rank)
    this.environment.timeline.place(this.data.id, playhead)
  }

  /** Brings the player into line with the set. `restored` is where undo says that it should be. */
  follow(pattern: Pattern | null, restored?: Playhead): void {
    const { looper, output } = this
    const { clock, timeline } = this.environment
    const { settings, route, audible, number } = this.data
    const { direction, quantise, closeSeam, sync, freeGrid, speed } = settings
    const options = { direction, quantise, closeSeam, sync, freeGrid, audible }
    output.from = `slot ${number}`
    if (!sameRoute(route, output.route)) {
      // Everything is let go where it sounds, before the route changes.
      if (pattern) looper.update(pattern, { ...options, audible: false })
      else looper.player.stop()
      output.route = route
    }
    const fits = restored && restored.motion.unit === looper.player.motion?.unit
    if (restored && !fits) looper.player.stop()
    looper.setSpeed(speed)
    looper.update(pattern, options, fits ? travelNow(clock, timeline.toClock(restored.motion)) : undefined)
  }

  /** After `follow`, for a loop whose player runs: an edit may have changed its speed, or counted its travel anew. */
  keepPlayhead(rank = this.playhead!.rank): void {
    const motion = this.environment.timeline.fromClock(this.looper.player.motion!)
    const isSame = rank === this.playhead?.rank && sameData(motion, this.playhead.motion)
    if (!isSame || this.hasChangedPath()) this.place({ motion, rank })
  }

  /** After `follow`, for a loop that waits for Play: it keeps its entry, in its new unit if that has changed. */
  keepEntry(restored?: Playhead): void {
    const { timeline } = this.environment
    const { settings } = this.data
    const { pattern, direction, sync } = settings
    if (restored) return this.place(restored)
    const { placed, playhead } = this
    if (!placed?.pattern || !playhead || !this.hasChangedPath()) return
    let { entry } = settings
    if (placed.pattern.unit !== pattern!.unit) {
      entry *= cycleOf(pattern!, direction) / cycleOf(placed.pattern, placed.direction)
      if (sync > 0) entry = Math.round(entry / sync) * sync
    }
    this.place({ ...playhead, motion: timeline.fromStart(settings, entry) })
  }

  /** Plays from where undo says, at the speed that the loop has now. */
  resume({ motion, rank }: Playhead): void {
    const { clock, timeline } = this.environment
    const onClock = timeline.toClock(motion)
    const { speed } = this.data.settings
    const at = motion.unit === 'beats' ? clock.beat : clock.now
    this.join(
      speed === motion.speed ? onClock : { ...onClock, at, travel: travelAt(onClock, at), speed },
      rank,
    )
  }

  private entryAt(travel: number): Entry {
    const { pattern, direction } = this.data.settings
    const leadIn = direction === 'forward' || direction === 'oneShot' ? leadInOf(pattern!) : 0
    if (modulo(travel + 1e-6, cycleOf(pattern!, direction)) < 2e-6) return { travel, leadIn }
    // In mid-loop too, the notes of a beat may lie just ahead of it.
    return { travel, leadIn: Math.max(leadIn, JUST_EARLY[pattern!.unit]), chases: true }
  }

  private hasChangedPath(): boolean {
    const [a, b] = [this.placed, this.data.settings].map((slot) => {
      if (!slot?.pattern) return ''
      const { pattern, direction, speed } = slot
      const drifts = pattern.lanes.some((lane) => lane.settings.length)
      return [pattern.unit, cycleOf(pattern, direction), direction, speed, drifts].join()
    })
    return a !== b
  }
}
