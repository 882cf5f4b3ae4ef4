import { parentPort, Worker, type WorkerOptions } from 'node:worker_threads'
import { Signal } from '../../core/util/signal'
import { messageOf, UserError } from '../../core/util/user-error'

type Service = Record<string, (...args: never[]) => unknown>

interface Call {
  readonly id: number
  readonly name: string
  readonly args: unknown[]
}

type Reply = { id: number; result: unknown } | { id: number; error: string } | { warning: string }

/** In a thread: answers the calls of its `ServiceThread`. They begin in the order they were made. */
export function serve(service: Service): void {
  parentPort!.on('message', async ({ id, name, args }: Call) => {
    try {
      reply({ id, result: await service[name]!(...(args as never[])) })
    } catch (error) {
      reply({ id, error: messageOf(error) })
    }
  })
}

/** In a thread: tells of trouble that belongs to no call. */
export function warn(warning: string): void {
  reply({ warning })
}

function reply(message: Reply): void {
  parentPort!.postMessage(message)
}

/** A thread whose functions can be called from here. It starts on the first call, and again after it has died. */
export class ServiceThread<Functions extends Service> {
  readonly warnings = new Signal<[text: string]>()

  private worker: Worker | null = null
  private readonly waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>()
  private callsMade = 0

  constructor(
    private readonly entry: URL,
    private readonly options: WorkerOptions,
  ) {}

  get running(): boolean {
    return this.worker !== null
  }

  /** Starts the thread ahead of its first call. */
  prepare(): void {
    if (!this.worker) this.start()
  }

  call<Name extends keyof Functions & string>(
    name: Name,
    ...args: Parameters<Functions[Name]>
  ): Promise<Awaited<ReturnType<Functions[Name]>>> {
    const worker = this.worker ?? this.start()
    const id = ++this.callsMade
    return new Promise((resolve, reject) => {
      worker.postMessage({ id, name, args } satisfies Call)
      this.waiting.set(id, { resolve, reject })
    })
  }

  private start(): Worker {
    const worker = new Worker(this.entry, this.options)
    let cause = 'The work was cut short. Try again.'
    worker.on('message', (message: Reply) => this.receive(message))
    worker.on('error', (error: NodeJS.ErrnoException) => {
      const outOfMemory = error.code === 'ERR_WORKER_OUT_OF_MEMORY'
      cause = outOfMemory ? 'The file needs more memory than Knobloop allows for one file.' : error.message
    })
    worker.on('exit', () => {
      this.worker = null
      for (const { reject } of this.waiting.values()) reject(new UserError(cause))
      this.waiting.clear()
    })
    this.worker = worker
    return worker
  }

  private receive(message: Reply): void {
    if ('warning' in message) return this.warnings.emit(message.warning)
    const caller = this.waiting.get(message.id)
    this.waiting.delete(message.id)
    if ('error' in message) caller?.reject(new UserError(message.error))
    else caller?.resolve(message.result)
  }
}
