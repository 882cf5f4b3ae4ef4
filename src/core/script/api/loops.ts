import { SAME_TIME, type Timer } from '../../time/timer-queue'
import { frequencyOfPitch } from '../../model/sound/tuning'
import { firstAtOrAfter, modulo } from '../../util/numbers'
import { UserError } from '../../util/user-error'
import { elementAt, snapBeat } from '../beats'
import { seededRandom } from '../seeded-random'
import type { Task } from '../tasks/task'
import type { ApiState } from './api-state'
import { check, type HostFunctions } from './arguments'
import { readLoopOptions, type LoopOptions } from './loop-options'
import type { Scale } from './scale'
import { playTone } from './schedule'

const MAX_LOOPS = 256
const DEFAULT_GATE = 0.9

interface NoteLoop {
  readonly options: LoopOptions
  /** The task whose allowance the loop's notes count against. */
  readonly task: Task
  timer: Timer | null
  playedBeat: number
  /** Left from before a re-run, and not yet asked for again. */
  isStale: boolean
}

/** `loopevent`. Each note follows from the beat alone, as if the loop had played since beat 0, so it is always in time. */
export class Loops {
  private readonly loops = new Map<string, NoteLoop>()
  private random = seededRandom(0)

  constructor(
    private readonly state: ApiState,
    private readonly scale: Scale,
  ) {}

  readonly functions: HostFunctions = {
    loopevent: (id, options) => {
      const key = check('loopevent').id(id)
      if (options === undefined) this.end(key)
      else this.replace(key, readLoopOptions(options, this.state.context.set.instruments))
    },
  }

  /** For a run of the script. The loops that it does not name again end with `endStale`. */
  begin(seed: number): void {
    this.random = seededRandom(~seed)
    for (const loop of this.loops.values()) loop.isStale = true
  }

  endStale(): void {
    for (const [id, loop] of this.loops) if (loop.isStale) this.end(id)
  }

  endAll(): void {
    for (const id of this.loops.keys()) this.end(id)
  }

  /** After the transport has started, stopped or jumped. */
  findPlace(): void {
    for (const loop of this.loops.values()) {
      loop.playedBeat = -Infinity
      this.plan(loop)
    }
  }

  private replace(id: string, options: LoopOptions): void {
    const playedBeat = this.loops.get(id)?.playedBeat ?? -Infinity
    this.end(id)
    if (this.loops.size >= MAX_LOOPS)
      throw new UserError(`loopevent: a script may have ${MAX_LOOPS} loops, and '${id}' is one more`)
    const { scheduler } = this.state
    const task = scheduler.newTask(scheduler.frame.task.origin)
    const loop = { options, task, playedBeat, timer: null, isStale: false }
    this.loops.set(id, loop)
    this.plan(loop)
  }

  private end(id: string): void {
    this.loops.get(id)?.timer?.cancel()
    this.loops.delete(id)
  }

  private plan(loop: NoteLoop): void {
    const { clock, scheduler } = this.state
    const { starts, length } = loop.options
    loop.timer?.cancel()
    if (!clock.running || starts.length === 0) return
    const from = Math.max(clock.beat - SAME_TIME, loop.playedBeat + 100 * SAME_TIME)
    const cycles = Math.floor(from / length)
    const count = cycles * starts.length + firstAtOrAfter(starts, from - cycles * length)
    const beat = snapBeat(Math.floor(count / starts.length) * length + nth(starts, count))
    loop.timer = clock.atBeat(beat, () => {
      if (!scheduler.spend('notes', 1, loop.task)) return
      loop.playedBeat = beat
      this.plan(loop)
      this.play(loop.options, count)
    })
  }

  private play(options: LoopOptions, count: number): void {
    const { instrument, pitches, durations, chance } = options
    if (chance < 1 && this.random() >= chance) return
    const pitch = pitches[elementAt(count * options.direction, 0, pitches.length)]!
    playTone(this.state, {
      instrument,
      frequency: options.areDegrees ? this.scale.frequencyOf(pitch) : frequencyOfPitch(pitch),
      amplitude: nth(options.amplitudes, count),
      duration: this.state.secondsOf(
        durations ? nth(durations, count) : nth(options.steps, count) * DEFAULT_GATE,
      ),
    })
  }
}

function nth(cycle: readonly number[], count: number): number {
  return cycle[modulo(count, cycle.length)]!
}
