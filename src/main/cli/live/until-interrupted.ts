import { STOP_SIGNALS } from '../../system/exit'

/**
 * Runs from `begin` until it calls `stop`, the user presses Ctrl-C or the output is closed, and then awaits the
 * clean-up that `begin` returned. A second Ctrl-C does not cut that short, since it releases the notes.
 */
export async function untilInterrupted(
  begin: (stop: () => void) => () => void | Promise<void>,
): Promise<void> {
  let stop = (): void => {}
  const stopped = new Promise<void>((resolve) => (stop = resolve))
  for (const signal of STOP_SIGNALS) process.on(signal, stop)
  process.stdout.on('error', stop)
  try {
    const cleanUp = begin(stop)
    await stopped
    await cleanUp()
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop)
  }
}
