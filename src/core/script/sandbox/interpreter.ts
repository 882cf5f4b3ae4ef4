import type { EvalDetectModule, EvalFlags, HostRefId, IntrinsicsFlags } from 'quickjs-emscripten-core'
import type { JSContextPointer, JSContextPointerPointer, JSRuntimePointer } from 'quickjs-emscripten-core'
import type { JSValueConstPointer, JSValueConstPointerPointer, JSValuePointer } from 'quickjs-emscripten-core'
import type { OwnedHeapCharPointer } from 'quickjs-emscripten-core'
import type { Machine } from './machine'

export type Value = JSValuePointer

export interface InterpreterHooks {
  /** `size` is the length of the text among the arguments. */
  answer(name: string, args: unknown[], size: number): string | number | undefined
  shouldInterrupt(): boolean
}

/** Small enough that QuickJS notices an endless recursion before the thread's own stack overflows. */
const STACK_BYTES = 160 * 1024
/** QuickJS's `JS_INTERRUPT_COUNTER_INIT`, and its flag that allows `await` outside functions. */
const INTERRUPT_PERIOD = 10_000
const ALLOW_AWAIT = 1 << 7
const NOTHING = 0 as Value

/**
 * The few calls into QuickJS that the sandbox needs, made through its C interface. The library's handles cost several
 * times as much, and keep state on this side that a snapshot of the memory would leave behind.
 */
export class Interpreter {
  private readonly runtime: JSRuntimePointer
  private readonly context: JSContextPointer
  /** Room for one pointer, to pass by reference. */
  private readonly cell: Int32Array
  private countdown: Int32Array | undefined

  constructor(
    private readonly machine: Machine,
    private readonly hooks: InterpreterHooks,
  ) {
    const { ffi, module, memory } = machine
    const refuseModules = (): never => {
      throw new Error('Scripts cannot load modules')
    }
    module.callbacks = {
      callFunction: (_asyncify, _context, _this, count, values) => this.answer(count, values),
      shouldInterrupt: () => (!this.countdown || hooks.shouldInterrupt() ? this.interrupt() : 0),
      freeHostRef: () => undefined,
      loadModuleSource: refuseModules,
      normalizeModule: refuseModules,
    }
    this.runtime = ffi.QTS_NewRuntime()
    this.context = ffi.QTS_NewContext(this.runtime, 0 as IntrinsicsFlags)
    this.cell = new Int32Array(memory.buffer, module._malloc(4), 1)
    ffi.QTS_RuntimeSetMaxStackSize(this.runtime, STACK_BYTES)
    ffi.QTS_RuntimeEnableInterruptHandler(this.runtime)
    this.free(this.evaluate('for (;;);', 'knobloop', false))
  }

  /** QuickJS counts down to its next `shouldInterrupt`. This makes it come at once. */
  checkSoon(): void {
    if (this.countdown) this.countdown[0] = 0
  }

  /** Gives the result, or what was thrown. */
  evaluate(code: string, file: string, mayAwait: boolean): Value {
    const flags = (mayAwait ? ALLOW_AWAIT : 0) as EvalFlags
    return this.outcome(
      this.withText(code, (text, length) =>
        this.machine.ffi.QTS_Eval(this.context, text, length, file, 0 as EvalDetectModule, flags),
      ),
    )
  }

  /** Frees the argument. Gives the result, or what was thrown. */
  call(fn: Value, argument: Value): Value {
    const { ffi } = this.machine
    this.cell[0] = argument
    const list = this.cell.byteOffset as JSValueConstPointerPointer
    const result = ffi.QTS_Call(this.context, fn, ffi.QTS_GetUndefined(), 1, list)
    this.free(argument)
    return this.outcome(result)
  }

  runJobs(): void {
    const { ffi } = this.machine
    while (ffi.QTS_IsJobPending(this.runtime))
      this.free(ffi.QTS_ExecutePendingJob(this.runtime, -1, this.cell.byteOffset as JSContextPointerPointer))
  }

  /** The function through which the guest reaches `hooks.answer`. */
  newBridge(): Value {
    return this.machine.ffi.QTS_NewFunction(this.context, 'host', 0, false, 1 as HostRefId)
  }

  newValue(value: string | number): Value {
    const { ffi } = this.machine
    if (typeof value === 'number') return ffi.QTS_NewFloat64(this.context, value)
    return this.withText(value, (text) => ffi.QTS_NewString(this.context, text))
  }

  numberOf(value: Value | JSValueConstPointer): number {
    return this.machine.ffi.QTS_GetFloat64(this.context, value)
  }

  free(value: Value): void {
    if (value) this.machine.ffi.QTS_FreeValuePointer(this.context, value)
  }

  /**
   * Finds the countdown in QuickJS's memory. At the first interruption it has just been reset, so its value is known.
   */
  private interrupt(): 1 {
    if (this.countdown) return 1
    const fields = new Int32Array(this.machine.memory.buffer, this.context, 256)
    const index = fields.indexOf(INTERRUPT_PERIOD)
    if (index < 0) throw new Error('This build of QuickJS cannot be interrupted')
    this.countdown = fields.subarray(index, index + 1)
    return 1
  }

  /** Reads a call as the guest's kernel lays it out. */
  private answer(count: number, values: JSValueConstPointer): Value {
    const { ffi } = this.machine
    const args: unknown[] = []
    let size = 0
    let kinds = this.numberOf(ffi.QTS_ArgvGetJSValueConstPointer(values, 1))
    for (let index = 2; index < count && kinds > 0; index++, kinds >>= 2) {
      const [kind, value] = [kinds & 3, ffi.QTS_ArgvGetJSValueConstPointer(values, index)]
      const text = kind > 1 ? this.textOf(value) : ''
      size += text.length
      if (kind === 3) args.push((text && JSON.parse(text)) ?? undefined)
      else args.push(kind === 2 ? text : kind === 1 ? this.numberOf(value) : undefined)
    }
    const reply = this.hooks.answer(this.textOf(ffi.QTS_ArgvGetJSValueConstPointer(values, 0)), args, size)
    return reply === undefined ? NOTHING : this.newValue(reply)
  }

  private textOf(value: JSValueConstPointer): string {
    const { ffi, module, memory } = this.machine
    const start = ffi.QTS_GetString(this.context, value)
    if (!start) return ''
    // Names are short and plain, and reading them by hand is much quicker than a decoder.
    let text = ''
    let at: number = start
    while (at < start + 24 && memory[at]! > 0 && memory[at]! < 0x80)
      text += String.fromCharCode(memory[at++]!)
    if (memory[at] !== 0) text = module.UTF8ToString(start)
    ffi.QTS_FreeCString(this.context, start)
    return text
  }

  private withText(text: string, use: (pointer: OwnedHeapCharPointer, length: number) => Value): Value {
    const { module } = this.machine
    const length = module.lengthBytesUTF8(text)
    const pointer = module._malloc(length + 1) as OwnedHeapCharPointer
    if (!pointer) throw new Error('Out of memory')
    module.stringToUTF8(text, pointer, length + 1)
    const value = use(pointer, length)
    module._free(pointer)
    return value
  }

  private outcome(result: Value): Value {
    const thrown = this.machine.ffi.QTS_ResolveException(this.context, result)
    if (!thrown) return result
    this.free(result)
    return thrown
  }
}
