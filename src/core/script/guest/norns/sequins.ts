import type { Callable, Kernel } from '../protocol'

/** norns' `sequins`: a cycle of values that is called for the next one, and can hold others. Runs inside the sandbox. */
export function installSequins({ host, libraries, expectNumber }: Kernel): void {
  const { Array, Object, Proxy, WeakMap, Math } = globalThis
  /** A sequins in which everything keeps passing has nothing to give. */
  const MAX_PASSES = 1000
  const cycles = new WeakMap<object, Cycle>()
  const cycleOf = (value: unknown): Cycle | undefined => cycles.get(value as object)

  /** `holds`: the one that gave it has more to give before the outer one moves on. */
  interface Yielded {
    readonly value: unknown
    readonly holds: boolean
  }

  class Cycle {
    data: unknown[] = []
    index = 0
    step: unknown = 1
    /** The index that comes next, in place of a step. */
    selected: number | null = 0
    flow: { every?: number; times?: number; count?: number | 'all'; cond?: Callable; condr?: Callable } = {}
    transform = (value: unknown): unknown => value
    private asked = 0
    private runs = 0
    private leftInRun = 0
    private isHeld = false

    next(): Yielded | undefined {
      for (let passes = 0; passes < MAX_PASSES && this.data.length > 0; passes++) {
        if (!this.isHeld || this.selected !== null) this.move()
        const value = this.data[this.index]
        const inner = cycleOf(value)
        const turn = inner ? inner.nextInside() : { value, holds: false }
        this.isHeld = turn?.holds ?? false
        if (turn) return { value: this.transform(turn.value), holds: turn.holds }
      }
      return undefined
    }

    reset(): void {
      this.selected = this.index = this.asked = this.runs = this.leftInRun = 0
      this.isHeld = false
      for (const value of [...this.data, this.step]) cycleOf(value)?.reset()
    }

    /** Undefined if it passes its turn. */
    private nextInside(): Yielded | undefined {
      const { every = 1, times = Infinity, count = 1, cond, condr } = this.flow
      if (this.leftInRun === 0 && !this.isHeld) {
        if (++this.asked % every !== 0 || this.runs >= times || (cond && !cond()) || (condr && !condr()))
          return undefined
        this.runs++
        this.leftInRun = count === 'all' ? this.data.length : count
      }
      const turn = this.next()
      if (!turn) this.leftInRun = 0
      else if (!turn.holds) this.leftInRun = Math.max(0, this.leftInRun - 1)
      return turn && { value: turn.value, holds: turn.holds || this.leftInRun > 0 || condr !== undefined }
    }

    private move(): void {
      const by = (): unknown => (cycleOf(this.step) ? cycleOf(this.step)!.next()?.value : this.step)
      const index = this.selected ?? this.index + Math.round(expectNumber('sequins', 'step', by()))
      this.index = index - this.data.length * Math.floor(index / this.data.length)
      this.selected = null
    }
  }

  const listOf = (fn: string, values: unknown): unknown[] => {
    if (cycleOf(values)) return [...cycleOf(values)!.data]
    if (Array.isArray(values) || typeof values === 'string') return [...values]
    return host('refuse', fn, 'values', 'an array', values) as never
  }
  const whole = (fn: string, n: unknown): number => Math.round(expectNumber(fn, 'n', n))
  const callable = (fn: string, given: unknown): Callable =>
    (typeof given === 'function' ? given : host('refuse', fn, 'fn', 'a function', given)) as Callable

  /** Each gives the sequins back, so that they can be chained. */
  const changes: Record<string, (cycle: Cycle, ...args: unknown[]) => unknown> = {
    step: (cycle, n) => (cycle.step = cycleOf(n) ? n : whole('step', n)),
    select: (cycle, n) => (cycle.selected = whole('select', n) - 1),
    settable: (cycle, values) => (cycle.data = listOf('settable', values)),
    reset: (cycle) => cycle.reset(),
    every: ({ flow }, n) => (flow.every = whole('every', n)),
    times: ({ flow }, n) => (flow.times = whole('times', n)),
    once: ({ flow }) => (flow.times = 1),
    count: ({ flow }, n) => (flow.count = Math.max(1, whole('count', n))),
    all: ({ flow }) => (flow.count = 'all'),
    cond: ({ flow }, fn) => (flow.cond = callable('cond', fn)),
    condr: ({ flow }, fn) => (flow.condr = callable('condr', fn)),
    map(cycle, fn: unknown = (value: unknown) => value, ...args) {
      const transform = callable('map', fn)
      cycle.transform = (value) => transform(value, ...args)
    },
  }
  const fields: Record<string, (cycle: Cycle) => unknown> = {
    data: ({ data }) => data,
    length: ({ data }) => data.length,
    ix: ({ index }) => index + 1,
    peek: (cycle) => () => cycle.data[cycle.index],
  }
  const isIndex = (key: string): boolean => /^\d+$/.test(key)

  libraries.sequins = (values: unknown) => {
    const cycle = new Cycle()
    cycle.data = listOf('sequins', values)
    const sequins: object = new Proxy(() => cycle.next()?.value, {
      get(call, key) {
        if (typeof key === 'symbol') return call[key as never]
        if (isIndex(key)) return cycle.data[+key]
        if (Object.hasOwn(fields, key)) return fields[key]!(cycle)
        if (!Object.hasOwn(changes, key)) return call[key as never]
        return (...args: unknown[]) => (changes[key]!(cycle, ...args), sequins)
      },
      set(_, key: string, value) {
        if (key === 'data') cycle.data = listOf('sequins', value)
        else if (key === 'ix') cycle.index = whole('ix', value) - 1
        else if (isIndex(key) && +key < cycle.data.length) cycle.data[+key] = value
        else host('refuse', 'sequins', 'the index', `from 0 to ${cycle.data.length - 1}`, key)
        return true
      },
    })
    cycles.set(sequins, cycle)
    return sequins
  }
}
