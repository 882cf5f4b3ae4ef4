// The module that scripts/quickjs/build.ts writes.
import type { QuickJSEmscriptenModule } from 'quickjs-emscripten-core'

export type Imports = Record<string, Record<string, unknown>>

/** The import that the metered binary calls every `STEPS_PER_CHECKPOINT` steps. */
export const CHECKPOINT_IMPORT: { readonly module: string; readonly name: string }

export function readBinary(): Uint8Array

/** Emscripten's loader. It has no binary of its own, so `instantiateWasm` must supply the instance. */
export default function load(options: {
  wasmMemory: object
  instantiateWasm(imports: Imports, done: (instance: object) => void): void
}): Promise<QuickJSEmscriptenModule>
