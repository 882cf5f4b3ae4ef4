import type { SlotRecorder } from '../../model/contract/context'
import type { SlotStatus } from '../../model/contract/state'
import type { Gesture } from '../../model/pattern/gesture'
import type { Motion, Playhead } from '../../model/pattern/motion'
import { countEvents, type Pattern } from '../../model/pattern/pattern'
import type { Joining, LoopId } from '../../model/set/history'
import { beatsPerBar } from '../../model/set/set'
import { MAX_SPEED, MIN_SPEED, type SlotData } from '../../model/set/slot'
import { lineAtOrAfter } from '../../time/grid'
import { SAME_TIME, type Timer } from '../../time/timer-queue'
import type { Json } from '../../util/json'
import { clamp } from '../../util/numbers'
import type { Signal } from '../../util/signal'
import { UserError } from '../../util/user-error'
import { Looper } from '../looper/looper'
import { travelNow } from '../looper/playhead'
import { SlotOutput } from '../router/slot-output'
import type { LoopEnvironment } from './environment'
import { Launcher } from './launcher'
import { LoopData } from './loop-data'
import {
  changeBeat,
  cueOf,
  hasTake,
  IDLE,
  phaseOf,
  playingState,
  wantsOverdub,
  withOverdub,
} from './loop-state'
import type { Afterwards, Cue, Load, LoopState } from './loop-state'
import { Recording } from './recording'
import { holding } from './sync'
import { Transposer } from './transposer'

/** A launch this late still counts for the line just passed, and its first notes are played at once. */
const LATE_LAUNCH_SECONDS = 0.06

/**
 * One of the sixteen loops, whichever slot it is in. It owns the loop's state: each public method is an event of the
 * table in docs/looping.md, and the timers follow from the state alone.
 */
export class Loop implements SlotRecorder {
  state = IDLE
  /** The take was started by the script, and so hears it. */
  withScript = false
  readonly stored: LoopData
  readonly launcher: Launcher
  readonly looper: Looper
  readonly transposer: Transposer

  private readonly output: SlotOutput
  private readonly take: Recording
  private timers: Timer[] = []
  private publishTimer: Timer | undefined

  constructor(
    readonly id: LoopId,
    private readonly environment: LoopEnvironment,
  ) {
    const stored = (this.stored = new LoopData(id, environment))
    this.output = new SlotOutput(environment.router, `slot ${stored.number}`, stored.route)
    this.transposer = new Transposer(stored, this.output)
    this.looper = new Looper(environment.clock, this.transposer, (target) =>
      environment.startingValue(stored.route, target),
    )
    this.launcher = new Launcher(stored, this.looper, this.output, environment)
    this.take = new Recording(stored, this.looper, environment)
    this.looper.player.ended.listen(() => (cueOf(this.state)?.plays ? this.looper.stop() : this.stop()))
    this.looper.overdubbed.listen((pattern, step) =>
      step ? stored.edit('Overdub', { pattern }, step) : stored.update({ pattern }),
    )
  }

  get number(): number {
    return this.stored.number
  }

  get settings(): SlotData {
    return this.stored.settings
  }

  get data(): Signal<[event: Json]> {
    return this.looper.data
  }

  get hasTake(): boolean {
    return hasTake(this.state)
  }

  get isCountingIn(): boolean {
    return this.take.isCountingIn
  }

  get recording(): boolean {
    return this.hasTake && this.state.name !== 'closing'
  }

  get playing(): boolean {
    return this.looper.playing && !this.hasTake && !this.hasEntered
  }

  get overdubbing(): boolean {
    return this.looper.overdubbing
  }

  /** What is played now goes into it. */
  get listening(): boolean {
    return this.hasTake || this.overdubbing
  }

  get pattern(): Pattern | null {
    return this.looper.pattern
  }

  get speed(): number {
    return this.settings.speed
  }

