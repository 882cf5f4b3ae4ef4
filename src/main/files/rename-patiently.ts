import * as fs from 'node:fs/promises'
import { setTimeout as sleep } from 'node:timers/promises'
import { errorCode } from './file-errors'

const PATIENCE_MS = 3000
const RETRY_MS = 50

/** Windows gives any of these for a file that a virus scanner, a backup or a DAW has open. */
export function isHeldElsewhere(error: unknown): boolean {
  return process.platform === 'win32' && ['EPERM', 'EACCES', 'EBUSY'].includes(errorCode(error) ?? '')
}

/** Waits a few seconds for another program to let go of either file. */
export async function renamePatiently(from: string, to: string): Promise<void> {
  const deadline = performance.now() + PATIENCE_MS
  for (;;) {
    try {
      return await fs.rename(from, to)
    } catch (error) {
      if (!isHeldElsewhere(error) || performance.now() > deadline) throw error
      await sleep(RETRY_MS)
    }
  }
}
