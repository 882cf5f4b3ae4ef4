import { beatsPerBar } from '../../model/set/set'
import { lineAtOrAfter } from '../../time/grid'
import { UserError } from '../../util/user-error'
import type { Looper } from '../looper/looper'
import type { LoopEnvironment } from './environment'
import type { Launcher } from './launcher'
import type { LoopData } from './loop-data'
import { cueOf, hasEntered, IDLE, playingState, wantsOverdub } from './loop-state'
import type { Cue, Load, LoopMachine } from './loop-state'
import { holding } from './sync'

/** Takes a loop into the waiting state, and out of it when its line comes. */
export class CueEvents {
  constructor(
    private readonly loop: LoopMachine,
    private readonly data: LoopData,
    private readonly looper: Looper,
    private readonly launcher: Launcher,
    private readonly environment: LoopEnvironment,
  ) {}

  /** Waits for the next line of a grid. A pattern that is waiting to be loaded stays in the cue. */
  cue(grid: Cue['grid'], cue: Partial<Cue> = {}): void {
    const { state } = this.loop
    const load = cueOf(state)?.load ?? null
    this.wait({
      beat: this.nextLine(grid),
      grid,
      plays: true,
      travel: 0,
      overdub: wantsOverdub(state),
      load,
      ...cue,
    })
  }

  /** Finds the cue's line again, after the grid has changed or the beat has jumped. */
  findLine(): void {
    const cue = cueOf(this.loop.state)
    if (cue) this.wait({ ...cue, beat: this.nextLine(cue.grid) })
  }

  /** A loop that plays, and was waiting to stop or to start again, just goes on. One that waits for a pattern will play it. */
  carryOn(): void {
    const cue = cueOf(this.loop.state)
    if (!cue) return
    if (cue.load) return this.wait({ ...cue, plays: true })
    this.loop.enter(playingState(cue.overdub))
    this.launcher.keepPlayhead()
  }

  /** Loads a pattern on the next bar. The old one plays until then. */
  load(load: Load): void {
    if (this.environment.clock.running) this.cue('bar', { load, overdub: false })
    else this.putIn(load, true)
  }

  /** Loads a pattern now. Unless `play` says otherwise, one that plays does so from its top with Play. */
  putIn(
    load: Load,
    plays: boolean,
    play = (): void => this.launcher.plan(this.launcher.motionFrom(0)),
  ): void {
    const { settings } = this.data
    const { store, notify } = this.environment
    const { pattern, name, speed, destination = settings.destination, playback, step } = load
    try {
      const change = { ...holding(pattern, settings, store.set), name, speed, destination, ...playback }
      this.loop.replace(step.label, change, plays ? play : undefined, { transaction: step })
    } catch (error) {
      // The set has filled up while the pattern waited for its bar.
      if (!(error instanceof UserError)) throw error
      notify({ level: 'warning', text: error.message })
      this.loop.enter(this.looper.playing ? playingState(false) : IDLE)
    }
  }

  /** The set has changed, which may be the speed or the unit that the loop will start with. */
  follow(): void {
    const { launcher } = this
    const { beat, travel } = cueOf(this.loop.state)!
    if (launcher.playhead) launcher.plan(launcher.motionFrom(beat, travel), launcher.playhead.rank)
  }

  beatsAhead(): number {
    const { plays, load, travel, overdub } = cueOf(this.loop.state)!
    return plays && !load && !this.looper.playing ? this.launcher.beatsAhead(travel, overdub) : 0
  }

  leadIn(): void {
    const cue = cueOf(this.loop.state)!
    this.launcher.launch(this.launcher.motionFrom(cue.beat, cue.travel))
    this.loop.enter({ name: 'waiting', cue, hasEntered: true })
  }

  onLine(): void {
    const { loop, launcher } = this
    const { beat, plays, travel, overdub, load } = cueOf(loop.state)!
    if (load) {
      this.putIn(load, plays, () => launcher.launch(launcher.motionFrom(beat)))
      loop.setOverdub(overdub)
    } else if (!plays) loop.stop()
    else if (hasEntered(loop.state)) loop.enter(playingState(overdub))
    else loop.launch(launcher.motionFrom(beat, travel), overdub)
  }

  private wait(cue: Cue): void {
    if (hasEntered(this.loop.state)) this.looper.stop()
    this.loop.enter({ name: 'waiting', cue })
    if (cue.load || !cue.plays) return
    this.data.update({ playing: true })
    this.launcher.plan(this.launcher.motionFrom(cue.beat, cue.travel))
  }

  private nextLine(grid: Cue['grid']): number {
    const { clock, store } = this.environment
    const step = grid === 'bar' ? beatsPerBar(store.set.signature) : this.data.settings.sync
    return step > 0 ? lineAtOrAfter(clock.beat, step) : clock.beat
  }
}
