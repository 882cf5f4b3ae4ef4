import { setFlagsFromString } from 'node:v8'

/** From here on, Node and Electron have V8's quick optimising compiler, Maglev. */
const FIRST_V8_WITH_MAGLEV = 13
/** V8's own figure is 3,000. A loop counts for each of its turns, so rendering and parsing soon get there. */
const CALLS_BEFORE_TURBOFAN = 100_000

let isDone = false

/**
 * Live code runs in short bursts from cold caches, where TurboFan's code is no faster than Maglev's. Compiling it would
 * take more of the processor in the first bars than it ever gave back. This holds for the whole process, and a thread
 * that starts later cannot use Node's cached code, so call it once the live threads are running.
 */
export function putOffTurboFan(): void {
  if (isDone || parseInt(process.versions.v8) < FIRST_V8_WITH_MAGLEV) return
  isDone = true
  setFlagsFromString(`--invocation-count-for-turbofan=${CALLS_BEFORE_TURBOFAN}`)
}