  get status(): SlotStatus {
    const { state, take } = this
    const motion = this.hasTake ? take.motion : this.looper.player.motion
    const touches = [...this.output.controls].flatMap(([lane, { touchedSince }]) =>
      motion && touchedSince !== null
        ? [{ lane, since: travelNow(this.environment.clock, motion, touchedSince) }]
        : [],
    )
    const changeAtBeat =
      state.name === 'armed' && take.isCountingIn ? take.take.notBeforeBeat : changeBeat(state)
    return {
      phase: phaseOf(state, this.settings),
      motion,
      changeAtBeat,
      audible: this.stored.audible,
      touches,
    }
  }

  startRecording({ withScript } = { withScript: false }): void {
    this.cutTake('stop')
    const replaced = cueOf(this.state)?.load ? null : this.launcher.playhead
    this.stop()
    this.withScript = withScript
    this.take.arm()
    this.enter({ name: 'armed', replaced })
  }

  /** A synced take ends on the nearest grid line, and records on if that is still ahead. */
  stopRecording(afterwards: Afterwards = 'stop'): void {
    const { state } = this
    if (state.name !== 'recording' && state.name !== 'closing') return this.cutTake(afterwards)
    if (this.settings.sync === 0) return this.cutTake(afterwards)
    const endBeat =
      state.name === 'closing' ? state.endBeat : Math.min(this.take.nearestLine(), state.endBeat ?? Infinity)
    this.enter({ name: 'closing', endBeat, afterwards })
    if (endBeat <= this.environment.clock.beat + SAME_TIME) this.cutTake(afterwards)
    else this.publish()
  }

  /** Ends a take at once, and keeps all of it. */
  cutTake(afterwards: Afterwards): void {
    const { state } = this
    if (state.name === 'armed') this.looper.stopRecording()
    if (state.name === 'armed') return this.enterAndFollow(IDLE)
    if (state.name !== 'recording' && state.name !== 'closing') return
    this.closeTake(state.endBeat)
    if (afterwards === 'stop') return this.stop()
    this.start()
    this.setOverdub(afterwards === 'overdub')
  }

  watch(played: Gesture, time = this.environment.clock.now): void {
    const gesture = this.transposer.toStored(played)
    const { state, take } = this
    if (!this.hasTake) return this.looper.watch(gesture, time)
    if (!take.add(gesture, time) || state.name !== 'armed') return
    const endBeat = take.fixedEnd()
    this.enter({ name: 'recording', endBeat })
    this.stored.replace('Record', { pattern: take.soFar(endBeat, false), playing: true }, state.replaced, {
      transaction: state,
    })
    this.publish()
  }

  /** Plays from the top: a free loop now, a synced one on its grid. */
  start(): void {
    const { state, settings, launcher } = this
    const { clock } = this.environment
    if (this.hasTake) return this.stopRecording('play')
    if (cueOf(state)?.load) return this.wait({ ...cueOf(state)!, plays: true })
    if (!settings.pattern) return
    const closing = state.name === 'idle' && state.closing?.time === clock.now ? state.closing : null
    const overdub = wantsOverdub(state)
    const lastLine = settings.sync > 0 ? Math.floor(clock.beat / settings.sync) * settings.sync : clock.beat
    this.stored.update({ playing: true })
    if (!clock.running) {
      if (closing || !settings.playing) launcher.plan(launcher.motionFrom(0))
      clock.start()
    } else if (closing && closing.endBeat !== null) {
      this.enter(playingState(false))
      launcher.continueTake(closing)
    } else if (closing && settings.sync === 0)
      this.launch(launcher.motionFrom(clock.beatAt(clock.inputTime)), overdub)
    else if (clock.now - clock.timeOfBeat(lastLine) <= LATE_LAUNCH_SECONDS)
      this.launch(launcher.motionFrom(lastLine), overdub)
    else this.cue(settings.sync, { overdub })
    this.looper.player.playDue()
  }

  stop(): void {
    if (this.hasTake) return this.stopRecording('stop')
    const load = cueOf(this.state)?.load
    if (load) return this.putIn(load, false)
    if (this.state.name !== 'idle') this.enter(IDLE)
    this.looper.stop()
    this.stored.update({ playing: false })
    this.launcher.place(null)
  }

