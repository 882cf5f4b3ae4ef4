import type { Kernel } from './protocol'

/**
 * `random`, `wrap` and `print`. It returns a way to run a function without using up the set's random numbers.
 * Runs inside the sandbox.
 */
export function installHelpers(
  { host, handlers, expectNumber }: Kernel,
  format: (value: unknown) => string,
  seededRandom: (seed: number) => () => number,
): (fn: () => unknown) => unknown {
  const { floor } = Math
  const MAX_PRINT_LENGTH = 10_000
  let next = seededRandom(0)
  handlers.seed = (seed: number) => (next = seededRandom(seed))
  Math.random = () => next()

  /** With one argument, from 0 to that; with none, from 0 to 1. */
  function random(...bounds: number[]): number {
    const low = bounds.length > 1 ? bounds[0]! : 0
    const high = bounds.length > 0 ? bounds[bounds.length > 1 ? 1 : 0]! : 1
    expectNumber('random', 'low', low)
    expectNumber('random', 'high', high)
    return low + (high - low) * next()
  }

  function wrap(x: number, low: number, high: number): number {
    expectNumber('wrap', 'x', x)
    expectNumber('wrap', 'low', low)
    expectNumber('wrap', 'high', high)
    if (high < low) host('refuse', 'wrap', 'high', `at least low (${low})`, high)
    if (x >= low && x < high) return x
    const wrapped = x - (high - low) * floor((x - low) / (high - low))
    return wrapped >= low && wrapped < high ? wrapped : low
  }

  function print(...values: unknown[]): void {
    const text = values.map(format).join(' ')
    host('print', text.length > MAX_PRINT_LENGTH ? `${text.slice(0, MAX_PRINT_LENGTH)}…` : text)
  }

  Object.assign(globalThis, { random, wrap, print, console: { log: print, warn: print, error: print } })

  const unrecorded = seededRandom(1)
  return (fn) => {
    const recorded = next
    next = unrecorded
    try {
      return fn()
    } finally {
      next = recorded
    }
  }
}
