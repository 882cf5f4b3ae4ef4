import type { Grant, Urgency } from './grant'
import { askLinux } from './linux'
import { askMacOs } from './macos'
import { askWindows } from './windows'

/** KNOBLOOP_REALTIME=0 keeps every thread from real-time priority. */
export const mayUseRealTime = (): boolean => process.env.KNOBLOOP_REALTIME !== '0'

/** Asks the system to wake the calling thread on time, as far as it will for this user. A refusal changes nothing. */
export function askForTimeliness(wanted: Urgency): Grant {
  const urgency = wanted === 'realTime' && !mayUseRealTime() ? 'brief' : wanted
  if (process.platform === 'linux') return askLinux(urgency)
  if (process.platform === 'darwin') return askMacOs(urgency)
  if (process.platform === 'win32') return askWindows(urgency)
  return { realTime: false, tick: 0, granted: [] }
}