  /** Waits for the next line of a grid. A pattern that is waiting to be loaded stays in the cue. */
  cue(grid: number, cue: Partial<Cue>): void {
    const beat = lineAtOrAfter(this.environment.clock.beat, grid)
    const load = cueOf(this.state)?.load ?? null
    this.wait({ beat, grid, plays: true, travel: 0, overdub: wantsOverdub(this.state), load, ...cue })
  }

  /** A loop that plays, and was waiting to stop or to start again, just goes on. */
  carryOn(): void {
    const cue = cueOf(this.state)
    if (!cue) return
    if (cue.load) return this.wait({ ...cue, plays: true })
    this.enter(playingState(cue.overdub))
    this.launcher.keepPlayhead()
  }

  setOverdub(on: boolean): void {
    if (on !== wantsOverdub(this.state)) this.enter(withOverdub(this.state, on))
  }

  setSpeed(speed: number): void {
    if (!(speed >= MIN_SPEED && speed <= MAX_SPEED))
      throw new UserError('A slot plays from an eighth to eight times its speed.')
    if (speed !== this.speed) this.stored.edit('Speed', { speed }, { transaction: `script speed ${this.id}` })
  }

  clear(): void {
    this.settle()
    if (this.settings.pattern || this.speed !== 1)
      this.replace('Clear', { pattern: null, speed: 1, transpose: 0 })
    else this.enter(IDLE)
  }

  load(pattern: Pattern | null): void {
    this.replace('Load pattern', holding(pattern, this.settings, this.environment.store.set))
  }

  /** Puts another pattern in at once, as one step to undo. It plays along the motion given, or else is stopped. */
  replace(
    label: string,
    change: Partial<SlotData>,
    play?: (launcher: Launcher) => void,
    joining?: Joining,
  ): void {
    const { store, timeline } = this.environment
    store.checkRoom({ loops: { [this.id]: change } })
    this.settle()
    timeline.together(() => {
      const { playhead } = this.launcher
      this.enter(IDLE)
      this.looper.stop()
      this.launcher.place(null)
      this.stored.replace(label, { ...change, playing: play !== undefined }, playhead, joining)
      if (play && timeline.running) this.enter(playingState(false))
      play?.(this.launcher)
    })
  }

  /** Loads a pattern on the next bar. The old one plays until then. */
  loadOnBar(load: Load): void {
    const { clock, store } = this.environment
    this.cutTake('stop')
    if (clock.running) this.cue(beatsPerBar(store.set.signature), { load, overdub: false })
    else this.putIn(load, true)
  }

  /** Puts what has been played so far into the set. */
  flush(): void {
    this.publish(true)
    this.looper.flush()
  }

  /** Ends a take, and the strokes of an overdub, so that the set has the pattern as it will stay. */
  settle(): void {
    this.cutTake('stop')
    this.looper.settle()
  }

  /** The set has changed. After undo or redo, `restored` is where the loop was; null if it was stopped. */
  follow(restored?: Playhead | null): void {
    const { state, settings, launcher, looper, take } = this
    const { timeline } = this.environment
    const cue = cueOf(state)
    if (state.name === 'armed' && take.take.options.sync !== settings.sync)
      take.arm(take.isCountingIn || take.take.unit === 'seconds')
    if (this.hasTake) return launcher.follow(null)
    if (!settings.playing && (looper.playing || launcher.playhead)) {
      if (!cue?.load) this.enter(IDLE)
      looper.stop()
      launcher.place(null)
    }
    if (restored && this.hasEntered) looper.player.stop()
    launcher.follow(settings.pattern, restored ?? undefined)
    if (!settings.playing) return
    if (!timeline.running) return launcher.keepEntry(restored ?? undefined)
    if (restored && !cue?.load) this.enter(playingState(this.overdubbing))
    if (restored && !looper.playing) launcher.resume(restored)
    else if (
      restored ||
      this.state.name === 'playing' ||
      this.state.name === 'overdubbing' ||
      (cue && !cue.plays)
    ) {
      if (looper.playing && (restored || launcher.playhead)) launcher.keepPlayhead(restored?.rank)
    } else if (cue && !cue.load && launcher.playhead)
      launcher.plan(launcher.motionFrom(cue.beat, cue.travel), launcher.playhead.rank)
  }

