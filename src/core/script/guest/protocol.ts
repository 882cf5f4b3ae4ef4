import type { Json } from '../../util/objects'

/** The name of the user's code in stack traces. */
export const SCRIPT_FILE = 'script.js'
/** The global through which a prepared script reaches the kernel. */
export const HOOKS = '__knobloop'

export type CallbackName =
  | 'init'
  | 'key'
  | 'enc'
  | 'start'
  | 'stop'
  | 'tempo'
  | 'midi'
  | 'osc'
  | 'param'
  | 'paramsAdded'
  | 'adoptRedraw'
  | 'redraw'

/** The host's calls to the code inside the sandbox. */
export type GuestCall =
  | ['seed', seed: number]
  /** Runs the function that was just given to `clock.run`. */
  | ['begin', task: number]
  | ['resume', wait: number]
  /** Drops waits that will never be resumed. */
  | ['forget', waits: number[]]
  | ['callback', name: CallbackName, ...args: Json[]]
  | ['process', pattern: number, event: Json]
  /** Comes with the promise of an evaluation, or with the error that prevented it. */
  | ['follow']
  /** Answers with the line of the script that is running. */
  | ['line']
  | ['probeMemory']

export const GUEST_CALLS: readonly GuestCall[0][] = [
  'seed',
  'begin',
  'resume',
  'forget',
  'callback',
  'process',
  'follow',
  'line',
  'probeMemory',
]

/** Stands for an argument that JSON cannot carry, such as NaN or a function. */
export interface Unsendable {
  readonly unsendable: string
}

export type Callable = (...args: unknown[]) => unknown

/** What the kernel provides to the other parts of the guest. */
export interface Kernel {
  /** The host's requests, by name. */
  readonly handlers: Record<string, (...args: never[]) => unknown>
  /** Each gives the function that the host's call goes to now, if there is one. */
  readonly callbacks: Partial<Record<CallbackName, () => unknown>>
  /** Globals that stand behind the script's own: a script may have any of these names for something else. */
  readonly libraries: Record<string, unknown>
  /** Calls the host. A refusal is thrown, so that it gets the script's line. */
  host(name: string, ...args: unknown[]): unknown
  /** Calls the script's function, if it is one, and reports what it throws or rejects with. */
  attempt(fn: unknown, args: unknown[], self?: unknown, task?: number): void
  /** Calls a function as a new task, and gives its id. */
  runTask(name: string, fn: unknown, args: unknown[]): unknown
  /** Gives the argument back, or refuses it by its name and its function's. */
  expectNumber(fn: string, name: string, value: unknown): number
  /** Gives the argument as JSON, or refuses it likewise. */
  toText(fn: string, name: string, value: unknown): string
  /** Keeps what to do when the host resumes a wait. */
  onResume(wait: unknown, action: () => void): void
  /** A promise for one of the clock's waits. */
  promiseOf(wait: unknown): Promise<void>
  /** The names of the script's functions that are running, innermost first. */
  callers(): string[]
}
