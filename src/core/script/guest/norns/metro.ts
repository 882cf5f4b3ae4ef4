import type { Kernel } from '../protocol'
import type { ScriptTimer } from './timer'

/** norns' `metro`: a function that is called every so many seconds. Runs inside the sandbox. */
export function installMetro(
  { host, libraries, attempt, expectNumber }: Kernel,
  newTimer: (name: string) => ScriptTimer,
): void {
  interface MetroSettings {
    event?: unknown
    time?: number
    count?: number
    init_stage?: number
    /** What `start` calls `init_stage` when it is given an object. */
    stage?: number
  }
  const running = new Map<unknown, { stop(): void }>()
  const isSettings = (given: unknown): given is MetroSettings => typeof given === 'object' && given !== null
  let made = 0

  function create({ event, time, count, init_stage }: MetroSettings): object {
    const timer = newTimer('metro')
    let stage = 0
    const wait = (): void => {
      if (!(expectNumber('metro', 'time', metro.time) > 0))
        host('refuse', 'metro', 'time', 'above 0', metro.time)
      timer.after(host('clock.sleep', metro.time), tick)
    }
    function tick(): void {
      if (metro.count > 0 && stage >= metro.count) metro.stop()
      attempt(metro.event, [stage++])
      if (metro.is_running && !timer.isWaiting) attempt(wait, [])
    }
    const metro = {
      id: ++made,
      event,
      time: time ?? 1,
      count: count ?? -1,
      init_stage: init_stage ?? 1,
      get is_running(): boolean {
        return running.has(metro.id)
      },
      start(time?: number | MetroSettings, count?: number, init_stage?: number): void {
        const given = isSettings(time) ? time : { time, count, init_stage }
        metro.time = given.time ?? metro.time
        metro.count = given.count ?? metro.count
        stage = metro.init_stage = given.stage ?? given.init_stage ?? metro.init_stage
        running.set(metro.id, metro)
        timer.start(wait)
      },
      stop(): void {
        running.delete(metro.id)
        timer.stop()
      },
    }
    return metro
  }

  libraries.metro = {
    init: (event: unknown, time?: number, count?: number) =>
      create(isSettings(event) ? event : { event, time, count }),
    free: (id: unknown) => running.get(id)?.stop(),
    free_all: () => running.forEach((metro) => metro.stop()),
  }
}
