import type { MessagePort } from 'node:worker_threads'
import { requestPriority } from '../../system/priority/priority'
import { Wakeup } from '../../threads/wakeup'
import { Heartbeat } from '../../threads/watchdog'
import { PortWatcher, type InputsInUse, type PortReport } from './port-watcher'
import type { PortChoice } from './system'

const BEAT_MS = 1000

export type ToPortsThread =
  /** Nothing is opened before the first of these. */
  { readonly type: 'listen'; readonly inUse: InputsInUse } | { readonly type: 'reconnect' }

export type FromPortsThread =
  | { readonly type: 'midi'; readonly port: string; readonly bytes: number[]; readonly time: number }
  | { readonly type: 'ports'; readonly report: PortReport }
  | { readonly type: 'outputCut'; readonly name: string }
  | { readonly type: 'problem'; readonly text: string }

/** The way to one engine. */
export interface PortsClient {
  readonly messages: MessagePort
  /** Any message on it closes the inputs, after which it is closed in turn. */
  readonly control: MessagePort
  readonly wakeup: SharedArrayBuffer
  readonly heartbeat: SharedArrayBuffer
  readonly choice: PortChoice
}

/**
 * The thread that scans for ports and listens to them. It is separate so that a scan never delays the engine, and the
 * engine never delays the time stamp of an input.
 */
export function servePorts(parent: MessagePort): void {
  requestPriority('prompt')
  // The thread must not end: see `PortsThread`.
  process.on('uncaughtException', (error) => console.error(error))
  parent.on('message', serve)
}

function serve({ messages, control, choice, ...memory }: PortsClient): void {
  const wakeup = new Wakeup(memory.wakeup)
  const heartbeat = new Heartbeat(memory.heartbeat)
  const beating = setInterval(() => heartbeat.beat(), BEAT_MS)
  let watcher: PortWatcher | undefined
  const post = (message: FromPortsThread): void => {
    messages.postMessage(message)
    wakeup.notify()
  }
  messages.on('message', (message: ToPortsThread) => {
    if (message.type === 'reconnect') return watcher?.reconnect()
    if (watcher) return watcher.follow(message.inUse)
    watcher = new PortWatcher(
      choice,
      {
        onMidi: (port, bytes, time) => post({ type: 'midi', port, bytes, time }),
        onPorts: (report) => post({ type: 'ports', report }),
        onOutputCut: (name) => post({ type: 'outputCut', name }),
        onProblem: (text) => post({ type: 'problem', text }),
      },
      message.inUse,
    )
  })
  control.once('message', () => {
    clearInterval(beating)
    messages.removeAllListeners('message').close()
    try {
      watcher?.close()
    } finally {
      control.close()
    }
  })
}
