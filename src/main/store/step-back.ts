import { setPriority } from 'node:os'

const BACKGROUND_NICENESS = 5

/** Lets the music go first. Only Linux keeps a priority for each thread: elsewhere it would lower the engine's too. */
export function stepBack(): void {
  try {
    if (process.platform === 'linux') setPriority(BACKGROUND_NICENESS)
  } catch {
    // The whole app already runs at a lower priority than that.
  }
}
