import { parentPort, Worker, type WorkerOptions } from 'node:worker_threads'
import { Signal } from '../../core/util/signal'
import { messageOf, UserError } from '../../core/util/user-error'
import { Supervisor, type Supervised } from './supervisor'
import { Watchdog } from './watchdog'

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

/** A thread whose functions can be called from here. It starts on the first call. */
export class ServiceThread<Functions extends Service> {
  readonly warnings = new Signal<[text: string]>()
  /** A new thread has taken the place of one that failed, and has none of its state. */
  readonly restarted = new Signal()

  private readonly supervisor: Supervisor<Supervised & { readonly worker: Worker }>
  private readonly waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>()
  private callsMade = 0

  constructor(name: string, entry: URL, options: WorkerOptions) {
    this.supervisor = new Supervisor({
      name,
      start: (fail) => {
        const worker = new Worker(entry, options).on('message', (message: Reply) => this.receive(message))
        new Watchdog(worker, fail)
        return { worker, close: () => {} }
      },
      onFailure: ({ reason }) => {
        for (const { reject } of this.waiting.values())
          reject(new UserError(`The work was cut short (${reason}).`))
        this.waiting.clear()
      },
      onRestart: () => this.restarted.emit(),
    })
  }

  get running(): boolean {
    return this.supervisor.child !== undefined
  }

  /** Starts the thread ahead of its first call. */
  prepare(): void {
    this.supervisor.start()
  }

  call<Name extends keyof Functions & string>(
    name: Name,
    ...args: Parameters<Functions[Name]>
  ): Promise<Awaited<ReturnType<Functions[Name]>>> {
    const { worker } = this.supervisor.start()
    const id = ++this.callsMade
    return new Promise((resolve, reject) => {
      worker.postMessage({ id, name, args } satisfies Call)
      this.waiting.set(id, { resolve, reject })
    })
  }

  private receive(message: Reply): void {
    if ('warning' in message) return this.warnings.emit(message.warning)
    const caller = this.waiting.get(message.id)
    this.waiting.delete(message.id)
    if ('error' in message) caller?.reject(new UserError(message.error))
    else caller?.resolve(message.result)
  }
}
