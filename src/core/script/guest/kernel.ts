import type { Callable, CallbackName, Kernel } from './protocol'

/** Calls to the host, waits and error reports. Runs inside the sandbox. */
export function createKernel(
  bridge: Callable,
  names: { file: string; hooks: string },
  format: (value: unknown) => string,
): Kernel {
  // Kept now, because a script may redefine any of these globals.
  const { Promise, Error, Map, Array, ArrayBuffer, String } = globalThis
  const { parse, stringify } = JSON
  const { isFinite } = Number
  const resumptions = new Map<unknown, () => void>()
  let newestWait: Promise<void> | undefined

  const markUnsendable = (_key: string, value: unknown): unknown => {
    const type = typeof value
    if (type === 'number') return isFinite(value) ? value : { unsendable: String(value) }
    const isSendable = type === 'string' || type === 'boolean' || type === 'object' || type === 'undefined'
    return isSendable ? value : { unsendable: `a ${type}` }
  }

  /** Each argument crosses as a number, a string or JSON; `kinds` has a digit in base 4 for each: 1, 2 or 3. */
  function host(name: string, ...args: unknown[]): unknown {
    let kinds = 0
    for (let index = args.length > 12 ? 11 : args.length - 1; index >= 0; index--) {
      const arg = args[index]
      const kind = typeof arg === 'string' ? 2 : isFinite(arg) ? 1 : arg === undefined ? 0 : 3
      if (kind === 3) args[index] = stringify(arg, markUnsendable)
      kinds = kinds * 4 + kind
    }
    const reply = bridge(name, kinds, ...args)
    if (typeof reply !== 'string') return reply
    const { value, error } = parse(reply) as { value?: unknown; error?: string }
    if (error) throw new Error(error)
    return value
  }

  const framesOf = (error: unknown): string[] =>
    String(error instanceof Error ? error.stack : '')
      .split('\n')
      .filter((frame) => frame.includes(`${names.file}:`))
  const lineOf = (error: unknown): number => +(/:(\d+)(:\d+)?\)?$/.exec(framesOf(error)[0] ?? '')?.[1] ?? 0)

  function report(error: unknown, task = 0): void {
    const isError = error instanceof Error
    // An interruption is reported by the host, so it is not reported again here.
    if (isError && error.name === 'InternalError' && error.message === 'interrupted') return
    const text = isError && error.name === 'Error' ? error.message : format(error)
    host('failed', text.slice(0, 1000), lineOf(error), task)
  }

  const hooks = {
    statement: (line: number): unknown => host('statement', line),
    /**
     * Empty on purpose. A stack trace has only the line of each function's last call, so calling this marks the line.
     */
    loop(): void {},
    unawaited(result: unknown): void {
      if (result instanceof Promise) result.then(undefined, report)
    },
    /** Passes every wait through the host, so that it resumes in its own task, or not at all. */
    awaited(value: unknown): unknown {
      if (value && value === newestWait) {
        newestWait = undefined
        return value
      }
      const wait = host('hold')
      return new Promise((resolve, reject) => {
        const settled = (settle: (outcome: unknown) => void) => (outcome: unknown) => {
          if (host('settled', wait)) resumptions.set(wait, () => settle(outcome))
        }
        Promise.resolve(value).then(settled(resolve), settled(reject))
      })
    },
  }
  Object.defineProperty(globalThis, names.hooks, { value: Object.freeze(hooks) })

  function attempt(fn: unknown, args: unknown[], self?: unknown, task?: number): void {
    if (typeof fn !== 'function') return
    try {
      const result: unknown = fn.apply(self, args)
      if (result instanceof Promise) result.then(undefined, (error) => report(error, task))
    } catch (error) {
      report(error, task)
    }
  }

  // As the prototype of the global object, so a script's own `var grid` starts out undefined and hides the library.
  const libraries = {}
  Object.setPrototypeOf(globalThis, libraries)
  const callbacks: Kernel['callbacks'] = {}
  let beginning: { fn: unknown; args: unknown[] }

  return {
    host,
    attempt,
    libraries,
    callbacks,
    expectNumber: (fn, name, value) =>
      (isFinite(value) ? value : host('refuse', fn, name, 'a number', value)) as number,
    toText(fn, name, value) {
      let text: string | undefined
      try {
        text = stringify(value)
      } catch (error) {
        host('refuse', fn, name, 'JSON', {
          unsendable: `something that is not (${(error as Error).message})`,
        })
      }
      return text ?? (host('refuse', fn, name, 'JSON', value) as never)
    },
    runTask(name, fn, args) {
      beginning = { fn, args }
      return host('clock.run', name)
    },
    onResume: (wait, action) => resumptions.set(wait, action),
    promiseOf: (wait) => (newestWait = new Promise((resolve) => resumptions.set(wait, resolve))),
    callers: () => Array.from(framesOf(new Error()), (frame) => /at (\S+)/.exec(frame)?.[1] ?? ''),
    handlers: {
      callback: (name: CallbackName, ...args: unknown[]) => attempt(callbacks[name]!(), args),
      begin: (task: number) => attempt(beginning.fn, beginning.args, undefined, task),
      resume(wait: number): void {
        const action = resumptions.get(wait)
        resumptions.delete(wait)
        newestWait = undefined
        action?.()
      },
      forget: (waits: number[]) => waits.forEach((wait) => resumptions.delete(wait)),
      follow(outcome: unknown): void {
        if (outcome instanceof Promise) outcome.then(() => host('evaluated'), report)
        else report(outcome)
      },
      line: () => lineOf(new Error()),
      probeMemory: () => new ArrayBuffer(256 * 1024),
    },
  }
}
