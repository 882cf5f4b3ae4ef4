import type { QuickJSContext, QuickJSHandle } from 'quickjs-emscripten-core'
import { LIMITS } from '../../util/limits'
import { GUEST_SOURCE } from '../guest/bundle'
import { SCRIPT_FILE, type GuestCall } from '../guest/protocol'
import { Budget } from './budget'
import { loadMachine, type Machine } from './machine'

export interface SandboxHost {
  /** Answers a call from the script. Both are JSON. */
  answer(request: string): string | number | undefined
  /** For `Date.now()`. */
  milliseconds(): number
}

/** Why the script is being interrupted, and where it was. */
export interface Halt {
  readonly reason: string
  line: number | null
}

const TOO_LONG = 'This ran for too long without a wait. A loop needs an await clock.sync() or clock.sleep()'
const OUT_OF_MEMORY = `The script has used up its ${LIMITS.scriptMemoryBytes / 2 ** 20} MB of memory`
const TOO_DEEP = 'The script’s data or calls are nested too deeply'
/** Small enough that QuickJS notices an endless recursion before the thread's own stack overflows. */
const STACK_BYTES = 160 * 1024
/** More than QuickJS and the API take up. */
const SNAPSHOT_BYTES = 6.5 * 1024 * 1024
/** QuickJS's `JS_INTERRUPT_COUNTER_INIT`, and its flag that allows `await` outside functions. */
const INTERRUPT_PERIOD = 10_000
const ALLOW_AWAIT = 1 << 7
/** What the host's side of a call costs. */
const STEPS_PER_CROSSING = 150

/** QuickJS with the API installed. It can be interrupted anywhere, and put back to its first state at once. */
export class Sandbox {
  readonly budget = new Budget()
  /** While this is set, whatever the script tries to run is interrupted. */
  halt: Halt | null = null
  /** Why the interpreter was abandoned in mid-step. Nothing runs until `reset`. */
  wrecked: string | null = null

  private host: SandboxHost | null = null
  private machine!: Machine
  private guest!: QuickJSHandle
  private interruptCounter!: Int32Array
  private snapshot!: { readonly memory: Uint8Array; readonly stackPointer: number }
  private isLookingAround = false

  static async load(): Promise<Sandbox> {
    const sandbox = new Sandbox()
    sandbox.install(
      await loadMachine({
        pulse: () => sandbox.pulse(),
        outOfMemory: () => sandbox.interrupt(OUT_OF_MEMORY),
        returning: () => {
          if (sandbox.wrecked) throw new Error(sandbox.wrecked)
        },
      }),
    )
    return sandbox
  }

  /** Forgets the last script, however it ended. */
  reset(host: SandboxHost): void {
    this.machine.memory.set(this.snapshot.memory)
    this.machine.stackPointer.value = this.snapshot.stackPointer
    this.host = host
    this.halt = this.wrecked = null
  }

  call(...message: GuestCall): void {
    this.budget.steps += STEPS_PER_CROSSING
    this.guarded(() => this.ask(message))
  }

  /** The guest reports the outcome. */
  evaluate(code: string): void {
    this.guarded(() => {
      const result = this.context.evalCode(code, SCRIPT_FILE, ALLOW_AWAIT)
      this.ask(['follow'], result.error ?? result.value)
      result.dispose()
    })
  }

  runPromiseJobs(): void {
    const { runtime } = this.context
    this.guarded(() => {
      while (runtime.hasPendingJob()) runtime.executePendingJobs().dispose()
    })
  }

  interrupt(reason: string): void {
    this.halt ??= { reason, line: null }
    this.interruptCounter[0] = 0
  }

  /** Lets the script run again after a halt, unless it has no memory left to run in. */
  resume(): void {
    const wasFull = this.halt?.reason === OUT_OF_MEMORY
    this.halt = null
    if (!wasFull) return
    this.call('probeMemory')
    if (this.halt) this.wrecked ??= OUT_OF_MEMORY
  }

  private get context(): QuickJSContext {
    return this.machine.context
  }

  private install(machine: Machine): void {
    this.machine = machine
    const { context, memory, stackPointer } = machine
    // QuickJS counts down to its next check. Knowing where, the host can make that check come at once.
    context.runtime.setInterruptHandler(() => {
      const fields = new Int32Array(memory.buffer, context['ctx'].value, 256)
      const index = fields.indexOf(INTERRUPT_PERIOD)
      if (index >= 0) this.interruptCounter = fields.subarray(index, index + 1)
      return true
    })
    context.evalCode('for (;;);').dispose()
    if (!this.interruptCounter) throw new Error('This build of QuickJS cannot be interrupted')
    context.runtime.setInterruptHandler(() => this.shouldInterrupt())
    context.runtime.setMaxStackSize(STACK_BYTES)

    const bridge = context.newFunction('host', (request) => this.answer(request))
    const start = context.unwrapResult(context.evalCode(GUEST_SOURCE, 'knobloop', { type: 'global' }))
    this.guest = context.unwrapResult(context.callFunction(start, context.undefined, bridge))
    this.snapshot = { memory: memory.slice(0, SNAPSHOT_BYTES), stackPointer: stackPointer.value }
  }

  private answer(request: QuickJSHandle): QuickJSHandle | undefined {
    if (this.halt) return undefined
    const text = this.context.getString(request)
    this.budget.steps += STEPS_PER_CROSSING + text.length
    const reply = this.host?.answer(text)
    if (reply === undefined || this.wrecked) return undefined
    return typeof reply === 'number' ? this.context.newNumber(reply) : this.context.newString(reply)
  }

  /** Returns the guest's answer, if that is a number. */
  private ask(message: GuestCall, value = this.context.undefined): number | null {
    const { context } = this
    const text = context.newString(JSON.stringify(message))
    const result = context.callFunction(this.guest, context.undefined, text, value)
    const answer = this.isLookingAround && !result.error ? context.getNumber(result.value) : 0
    result.dispose()
    text.dispose()
    return answer || null
  }

  private guarded(action: () => void): void {
    if (this.wrecked) return
    try {
      action()
    } catch (error) {
      this.wrecked ??= this.halt?.reason ?? (error instanceof RangeError ? TOO_DEEP : String(error))
    }
  }

  private pulse(): number {
    if (!this.host) return 0
    this.budget.pulse()
    if (this.budget.spent && !this.isLookingAround) this.interrupt(TOO_LONG)
    if (this.budget.hopeless) this.wrecked ??= this.halt?.reason ?? TOO_LONG
    return this.host.milliseconds()
  }

  private shouldInterrupt(): boolean {
    const { halt } = this
    if (!halt || this.isLookingAround) return false
    if (halt.line === null) {
      this.isLookingAround = true
      this.guarded(() => (halt.line = this.ask(['line']) ?? 0))
      this.isLookingAround = false
    }
    this.interruptCounter[0] = 0
    return true
  }
}
