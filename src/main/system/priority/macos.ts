import { namesOf, type Grant, type Priority } from './grant'
import { loadLibrary, succeeds, type LoadLibrary } from '../native'

const SYSTEM = '/usr/lib/libSystem.B.dylib'
const QOS_CLASS_USER_INTERACTIVE = 0x21
const THREAD_TIME_CONSTRAINT_POLICY = 2
/** The thread needs this much of a core, within the second time of waking. */
const COMPUTATION_NS = 250_000
const CONSTRAINT_NS = 500_000

/** A time-constraint policy also exempts the thread's sleeps from being put off to save power. It never throws. */
export function requestOnMacOs(priority: Priority, load: LoadLibrary = loadLibrary): Grant {
  const realTime =
    priority === 'realTime' &&
    succeeds(() => {
      const system = load(SYSTEM)
      const timebase = new Uint32Array(2)
      if (system('int mach_timebase_info(void *)')(timebase) !== 0) return false
      const ticks = (ns: number): number => Math.round((ns * timebase[1]!) / timebase[0]!)
      // It has no period, and may be pre-empted.
      const policy = Uint32Array.of(0, ticks(COMPUTATION_NS), ticks(CONSTRAINT_NS), 1)
      const set = system('int thread_policy_set(uint32_t, uint32_t, void *, uint32_t)')
      const thread = system('uint32_t mach_thread_self()')()
      return set(thread, THREAD_TIME_CONSTRAINT_POLICY, policy, policy.length) === 0
    })
  const interactive =
    !realTime &&
    succeeds(() => {
      const set = load(SYSTEM)('int pthread_set_qos_class_self_np(uint32_t, int)')
      return set(QOS_CLASS_USER_INTERACTIVE, 0) === 0
    })
  return {
    realTime,
    tick: 0,
    granted: namesOf({ 'a time-constraint policy': realTime, 'interactive priority': interactive }),
  }
}
