import { createRequire } from 'node:module'

/** Finds a C function by its declaration. Pointers are passed as typed arrays. */
type NativeLibrary = (declaration: string) => (...args: unknown[]) => number | bigint
/** Throws if the library, or koffi itself, is missing. */
export type LoadLibrary = (file: string | null) => NativeLibrary

interface Koffi {
  load(file: string | null): { func: NativeLibrary }
}

/** Null is the running program, with the C library. koffi is loaded here, so that Knobloop also runs without it. */
export const loadLibrary: LoadLibrary = (file) => {
  const koffi: Koffi = createRequire(import.meta.url)('koffi')
  const library = koffi.load(file)
  // koffi unloads a library that is collected, and Windows would then forget what was asked of it.
  loaded.push(library)
  return (declaration) => library.func(declaration)
}

const loaded: unknown[] = []

/** A call that cannot be made counts as refused. */
export function succeeds(call: () => boolean): boolean {
  try {
    return call()
  } catch {
    return false
  }
}
