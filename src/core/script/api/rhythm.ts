import { LIMITS } from '../../util/limits'
import { modulo } from '../../util/numbers'
import { beatsToNext, beatsToPlace, elementAt, gridAfter } from '../beats'
import type { ApiState } from './api-state'
import { check, type HostFunctions } from './arguments'

const MAX_STEPS = 4096

/** The waits on the grid, and the positions of `iterArr` and `nextrh`, which outlive a run of the script. */
export class Rhythm {
  private readonly arrays = new Map<string, number>()
  private readonly rhythms = new Map<string, number>()
  /** The arrays that a `clock.run` task stepped through last. */
  private readonly arraysOfTasks = new Set<string>()

  constructor(private readonly state: ApiState) {}

  readonly functions: HostFunctions = {
    nextbeat: (n = 1) =>
      this.onGrid(beatsToNext(this.state.clock.beat, check('nextbeat').notNegative('n', n))),
    onbeat: (beat = 0, barLength = 1) => {
      const args = check('onbeat')
      const [place, length] = [args.number('beat', beat), args.positive('barLength', barLength)]
      return this.onGrid(beatsToPlace(this.state.clock.beat, place, length))
    },
    nextrh: (rhythm, id, direction = 1) => this.nextrh(rhythm, id, direction),
    iterArr: (length, id, direction = 1, start = 0, end = 0) =>
      this.iterArr(Number(length), id, direction, start, end),
    euclidean(givenHits, givenSteps) {
      const args = check('euclidean')
      const steps = args.whole('steps', givenSteps, 1, MAX_STEPS)
      const hits = Math.min(steps, args.whole('hits', givenHits, 0, MAX_STEPS))
      return Array.from({ length: steps }, (_, step) => Number((step * hits) % steps < hits))
    },
  }

  /** Forgets each rhythm's position, so that its next step is worked out from the beat. */
  realign(): void {
    this.rhythms.clear()
    for (const task of this.state.scheduler.waits.tasks.values()) task.rhythms.clear()
  }

  /** For Play from the top. Arrays start again, except those of `clock.run` tasks, which run on through a stop. */
  rewind(): void {
    this.realign()
    for (const id of this.arrays.keys()) if (!this.arraysOfTasks.has(id)) this.arrays.delete(id)
  }

  forget(): void {
    this.arraysOfTasks.clear()
    this.rewind()
  }

  private onGrid(beats: number): number {
    return (this.state.gridWait = this.state.secondsOf(beats))
  }

  private nextrh(rhythm: unknown, id: unknown, direction: unknown): number {
    const args = check('nextrh')
    const values = args.numbers('rhythm', rhythm)
    values.forEach((value, index) => args.notNegative(`rhythm[${index}]`, value))
    const step = args.number('direction', direction)
    const { clock, scheduler } = this.state
    const { task, call } = scheduler.frame
    const [positions, key] =
      id === undefined ? [task.rhythms, call?.identity ?? ''] : [this.rhythms, args.id(id)]
    const index = positions.get(key)
    const next = modulo((index ?? 0) + step, values.length)
    if (id === undefined) positions.set(key, next)
    else this.store(positions, key, next)
    this.state.gridWait = NaN
    if (index !== undefined) return this.state.secondsOf(values[elementAt(index, 0, values.length)]!)
    return values[0] ? this.state.secondsOf(gridAfter(clock.beat, values[0]) - clock.beat) : 0
  }

  /** Returns the index of the value to yield. */
  private iterArr(length: number, id: unknown, direction: unknown, from: unknown, to: unknown): number {
    const args = check('iterArr')
    const key = args.id(id)
    const step = args.number('direction', direction)
    const givenEnd = Math.trunc(args.number('end', to))
    const end = givenEnd > 0 ? Math.min(givenEnd, length) : length + givenEnd
    if (end <= 0) args.refuse('end', `above ${-length}, to leave something of the array`, to)
    const start = Math.floor(args.notNegative('start', from))
    if (start >= end) args.refuse('start', `below the end (${end})`, from)

    const index = this.arrays.get(key) ?? start
    this.store(this.arrays, key, start + modulo(index + step - start, end - start))
    const { task, call } = this.state.scheduler.frame
    if (task.name !== null && !call) this.arraysOfTasks.add(key)
    else this.arraysOfTasks.delete(key)
    return elementAt(index, start, end)
  }

  private store(positions: Map<string, number>, key: string, index: number): void {
    const before = positions.get(key)
    this.state.handover?.onContinuing(this.state.scheduler.frame.task, () => {
      if (before === undefined) positions.delete(key)
      else positions.set(key, before)
    })
    // A script can invent ids without end, so the least recently used is dropped.
    positions.delete(key)
    positions.set(key, index)
    if (positions.size <= LIMITS.waitingTasks) return
    const [oldest] = positions.keys()
    positions.delete(oldest!)
    this.arraysOfTasks.delete(oldest!)
  }
}