  /** The transport is about to stop or to start again: whatever waits for a line of the old count happens now. */
  onBeatsEnd(endsFreeTake: boolean): void {
    const { state, launcher } = this
    const cue = cueOf(state)
    if (state.name === 'armed' && endsFreeTake) this.cutTake('stop')
    else if (
      (state.name === 'recording' && (endsFreeTake || this.settings.sync > 0)) ||
      state.name === 'closing'
    ) {
      // A take that Stop ended comes back with Play, like the loops around it.
      this.publish()
      this.closeTake(state.endBeat)
    } else if (cue?.load) this.putIn(cue.load, cue.plays, (each) => each.plan(each.motionFrom(cue.beat)))
    else if (cue && !cue.plays) this.stop()
    if (!launcher.playhead) this.looper.stop()
  }

  onStop(): void {
    this.enter(IDLE)
    this.looper.stop()
  }

  onPlay(): void {
    const { launcher, settings } = this
    const { clock, store } = this.environment
    if (this.hasTake || !settings.playing) return
    const overdub = wantsOverdub(this.state)
    const { entry, pattern, direction } = settings
    const rank = launcher.playhead?.rank
    if (clock.beat < -SAME_TIME) {
      this.looper.stop()
      return this.wait({
        beat: 0,
        grid: beatsPerBar(store.set.signature),
        plays: true,
        travel: entry,
        overdub,
        load: null,
      })
    }
    this.enter(playingState(overdub))
    // From a song position, a synced loop is where it would be by then.
    if (clock.beat > SAME_TIME && pattern!.unit === 'beats' && direction !== 'oneShot')
      launcher.join(launcher.motionFrom(0, entry), rank)
    else launcher.launch(launcher.motionFrom(clock.beat, entry), rank)
    this.enter(this.state)
  }

  /** The beat has jumped. Through a leader's cycle everything runs on; after a relocation a synced loop goes along. */
  onJump(beats: number, isCycle: boolean): void {
    const { state, looper, launcher } = this
    if (looper.take) looper.take.shiftBeats(beats)
    if (looper.take && !isCycle) looper.take.notBeforeBeat = -Infinity
    const { motion } = looper.player
    if (this.hasEntered && !isCycle) looper.player.stop()
    else if (isCycle || this.hasTake || this.settings.direction === 'oneShot') looper.player.shiftBeats(beats)
    else if (motion?.unit === 'beats') looper.restartAlong(motion)
    if ('endBeat' in state && state.endBeat !== null) this.enter({ ...state, endBeat: state.endBeat + beats })
    else if (state.name === 'waiting' && isCycle)
      this.enter({ ...state, cue: { ...state.cue, beat: state.cue.beat + beats } })
    else if (state.name === 'waiting')
      this.cue(state.cue.grid, {
        ...state.cue,
        beat: lineAtOrAfter(this.environment.clock.beat, state.cue.grid),
      })
    else if (this.playing && !isCycle) launcher.keepPlayhead()
  }

  private get hasEntered(): boolean {
    return this.state.name === 'waiting' && this.state.hasEntered === true
  }

  /** The one place where the state changes. */
  private enter(state: LoopState): void {
    const { clock } = this.environment
    const { looper } = this
    for (const timer of this.timers.splice(0)) timer.cancel()
    this.state = state
    if (!hasTake(state)) this.publishTimer?.cancel()
    const [cue, beat] = [cueOf(state), changeBeat(state)]
    looper.player.silentFrom = cue && !this.hasEntered ? cue.beat : null
    if (beat !== null) {
      const ahead = this.beatsAhead()
      if (ahead > 0 && beat > clock.beat + SAME_TIME)
        this.timers.push(clock.atBeat(beat - ahead, () => this.leadIn()))
      this.timers.push(clock.atBeat(beat, () => this.onLine()))
    }
    const overdubs = wantsOverdub(state) && !hasTake(state)
    if (overdubs !== looper.overdubbing) looper.setOverdub(overdubs)
  }

