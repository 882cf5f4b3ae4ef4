import { namesOf, type Grant, type Priority } from './grant'
import { loadLibrary, succeeds, type LoadLibrary } from '../native'

const DEFAULT_TICK = 0.015625
const FINE_TICK = 0.001
// Windows' handles for the caller's own process and thread.
const THIS_PROCESS = -1
const THIS_THREAD = -2
const THREAD_PRIORITY_HIGHEST = 2
const PROCESS_POWER_THROTTLING = 4
const THROTTLE_SPEED = 1
const THROTTLE_TIMERS = 4

/** Asks for 1 ms timers and a higher priority, for the calling thread. It never throws. */
export function requestOnWindows(priority: Priority, load: LoadLibrary = loadLibrary): Grant {
  const fineTimers = succeeds(
    () => load('winmm.dll')('uint32_t __stdcall timeBeginPeriod(uint32_t)')(1) === 0,
  )
  // Windows 11 otherwise takes those timers, and the fast cores, from a program whose window is hidden.
  // Windows 10 knows only the first flag, and refuses both together.
  for (const flags of [THROTTLE_SPEED, THROTTLE_SPEED | THROTTLE_TIMERS]) {
    succeeds(() => {
      const set = load('kernel32.dll')('int __stdcall SetProcessInformation(intptr_t, int, void *, uint32_t)')
      const versionMaskAndState = Uint32Array.of(1, flags, 0)
      return set(THIS_PROCESS, PROCESS_POWER_THROTTLING, versionMaskAndState, 12) !== 0
    })
  }
  const realTime =
    priority === 'realTime' &&
    succeeds(() => {
      const join = load('avrt.dll')('intptr_t __stdcall AvSetMmThreadCharacteristicsW(str16, void *)')
      return Number(join('Pro Audio', new Uint32Array(1))) !== 0
    })
  const raised =
    !realTime &&
    succeeds(() => {
      const set = load('kernel32.dll')('int __stdcall SetThreadPriority(intptr_t, int)')
      return set(THIS_THREAD, THREAD_PRIORITY_HIGHEST) !== 0
    })
  return {
    realTime,
    tick: fineTimers ? FINE_TICK : DEFAULT_TICK,
    granted: namesOf({
      '1 ms timers': fineTimers,
      'the “Pro Audio” class': realTime,
      'a raised priority': raised,
    }),
  }
}
