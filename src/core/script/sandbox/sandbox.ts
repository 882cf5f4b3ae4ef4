import { LIMITS } from '../../util/limits'
import { messageOf } from '../../util/user-error'
import { GUEST_SOURCE } from '../guest/bundle'
import { GUEST_CALLS, SCRIPT_FILE, type GuestCall } from '../guest/protocol'
import { Budget } from './budget'
import { Interpreter, type Value } from './interpreter'
import { loadMachine, type Machine } from './machine'

export interface SandboxHost {
  /** Answers a call from the script, with a number or with JSON. */
  answer(name: string, args: unknown[]): string | number | undefined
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
/** More than QuickJS and the API take up. */
const SNAPSHOT_BYTES = 6.5 * 1024 * 1024
/** What the host's side of a call costs. */
const STEPS_PER_CROSSING = 250

/** Sandboxes that are no longer in use. Resetting one is much quicker than loading another. */
const spares: Sandbox[] = []

/** QuickJS with the API installed. It can be interrupted anywhere, and put back to its first state at once. */
export class Sandbox {
  readonly budget = new Budget()
  /** While this is set, whatever the script tries to run is interrupted. */
  halt: Halt | null = null
  /** Why the interpreter was abandoned in mid-step. Nothing runs until `reset`. */
  wrecked: string | null = null

  private host: SandboxHost | null = null
  private machine!: Machine
  private interpreter!: Interpreter
  private handlers!: Map<string, Value>
  private snapshot!: { readonly memory: Uint8Array; readonly globals: readonly number[] }
  private isLookingAround = false

  static async load(): Promise<Sandbox> {
    const reused = spares.pop()
    if (reused) return reused
    const sandbox = new Sandbox()
    sandbox.install(
      await loadMachine({
        checkpoint: () => sandbox.checkpoint(),
        outOfMemory: () => sandbox.interrupt(OUT_OF_MEMORY),
      }),
    )
    return sandbox
  }

  dispose(): void {
    this.host = null
    spares.push(this)
  }

  /** Forgets the last script, however it ended. */
  reset(host: SandboxHost): void {
    this.machine.memory.set(this.snapshot.memory)
    this.machine.globals.forEach((global, index) => (global.value = this.snapshot.globals[index]!))
    this.host = host
    this.halt = this.wrecked = null
  }

  call(...message: GuestCall): void {
    this.budget.steps += STEPS_PER_CROSSING
    this.guarded(() => this.callGuest(message))
  }

  /** Returns nothing: the code inside the sandbox reports success or failure through a call to the host. */
  evaluate(code: string): void {
    this.guarded(() => {
      const outcome = this.interpreter.evaluate(code, SCRIPT_FILE, true)
      this.interpreter.free(this.interpreter.call(this.handlers.get('follow')!, outcome))
    })
  }

  runPromiseJobs(): void {
    this.guarded(() => this.interpreter.runJobs())
  }

  interrupt(reason: string): void {
    this.halt ??= { reason, line: null }
    this.interpreter.checkSoon()
  }

  /** Lets the script run again after a halt, unless it has no memory left to run in. */
  resume(): void {
    const wasFull = this.halt?.reason === OUT_OF_MEMORY
    this.halt = null
    if (!wasFull) return
    this.call('probeMemory')
    if (this.halt) this.wrecked ??= OUT_OF_MEMORY
  }

  private install(machine: Machine): void {
    this.machine = machine
    const interpreter = (this.interpreter = new Interpreter(machine, {
      answer: (name, args, size) => this.answer(name, args, size),
      shouldInterrupt: () => this.shouldInterrupt(),
    }))
    const start = interpreter.evaluate(GUEST_SOURCE, 'knobloop', false)
    const handlerNamed = interpreter.call(start, interpreter.newBridge())
    this.handlers = new Map(
      GUEST_CALLS.map((name) => [name, interpreter.call(handlerNamed, interpreter.newValue(name))]),
    )
    this.snapshot = {
      memory: machine.memory.slice(0, SNAPSHOT_BYTES),
      globals: machine.globals.map(({ value }) => value),
    }
  }

  private answer(name: string, args: unknown[], size: number): string | number | undefined {
    if (this.halt) return undefined
    this.budget.charge(STEPS_PER_CROSSING + size)
    const reply = this.host?.answer(name, args)
    // A task that this call started was abandoned, and so its caller must be.
    if (this.wrecked) throw new Error(this.wrecked)
    return reply
  }

  /** Returns the guest's answer if that is a number, and NaN if not. */
  private callGuest([name, ...args]: GuestCall): number {
    const { interpreter } = this
    const [first] = args
    const argument = args.length === 1 && typeof first === 'number' ? first : JSON.stringify(args)
    const result = interpreter.call(this.handlers.get(name)!, interpreter.newValue(argument))
    const answer = name === 'line' ? interpreter.numberOf(result) : NaN
    interpreter.free(result)
    return answer
  }

  private guarded(action: () => void): void {
    if (this.wrecked) return
    try {
      action()
    } catch (error) {
      this.wrecked ??= this.halt?.reason ?? (error instanceof RangeError ? TOO_DEEP : messageOf(error))
    }
  }

  private checkpoint(): number {
    if (!this.host) return 0
    this.budget.checkpoint()
    if (this.budget.spent && !this.isLookingAround) this.interrupt(TOO_LONG)
    if (this.budget.hopeless) throw new Error(TOO_LONG)
    return this.host.milliseconds()
  }

  private shouldInterrupt(): boolean {
    const { halt } = this
    if (!halt || this.isLookingAround) return false
    if (halt.line === null) {
      this.isLookingAround = true
      this.guarded(() => (halt.line = this.callGuest(['line']) || 0))
      this.isLookingAround = false
    }
    if (this.wrecked) throw new Error(this.wrecked)
    this.interpreter.checkSoon()
    return true
  }
}
