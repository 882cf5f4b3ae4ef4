import { setPriority } from 'node:os'

const BACKGROUND_NICENESS = 5

/**
 * Lowers this thread's priority below the engine's. Only on Linux: elsewhere the call would lower the whole process.
 */
export function stepBack(): void {
  try {
    if (process.platform === 'linux') setPriority(BACKGROUND_NICENESS)
  } catch {
    // The whole app already runs at a lower priority than that.
  }
}
