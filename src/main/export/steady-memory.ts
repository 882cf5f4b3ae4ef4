import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'

const COLLECT_EVERY_MS = 200
/** The young objects alone take under a millisecond, and the whole heap as much as a hundred times that. */
const FULL_EVERY = 50

type Collect = (options?: { type: 'minor' }) => void

/**
 * Left alone, V8 answers a long run of short-lived garbage by taking some 30 MB more. This holds the heap at its present
 * size. It affects the whole process and pauses it, so it is for the command line only, never beside live playing.
 */
export function holdMemorySteady(): void {
  setFlagsFromString('--semi-space-growth-factor=1')
  let collect: Collect | undefined
  let count = 0
  setInterval(() => {
    if (!collect) setFlagsFromString('--expose-gc')
    collect ??= runInNewContext('gc') as Collect
    if (++count % FULL_EVERY === 0) collect()
    else collect({ type: 'minor' })
  }, COLLECT_EVERY_MS).unref()
}
