import { askForTimeliness } from '../scheduling/ask'
import { loadLibrary } from '../scheduling/native'
import { listenTo, type Listener } from './alarms'
import { watchThread, type WatchedThread } from './watched-thread'

/** The thread can be ended only between two waits. */
const WAIT_MS = 500
/** A message wakes the lookout together with the watched thread, which gets this long to deal with it. */
const HEAD_START_SECONDS = 0.0001
const PAUSE_SECONDS = 0.00015
/** After that, the watched thread has a long job, and is left to it. */
const MOST_LOOKS = 25
const PR_SET_NAME = 15

export interface LookoutData {
  /** The kernel's number for the watched thread. */
  readonly threadId: number
  readonly alarm: number
  /** The descriptor on which the thread's event loop sleeps, if that is how it waits. */
  readonly eventLoop?: number
  /** Its cell is set when the lookout is to end. */
  readonly dismissed: Int32Array
}

export function runLookout(data: LookoutData): void {
  askForTimeliness('brief')
  const libc = loadLibrary(null)
  libc('int prctl(int, str, long, long, long)')(PR_SET_NAME, 'lookout', 0, 0, 0)
  const listener = listenTo(libc, data.eventLoop === undefined ? [data.alarm] : [data.alarm, data.eventLoop])
  try {
    keepLookout(data, listener, watchThread(libc, data.threadId))
  } catch (error) {
    // /proc forgets a thread that has ended.
    if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error
  } finally {
    listener.close()
  }
}

/**
 * Linux can leave a thread that has woken behind another until the next tick, 4 ms or more, even while another core
 * would have it. So a lookout sleeps on another core, and whenever the thread has work, keeps it from waiting there.
 */
export function keepLookout(
  { eventLoop, dismissed }: LookoutData,
  listener: Listener,
  thread: WatchedThread,
): void {
  let avoided = -1
  while (Atomics.load(dismissed, 0) === 0) {
    if (!listener.wait(WAIT_MS)) continue
    if (eventLoop !== undefined) listener.pause(HEAD_START_SECONDS)
    for (let looks = 0; looks < MOST_LOOKS; looks++) {
      let seen = thread.look()
      if (seen.activity === 'queued') {
        thread.moveFrom(seen.core)
        seen = thread.look()
      }
      if (seen.core !== avoided) thread.stayOff((avoided = seen.core))
      if (seen.activity === 'asleep') break
      listener.pause(PAUSE_SECONDS)
    }
  }
}
