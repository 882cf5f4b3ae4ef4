import { constants } from 'node:os'
import { STOP_SIGNALS } from '../system/exit'
import { tell } from './report'

/** Turns Ctrl-C into an abort, so that the work can clear up after itself. A second one ends the process at once. */
export async function cancellable(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController()
  const cancel = (name: (typeof STOP_SIGNALS)[number]): void => controller.abort(name)
  for (const name of STOP_SIGNALS) process.once(name, cancel)
  try {
    await work(controller.signal)
  } catch (error) {
    if (!controller.signal.aborted) throw error
    tell('Cancelled. Nothing was written.')
    process.exitCode = 128 + constants.signals[controller.signal.reason as (typeof STOP_SIGNALS)[number]]
  } finally {
    for (const name of STOP_SIGNALS) process.off(name, cancel)
  }
}
