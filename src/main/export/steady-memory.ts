import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'

const COLLECT_EVERY_MS = 2000

/**
 * Left alone, V8 answers a long run of short-lived garbage by taking some 30 MB more. This holds the heap at its present
 * size. It affects the whole process and pauses it, so it is for the command line only, never beside live playing.
 */
export function holdMemorySteady(): void {
  setFlagsFromString('--semi-space-growth-factor=1')
  let collect: (() => void) | undefined
  setInterval(() => {
    if (!collect) setFlagsFromString('--expose-gc')
    collect ??= runInNewContext('gc') as () => void
    collect()
  }, COLLECT_EVERY_MS).unref()
}
