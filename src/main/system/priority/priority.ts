import type { Grant, Priority } from './grant'
import { requestOnLinux } from './linux'
import { requestOnMacOs } from './macos'
import { requestOnWindows } from './windows'
import { setPriority } from 'node:os'

const BACKGROUND_NICENESS = 5

/** Asks the system to wake the calling thread on time, as far as it will for this user. A refusal changes nothing. */
export function requestPriority(wanted: Priority): Grant {
  const priority = wanted === 'realTime' && process.env.KNOBLOOP_REALTIME === '0' ? 'brief' : wanted
  if (process.platform === 'linux') return requestOnLinux(priority)
  if (process.platform === 'darwin') return requestOnMacOs(priority)
  if (process.platform === 'win32') return requestOnWindows(priority)
  return { realTime: false, tick: 0, granted: [] }
}

/**
 * Lowers this thread's priority below the engine's. Only on Linux: elsewhere the call would lower the whole process.
 */
export function lowerPriority(): void {
  try {
    if (process.platform === 'linux') setPriority(BACKGROUND_NICENESS)
  } catch {
    // The whole app already runs at a lower priority than that.
  }
}
