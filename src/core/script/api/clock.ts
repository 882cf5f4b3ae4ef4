import { SAME_TIME } from '../../time/timer-queue'
import { gridAfter } from '../beats'
import type { ApiState } from './api-state'
import { check, type HostFunctions } from './arguments'

export function clockFunctions(state: ApiState): HostFunctions {
  const { clock, scheduler } = state
  return {
    'clock.run'(name) {
      const { origin, allowance } = scheduler.frame.task
      const task = scheduler.newTask(origin, allowance.branch(), String(name))
      scheduler.call(task, 'begin', task.id)
      return task.id
    },
    'clock.cancel'(id) {
      if (typeof id === 'number') scheduler.cancel(id)
    },
    'clock.sleep'(given) {
      const seconds = check('clock.sleep').notNegative('seconds', given)
      // Kahan's summation: what rounding takes from one sleep is given to the next.
      const { task } = scheduler.frame
      const length = seconds + (task.slept.until === clock.now ? task.slept.remainder : 0)
      const until = clock.now + length
      task.slept = { until, remainder: length - (until - clock.now) }
      return scheduler.wait({ kind: 'sleep', isOnGrid: seconds === state.gridWait }, until)
    },
    'clock.sync'(beats, givenOffset) {
      const args = check('clock.sync')
      const step = Math.max(args.positive('beats', beats), SAME_TIME)
      const offset = args.number('offset', givenOffset) % step
      return scheduler.wait({ kind: 'sync', step, offset }, gridAfter(clock.beat, step, offset))
    },
    'wait.cancel'(id) {
      const wait = scheduler.waits.all.get(Number(id))
      if (wait) scheduler.waits.cancel(wait)
    },
    'handover.beat': () => (state.handover ? clock.beat : undefined),
    'clock.get_beats': () => clock.beat,
    'clock.get_tempo': () => clock.tempo,
    'clock.get_beat_sec': () => state.secondsOf(1),
    now: () => clock.beat,
    tempoget: () => clock.tempo,
    tempodur: (beats) => state.secondsOf(check('tempodur').number('beats', beats)),
    temposet(bpm) {
      const tempo = check('temposet').number('bpm', bpm)
      if (scheduler.spend('notes')) clock.setTempo(tempo)
    },
  }
}
