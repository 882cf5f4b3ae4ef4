import { beatsPerBar } from '../../model/set/set'
import { songBars } from '../../model/set/song'
import { SAME_TIME } from '../../time/timer-queue'
import { UserError } from '../../util/user-error'
import type { ApiState } from './api-state'
import { check, type HostFunctions } from './arguments'

/** A launch moves every slot, so it counts as this many notes against a task's allowance. */
const LAUNCH_COST = 20

/** `scene` and `song`. */
export function sceneFunctions({ context, clock, scheduler }: ApiState): HostFunctions {
  function numberOf(fn: string, which: unknown): number {
    const { scenes } = context.set
    if (scenes.length === 0) throw new UserError(`${fn}: the set has no scenes`)
    if (typeof which === 'number') return check(fn).whole('scene', which, 1, scenes.length)
    const names = scenes.map(({ name }) => name)
    return names.indexOf(check(fn).oneOf('scene', which, names)) + 1
  }

  return {
    'scene.launch'(which) {
      const scene = numberOf('scene.launch', which)
      if (scheduler.spend('notes', LAUNCH_COST)) context.command({ type: 'scene.launch', scene })
    },
    'scene.current': () => context.sceneStatus.current,
    'scene.name'(which = context.sceneStatus.current) {
      return which === null ? null : context.set.scenes[numberOf('scene.name', which) - 1]!.name
    },
    'song.play'(given = 1) {
      const bars = songBars(context.set.song)
      if (bars === 0) throw new UserError('song.play: the song is empty')
      const bar = check('song.play').whole('bar', given, 1, bars)
      if (scheduler.spend('notes', LAUNCH_COST)) context.command({ type: 'song.play', bar })
    },
    'song.bar'() {
      const { part, startBeat } = context.songStatus
      if (part === null || startBeat === null) return null
      return Math.floor((clock.beat - startBeat + SAME_TIME) / beatsPerBar(context.set.signature)) + 1
    },
  }
}
