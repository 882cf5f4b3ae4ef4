import type { Gesture } from '../../model/pattern/gesture'
import { countEvents } from '../../model/pattern/pattern'
import { SAME_TIME, type Timer } from '../../time/timer-queue'
import { clamp } from '../../util/numbers'
import type { Looper } from '../looper/looper'
import type { LoopEnvironment } from './environment'
import type { Launcher } from './launcher'
import type { LoopData } from './loop-data'
import { changeBeat, cueOf, IDLE, type Afterwards, type LoopMachine } from './loop-state'
import { Recording } from './recording'

/** Takes a loop through the states armed, recording and closing. */
export class TakeEvents {
  readonly recording: Recording
  private publishTimer: Timer | undefined

  constructor(
    private readonly loop: LoopMachine,
    private readonly data: LoopData,
    private readonly looper: Looper,
    private readonly launcher: Launcher,
    private readonly environment: LoopEnvironment,
  ) {
    this.recording = new Recording(loop, data, looper, environment)
  }

  arm(): void {
    const { loop } = this
    this.cut('stop')
    const replaced = cueOf(loop.state)?.load ? null : this.launcher.playhead
    loop.stop()
    this.recording.arm()
    loop.enter({ name: 'armed', replaced })
  }

  add(gesture: Gesture, time: number): void {
    const { loop, recording } = this
    const { state } = loop
    if (!recording.add(gesture, time) || state.name !== 'armed') return
    const endBeat = recording.fixedEnd()
    loop.enter({ name: 'recording', endBeat })
    const change = { pattern: recording.soFar(endBeat, false), playing: true }
    this.data.replace('Record', change, state.replaced, { transaction: state })
    this.publish()
  }

  /** A synced take ends on the nearest grid line, and records on if that is still ahead. */
  close(afterwards: Afterwards): void {
    const { state } = this.loop
    if (!('endBeat' in state) || this.data.settings.sync === 0) return this.cut(afterwards)
    const endBeat =
      state.name === 'closing'
        ? state.endBeat
        : Math.min(this.recording.nearestLine(), state.endBeat ?? Infinity)
    this.loop.enter({ name: 'closing', endBeat, afterwards })
    if (endBeat <= this.environment.clock.beat + SAME_TIME) this.cut(afterwards)
    else this.publish()
  }

  /** Ends a take at once, and keeps all of it. */
  cut(afterwards: Afterwards): void {
    const { loop } = this
    if (!this.end()) return
    if (afterwards === 'stop') return loop.stop()
    loop.start()
    loop.setOverdub(afterwards === 'overdub')
  }

  /** Leaves the loop idle, with the take as its pattern. Returns whether anything had been played. */
  end(): boolean {
    const { loop, looper } = this
    const { state } = loop
    if (state.name === 'armed') {
      looper.stopRecording()
      loop.enter(IDLE)
      loop.follow()
    }
    if (!('endBeat' in state)) return false
    this.publishTimer?.cancel()
    loop.enter({ name: 'idle', closing: this.recording.close(state.endBeat) })
    this.data.update({ pattern: looper.pattern, freeGrid: 0 })
    // Now, since undoing a change of tempo made during the take would otherwise store it, and redo would keep that.
    this.data.fixGrid(this.environment.store.set.tempo)
    loop.follow()
    this.environment.endTouches()
    return true
  }

  /** The set has changed. A take that has not begun is armed again for the slot's new grid. */
  follow(): void {
    const { take, isCountingIn } = this.recording
    if (this.loop.state.name === 'armed' && take.options.sync !== this.data.settings.sync)
      this.recording.arm(isCountingIn || take.unit === 'seconds')
    this.launcher.follow(null)
  }

  /** Keeps the set's copy of a take fresh, so that the window and the journal have it. */
  publish(exact = false): void {
    const { data, recording, launcher } = this
    const { state } = this.loop
    const { clock } = this.environment
    if (!('endBeat' in state)) return
    const playing = state.name === 'recording' || state.afterwards !== 'stop'
    const pattern = recording.soFar(state.endBeat, exact)
    data.update({ pattern, playing, freeGrid: 0 })
    const at = recording.take.origin! + pattern.length
    if (playing)
      launcher.plan(
        { unit: pattern.unit, at, travel: 0, speed: data.settings.speed },
        launcher.playhead?.rank,
      )
    else launcher.place(null)
    // Each copy costs in proportion to the take, so a long one is published less often.
    const interval = clamp(countEvents(pattern) * 2e-6, 0.05, 1)
    this.publishTimer?.cancel()
    this.publishTimer = clock.at(clock.now + interval, () => this.publish())
  }

  beatsAhead(): number {
    return this.afterwards === 'stop' ? 0 : this.recording.leadIn
  }

  leadIn(): void {
    this.recording.playLeadIn(changeBeat(this.loop.state)!)
  }

  onLine(): void {
    this.cut(this.afterwards)
  }

  private get afterwards(): Afterwards {
    const { state } = this.loop
    return state.name === 'closing' ? state.afterwards : 'play'
  }
}