  private enterAndFollow(state: LoopState): void {
    this.enter(state)
    this.follow()
  }

  private wait(cue: Cue): void {
    if (this.hasEntered) this.looper.stop()
    this.enter({ name: 'waiting', cue })
    if (cue.load || !cue.plays) return
    this.stored.update({ playing: true })
    this.launcher.plan(this.launcher.motionFrom(cue.beat, cue.travel))
  }

  private launch(motion: Motion, overdub: boolean): void {
    this.enter(playingState(overdub))
    this.launcher.launch(motion)
    this.enter(this.state)
  }

  private beatsAhead(): number {
    const { state } = this
    if (state.name === 'recording' || (state.name === 'closing' && state.afterwards !== 'stop'))
      return this.take.leadIn
    const cue = cueOf(state)
    return cue?.plays && !cue.load && !this.looper.playing
      ? this.launcher.beatsAhead(cue.travel, cue.overdub)
      : 0
  }

  private leadIn(): void {
    const { state, launcher } = this
    if (state.name !== 'waiting') return this.take.playLeadIn(changeBeat(state)!)
    launcher.launch(launcher.motionFrom(state.cue.beat, state.cue.travel))
    this.enter({ ...state, hasEntered: true })
  }

  private onLine(): void {
    const { state, launcher } = this
    if (state.name !== 'waiting') return this.cutTake(state.name === 'closing' ? state.afterwards : 'play')
    const { beat, plays, travel, overdub, load } = state.cue
    if (load) this.putIn(load, plays, (each) => each.launch(each.motionFrom(beat)))
    else if (!plays) this.stop()
    else if (state.hasEntered) this.enter(playingState(overdub))
    else this.launch(launcher.motionFrom(beat, travel), overdub)
    if (load) this.setOverdub(overdub)
  }

  private closeTake(endBeat: number | null): void {
    this.enter({ name: 'idle', closing: this.take.close(endBeat) })
    this.stored.update({ pattern: this.looper.pattern, freeGrid: 0 })
    this.follow()
    this.environment.endTouches()
  }

  private putIn(
    { pattern, name, speed, destination = this.settings.destination, step }: Load,
    plays: boolean,
    play = (each: Launcher): void => each.plan(each.motionFrom(0)),
  ): void {
    const { store, notify } = this.environment
    try {
      this.replace(
        step.label,
        { ...holding(pattern, this.settings, store.set), name, speed, destination },
        plays ? play : undefined,
        { transaction: step },
      )
    } catch (error) {
      // The set has filled up while the pattern waited for its bar.
      if (!(error instanceof UserError)) throw error
      notify({ level: 'warning', text: error.message })
      this.enter(this.looper.playing ? playingState(false) : IDLE)
    }
  }

  /** Keeps the set's copy of a take fresh, so that the window and the journal have it. */
  private publish(exact = false): void {
    const { state, take, launcher } = this
    const { clock } = this.environment
    if (state.name !== 'recording' && state.name !== 'closing') return
    const playing = state.name === 'recording' || state.afterwards !== 'stop'
    const pattern = take.soFar(state.endBeat, exact)
    this.stored.update({ pattern, playing, freeGrid: 0 })
    const at = take.take.origin! + pattern.length
    if (playing)
      launcher.plan({ unit: pattern.unit, at, travel: 0, speed: this.speed }, launcher.playhead?.rank)
    else launcher.place(null)
    this.publishTimer?.cancel()
    this.publishTimer = clock.at(clock.now + clamp(countEvents(pattern) * 2e-6, 0.05, 1), () =>
      this.publish(),
    )
  }
}
