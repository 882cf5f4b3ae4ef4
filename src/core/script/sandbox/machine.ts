import type { Imports } from '#metered-quickjs'
import { QuickJSFFI } from '@jitl/quickjs-singlefile-mjs-release-sync/ffi'
import type { QuickJSEmscriptenModule } from 'quickjs-emscripten-core'
import { LIMITS } from '../../util/limits'

interface Memory {
  readonly buffer: ArrayBuffer
  grow(pages: number): number
}
interface Instance {
  readonly exports: Record<string, { value: number }>
}

/** The part of the API that is used here. TypeScript declares it only together with the DOM. */
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number }) => Memory
  Module: new (binary: Uint8Array) => object
  Instance: new (module: object, imports: Imports) => Instance
}

export interface MachineHooks {
  /** Called every few thousand steps, and for `Date.now()`, whose value it returns. Throwing abandons QuickJS. */
  checkpoint(): number
  outOfMemory(): void
}

/** One instance of QuickJS, with a memory of its own. */
export interface Machine {
  readonly module: QuickJSEmscriptenModule
  readonly ffi: QuickJSFFI
  readonly memory: Uint8Array<ArrayBuffer>
  /** Its state outside the memory. */
  readonly globals: readonly { value: number }[]
}

const PAGE_BYTES = 65536
/** The build's own stack and tables, which lie below the heap. */
const RESERVED_BYTES = 6 * 1024 * 1024

let compiled: object | undefined

export async function loadMachine(hooks: MachineHooks): Promise<Machine> {
  // QuickJS's own limit cannot see the size of an allocation in this build, so the limit is the memory itself.
  const pages = (LIMITS.scriptMemoryBytes + RESERVED_BYTES) / PAGE_BYTES
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages })
  memory.grow = () => {
    hooks.outOfMemory()
    throw new RangeError('The memory for scripts is full')
  }

  const { default: load, readBinary, CHECKPOINT_IMPORT } = await import('#metered-quickjs')
  let instance!: Instance
  const module = await load({
    wasmMemory: memory,
    instantiateWasm(imports, done) {
      imports[CHECKPOINT_IMPORT.module]![CHECKPOINT_IMPORT.name] = hooks.checkpoint
      compiled ??= new WebAssembly.Module(readBinary())
      instance = new WebAssembly.Instance(compiled, imports)
      done(instance)
    },
  })
  return {
    module,
    ffi: new QuickJSFFI(module),
    memory: new Uint8Array(memory.buffer),
    globals: [instance.exports[0]!, instance.exports[1]!],
  }
}
