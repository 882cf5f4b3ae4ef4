import type { SlotRecorder } from '../../model/contract/context'
import type { SlotStatus } from '../../model/contract/state'
import type { Gesture } from '../../model/pattern/gesture'
import type { Motion, Playhead } from '../../model/pattern/motion'
import type { Pattern } from '../../model/pattern/pattern'
import type { Joining, LoopId } from '../../model/set/history'
import { MAX_SPEED, MIN_SPEED, type SlotData } from '../../model/set/slot'
import { SAME_TIME, type Timer } from '../../time/timer-queue'
import type { Json } from '../../util/json'
import type { Signal } from '../../util/signal'
import { LATE_LAUNCH_SECONDS } from '../../time/grid'
import { UserError } from '../../util/user-error'
import { Looper } from '../looper/looper'
import { travelNow } from '../looper/playhead'
import { SlotOutput } from '../router/slot-output'
import { CueEvents } from './cue-events'
import type { LoopEnvironment } from './environment'
import { Launcher } from './launcher'
import { LoopData } from './loop-data'
import {
  changeBeat,
  cueOf,
  hasEntered,
  hasTake,
  IDLE,
  phaseOf,
  playingState,
  wantsOverdub,
  withOverdub,
} from './loop-state'
import type { Afterwards, LoopMachine, LoopState } from './loop-state'
import { holding } from './sync'
import { TakeEvents } from './take-events'
import { Transposer } from './transposer'

/**
 * One of the sixteen loops, whichever slot it is in. It owns the loop's state, from which alone its timers follow.
 * The events of the table in docs/looping.md are its methods, and those of `takes`, `cues` and transport-events.ts.
 */
export class Loop implements SlotRecorder, LoopMachine {
  state = IDLE
  /** The take was started by the script, and so hears it. */
  withScript = false
  readonly stored: LoopData
  readonly launcher: Launcher
  readonly looper: Looper
  readonly transposer: Transposer
  readonly takes: TakeEvents
  readonly cues: CueEvents

  private readonly output: SlotOutput
  private timers: Timer[] = []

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
    this.takes = new TakeEvents(this, stored, this.looper, this.launcher, environment)
    this.cues = new CueEvents(this, stored, this.looper, this.launcher, environment)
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

  get recording(): boolean {
    return this.hasTake && this.state.name !== 'closing'
  }

  get playing(): boolean {
    return this.looper.playing && !this.hasTake && !hasEntered(this.state)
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
    const { state } = this
    const { recording } = this.takes
    const motion = this.hasTake ? recording.motion : this.looper.player.motion
    const touches: SlotStatus['touches'][number][] = []
    this.output.controls.forEach(({ touchedSince }, lane) => {
      if (motion && touchedSince !== null)
        touches.push({ lane, since: travelNow(this.environment.clock, motion, touchedSince) })
    })
    const changeAtBeat =
      state.name === 'armed' && recording.isCountingIn ? recording.take.notBeforeBeat : changeBeat(state)
    return {
      phase: phaseOf(state, this.settings),
      motion,
      changeAtBeat,
      audible: this.stored.audible,
      touches,
    }
  }

  startRecording({ withScript } = { withScript: false }): void {
    this.takes.arm()
    this.withScript = withScript
  }

  stopRecording(afterwards: Afterwards = 'stop'): void {
    this.takes.close(afterwards)
  }

  watch(played: Gesture, time = this.environment.clock.now): void {
    const gesture = this.transposer.toStored(played)
    if (this.hasTake) this.takes.add(gesture, time)
    else this.looper.watch(gesture, time)
  }

  /** Plays from the top: a free loop now, a synced one on its grid. */
  start(): void {
    const { state, settings, launcher } = this
    const { clock } = this.environment
    if (this.hasTake) return this.stopRecording('play')
    if (cueOf(state)?.load) return this.cues.carryOn()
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
    else this.cues.cue('sync')
    this.looper.player.playDue()
  }

  stop(): void {
    if (this.hasTake) return this.stopRecording('stop')
    const load = cueOf(this.state)?.load
    if (load) return this.cues.putIn(load, false)
    if (this.state.name !== 'idle') this.enter(IDLE)
    this.looper.stop()
    this.stored.update({ playing: false })
    this.launcher.place(null)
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

  /** Puts what has been played so far into the set. */
  flush(): void {
    this.takes.publish(true)
    this.looper.flush()
  }

  /** Ends a take, and the strokes of an overdub, so that the set has the pattern as it will stay. */
  settle(): void {
    this.takes.cut('stop')
    this.looper.settle()
  }

  /** The set has changed. After undo or redo, `restored` is where the loop was; null if it was stopped. */
  follow(restored?: Playhead | null): void {
    const { settings, launcher, looper } = this
    const waitsToLoad = Boolean(cueOf(this.state)?.load)
    if (this.hasTake) return this.takes.follow()
    if (!settings.playing && (looper.playing || launcher.playhead)) {
      if (!waitsToLoad) this.enter(IDLE)
      looper.stop()
      launcher.place(null)
    }
    if (restored && hasEntered(this.state)) looper.player.stop()
    launcher.follow(settings.pattern, restored ?? undefined)
    if (!this.environment.timeline.running)
      return settings.playing ? launcher.keepEntry(restored ?? undefined) : undefined
    if (restored && settings.playing) {
      if (!waitsToLoad) this.enter(playingState(this.overdubbing))
      if (looper.playing) launcher.keepPlayhead(restored.rank)
      else launcher.resume(restored)
    } else if (cueOf(this.state)?.plays && !waitsToLoad) this.cues.follow()
    else if (looper.playing && launcher.playhead && this.state.name !== 'idle') launcher.keepPlayhead()
  }

  /** Plays along a motion, from its own travel. */
  launch(motion: Motion, overdub: boolean, rank?: number): void {
    this.enter(playingState(overdub))
    this.launcher.launch(motion, rank)
    this.looper.setOverdub(overdub)
  }

  /** The one place where the state changes. */
  enter(state: LoopState): void {
    const { clock } = this.environment
    const { looper } = this
    for (const timer of this.timers.splice(0)) timer.cancel()
    this.state = state
    const [cue, beat] = [cueOf(state), changeBeat(state)]
    looper.player.silentFrom = cue && !hasEntered(state) ? cue.beat : null
    if (beat !== null) {
      const events = cue ? this.cues : this.takes
      const ahead = events.beatsAhead()
      if (ahead > 0 && beat > clock.beat + SAME_TIME)
        this.timers.push(clock.atBeat(beat - ahead, () => events.leadIn()))
      this.timers.push(clock.atBeat(beat, () => events.onLine()))
    }
    const overdubs = wantsOverdub(state) && !hasTake(state)
    if (overdubs !== looper.overdubbing) looper.setOverdub(overdubs)
  }
}
