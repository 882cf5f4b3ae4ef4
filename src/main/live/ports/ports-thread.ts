import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads'
import { Doorbell } from '../time/doorbell'
import { askForRealTime, kernelThreadId, PRIORITY } from '../time/priority'
import { PortWatcher, type PortReport } from './port-watcher'
import type { PortChoice } from './system'

type ToPortsThread =
  { readonly type: 'ignore'; readonly inputs: readonly string[] } | { readonly type: 'reconnect' | 'close' }

export type FromPortsThread =
  | { readonly type: 'midi'; readonly port: string; readonly bytes: number[]; readonly time: number }
  | { readonly type: 'ports'; readonly report: PortReport }
  | { readonly type: 'outputCut'; readonly name: string }
  | { readonly type: 'problem'; readonly text: string }

export interface PortsThreadData {
  readonly link: MessagePort
  readonly doorbell: SharedArrayBuffer
  readonly choice: PortChoice
  readonly engineThreadId: string | undefined
}

/**
 * Owns the thread that scans for ports and listens to them. It is separate so that a scan never delays the engine, and
 * the engine never delays the time stamp of an input.
 */
export class PortsThread {
  private readonly link: MessagePort
  private readonly exited: Promise<unknown>

  constructor(choice: PortChoice, doorbell: Doorbell) {
    const { port1, port2 } = new MessageChannel()
    const workerData: PortsThreadData = {
      link: port2,
      doorbell: doorbell.memory,
      choice,
      engineThreadId: kernelThreadId(),
    }
    const entry = new URL(/* @vite-ignore */ './ports-thread.js', import.meta.url)
    // It has no error listener on purpose: an error there ends the engine's thread too, and both are started again.
    const worker = new Worker(entry, { workerData, transferList: [port2] })
    this.link = port1
    this.exited = new Promise((resolve) => worker.once('exit', resolve))
  }

  post(message: ToPortsThread): void {
    this.link.postMessage(message)
  }

  receive(): FromPortsThread | undefined {
    return receiveMessageOnPort(this.link)?.message
  }

  async close(): Promise<void> {
    this.post({ type: 'close' })
    await this.exited
  }
}

/** The other side of `PortsThread`. */
export function servePorts({ link, doorbell: memory, choice, engineThreadId }: PortsThreadData): void {
  askForRealTime(engineThreadId, PRIORITY.engine)
  askForRealTime(kernelThreadId(), PRIORITY.ports)
  const doorbell = new Doorbell(memory)
  const post = (message: FromPortsThread): void => {
    link.postMessage(message)
    doorbell.ring()
  }
  const watcher = new PortWatcher(choice, {
    onMidi: (port, bytes, time) => post({ type: 'midi', port, bytes, time }),
    onPorts: (report) => post({ type: 'ports', report }),
    onOutputCut: (name) => post({ type: 'outputCut', name }),
    onProblem: (text) => post({ type: 'problem', text }),
  })
  link.on('message', (message: ToPortsThread) => {
    if (message.type === 'ignore') return watcher.ignore(message.inputs)
    if (message.type === 'reconnect') return watcher.reconnect()
    watcher.close()
    link.close()
  })
}
