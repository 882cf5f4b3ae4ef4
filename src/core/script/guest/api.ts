import type { Callable, Kernel } from './protocol'

/** The clock, rhythm and channel functions, as thin calls to the host. Runs inside the sandbox. */
export function installApi({
  host,
  callbacks,
  libraries,
  attempt,
  onResume,
  promiseOf,
  callers,
  runTask,
}: Kernel): void {
  const scope = globalThis as Record<string, unknown>
  const { isArray } = Array
  const forward = (prefix: string, names: string[]): Record<string, Callable> =>
    Object.fromEntries(names.map((name) => [name, (...args: unknown[]) => host(prefix + name, ...args)]))

  const clock = {
    ...forward('clock.', ['cancel', 'get_beats', 'get_tempo', 'get_beat_sec']),
    run(fn: unknown, ...args: unknown[]): unknown {
      if (typeof fn !== 'function') host('refuse', 'clock.run', 'fn', 'a function', fn)
      return runTask(`${(fn as Callable).name}`, fn, args)
    },
    sleep: (seconds: unknown) => promiseOf(host('clock.sleep', seconds)),
    sync: (beats: unknown, offset: unknown = 0) => promiseOf(host('clock.sync', beats, offset)),
    transport: { start: undefined, stop: undefined },
    tempo_change_handler: undefined,
  }

  let isInScheduledCall = false
  function schedule(what: unknown, seconds: unknown, ...args: unknown[]): void {
    if (typeof what !== 'function') return void host('schedule.note', what, seconds, ...args)
    const name = `${what.name}`
    const isGlobal = scope[name] === what
    const caller = isInScheduledCall || host('now') !== 0 ? '' : callers()[0]
    // A call scheduled by top-level code or `init` keeps its wait as its start beat, for each Play from the top.
    const isOpening = caller === '<eval>' || caller === 'init'
    const wait = host('schedule.call', seconds, name, name || `${what}`.slice(0, 200), +isOpening)
    onResume(wait, () => {
      isInScheduledCall = true
      // A top-level function is looked up when it is due, so that a new body is heard at once.
      attempt(isGlobal ? scope[name] : what, args)
      isInScheduledCall = false
    })
  }

  function iterArr(array: unknown, ...rest: unknown[]): unknown {
    if (!isArray(array) || array.length === 0)
      return host('refuse', 'iterArr', 'array', 'an array with something in it', array)
    return array[host('iterArr', array.length, ...rest) as number]
  }

  Object.assign(callbacks, {
    init: () => scope.init,
    key: () => scope.key,
    enc: () => scope.enc,
    start: () => clock.transport?.start,
    stop: () => clock.transport?.stop,
    tempo: () => clock.tempo_change_handler,
  })

  Object.assign(libraries, forward('', ['macro']), {
    scene: forward('scene.', ['launch', 'current', 'name']),
    song: forward('song.', ['play', 'bar']),
  })
  Object.assign(
    scope,
    { clock, schedule, iterArr },
    forward('', ['temposet', 'tempoget', 'tempodur', 'now', 'nextbeat', 'onbeat', 'nextrh', 'loopevent']),
    forward('', ['linslide', 'chnget', 'chnset', 'patchsig']),
    forward('', ['cpstuni', 'cpsmidinn', 'scale', 'euclidean']),
  )
}
