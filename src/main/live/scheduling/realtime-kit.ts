import { execFile } from 'node:child_process'
import { existsSync } from 'node:fs'
import { promisify } from 'node:util'
import { currentThreadId, REAL_TIME_PRIORITY } from './linux'
import { loadLibrary, succeeds, type LoadLibrary } from './native'

const SERVICE = 'org.freedesktop.RealtimeKit1'
const OBJECT = '/org/freedesktop/RealtimeKit1'
const SYSTEM_BUS = '/run/dbus/system_bus_socket'
const RLIMIT_RTTIME = 15
/** RealtimeKit serves only a process that the kernel will kill if a real-time thread runs longer without sleeping. */
const LONGEST_RUN_MICROSECONDS = 200_000n
const PATIENCE_MS = 3000

/** Sets the limit that RealtimeKit demands. Returns the kernel's number for the calling thread, if it is worth asking. */
export function prepareForRealtimeKit(load: LoadLibrary = loadLibrary): number | undefined {
  if (process.platform !== 'linux') return undefined
  if (!process.env.DBUS_SYSTEM_BUS_ADDRESS && !existsSync(SYSTEM_BUS)) return undefined
  let threadId: number | undefined
  succeeds(() => {
    const prlimit = load(null)('int prlimit64(int, int, void *, void *)')
    const limits = new BigUint64Array(2)
    if (prlimit(0, RLIMIT_RTTIME, null, limits) !== 0) return false
    const lowered = limits.map((limit) =>
      limit < LONGEST_RUN_MICROSECONDS ? limit : LONGEST_RUN_MICROSECONDS,
    )
    // The sender could not keep to a much lower limit that somebody else has set.
    if (lowered[0]! < LONGEST_RUN_MICROSECONDS / 2n || prlimit(0, RLIMIT_RTTIME, lowered, null) !== 0)
      return false
    threadId = currentThreadId()
    return true
  })
  return threadId
}

/** RealtimeKit is how a Linux desktop gives real-time priority to an ordinary user. Resolves to whether it did. */
export async function askRealtimeKit(threadId: number): Promise<boolean> {
  const method = 'MakeThreadRealtimeWithPID'
  const [pid, thread, priority] = [process.pid, threadId, REAL_TIME_PRIORITY]
  const clients = {
    'dbus-send': `--system --print-reply --dest=${SERVICE} ${OBJECT} ${SERVICE}.${method} uint64:${pid} uint64:${thread} uint32:${priority}`,
    busctl: `--system --allow-interactive-authorization=no call ${SERVICE} ${OBJECT} ${SERVICE} ${method} ttu ${pid} ${thread} ${priority}`,
  }
  for (const [program, words] of Object.entries(clients)) {
    try {
      await promisify(execFile)(program, words.split(' '), { timeout: PATIENCE_MS })
      return true
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') return false
    }
  }
  return false
}
