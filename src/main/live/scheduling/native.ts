import { createRequire } from 'node:module'

/** Finds a C function by its declaration. Pointers are passed as typed arrays. */
export type Library = (declaration: string) => (...args: unknown[]) => number | bigint
/** Throws if the library, or koffi itself, is missing. */
export type LoadLibrary = (file: string | null) => Library

interface Koffi {
  load(file: string | null): { func: Library }
  readonly node: { readonly env: unknown }
}

const loadKoffi = (): Koffi => createRequire(import.meta.url)('koffi')

/** Null is the running program, with the C library. koffi is loaded here, so that Knobloop also runs without it. */
export const loadLibrary: LoadLibrary = (file) => {
  const library = loadKoffi().load(file)
  // koffi unloads a library that is collected, and Windows would then forget what was asked of it.
  loaded.push(library)
  return (declaration) => library.func(declaration)
}

const loaded: unknown[] = []

/** For calls that only Linux has. Gives undefined elsewhere, or if `open` throws, and opens once for each thread. */
export function onLinux<Calls>(open: (libc: Library) => Calls): () => Calls | undefined {
  let calls: Calls | undefined
  let isTried = process.platform !== 'linux'
  return () => {
    if (isTried) return calls
    isTried = true
    try {
      return (calls = open(loadLibrary(null)))
    } catch {
      return undefined
    }
  }
}

/** On Linux it can be read whenever the calling thread's event loop has work, timers apart. It may throw. */
export function eventLoopDescriptor(): number {
  const node = loadLibrary(null)
  const loop = new BigUint64Array(1)
  if (node('int napi_get_uv_event_loop(void *, void *)')(loadKoffi().node.env, loop) !== 0)
    throw new Error('No event loop')
  return Number(node('int uv_backend_fd(void *)')(loop[0]))
}

/** Fills the `struct timespec` that begins at `index`. Its two 64-bit fields never need their upper halves. */
export function writeTimespec(words: Int32Array, index: number, seconds: number): void {
  words[index] = seconds
  words[index + 2] = (seconds % 1) * 1e9
}

/** A call that cannot be made counts as refused. */
export function succeeds(call: () => boolean): boolean {
  try {
    return call()
  } catch {
    return false
  }
}
