import variant from '@jitl/quickjs-singlefile-mjs-release-sync'
import type { QuickJSEmscriptenModule, QuickJSFFI } from 'quickjs-emscripten-core'
import { LIMITS } from '../../util/limits'
import { instrument } from './instrument'

type Imports = Record<string, Record<string, unknown>>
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
  Module: { new (binary: Uint8Array): object; imports(module: object): { module: string; name: string }[] }
  Instance: new (module: object, imports: Imports) => Instance
  instantiate(binary: Uint8Array, imports?: Imports): Promise<{ instance: Instance }>
}

export interface MachineHooks {
  /** Called every few thousand steps, and for `Date.now()`, whose value it returns. Throwing abandons QuickJS. */
  pulse(): number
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

let compiled: { readonly module: object; readonly pulseImport: number } | undefined
let lastLoad: Promise<unknown> = Promise.resolve()

/** Loads take turns, because each borrows `WebAssembly.instantiate`. */
export function loadMachine(hooks: MachineHooks): Promise<Machine> {
  const machine = lastLoad.then(() => load(hooks))
  lastLoad = machine.catch(() => undefined)
  return machine
}

async function load(hooks: MachineHooks): Promise<Machine> {
  // QuickJS's own limit cannot see the size of an allocation in this build, so the limit is the memory itself.
  const pages = (LIMITS.scriptMemoryBytes + RESERVED_BYTES) / PAGE_BYTES
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages })
  memory.grow = () => {
    hooks.outOfMemory()
    throw new RangeError('The memory for scripts is full')
  }

  const [loader, Ffi] = await Promise.all([variant.importModuleLoader(), variant.importFFI()])
  const loadModule = loader as Extract<typeof loader, (...args: never[]) => unknown>

  // The package keeps its binary to itself; this call is the only place where it can be had.
  const { instantiate } = WebAssembly
  let instance: Instance | undefined
  WebAssembly.instantiate = async (binary, imports) => {
    const isOurs = Object.values(imports ?? {}).some((group) => Object.values(group).includes(memory))
    if (!imports || !isOurs) return instantiate(binary, imports)
    return { instance: (instance = meteredInstance(binary, imports, hooks)) }
  }
  try {
    const module = await loadModule({ wasmMemory: memory } as Parameters<typeof loadModule>[0])
    return {
      module,
      ffi: new Ffi(module),
      memory: new Uint8Array(memory.buffer),
      globals: [instance!.exports[0]!, instance!.exports[1]!],
    }
  } finally {
    WebAssembly.instantiate = instantiate
  }
}

function meteredInstance(original: Uint8Array, imports: Imports, hooks: MachineHooks): Instance {
  if (!compiled) {
    const { binary, pulseImport } = instrument(original)
    compiled = { module: new WebAssembly.Module(binary), pulseImport }
  }
  const { module, name } = WebAssembly.Module.imports(compiled.module)[compiled.pulseImport]!
  imports[module]![name] = hooks.pulse
  return new WebAssembly.Instance(compiled.module, imports)
}
