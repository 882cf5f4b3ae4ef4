import type { MessagePort } from 'node:worker_threads'
import { Wakeup } from '../../threads/wakeup'
import { Heartbeat } from '../../threads/watchdog'
import { PortWatcher, type PortReport } from './port-watcher'
import type { PortDirection, PortChoice } from './system'

const BEAT_MS = 1000

export type FromWatcher =
  | { readonly type: 'ports'; readonly report: PortReport }
  | { readonly type: 'cut'; readonly direction: PortDirection; readonly name: string }
  | { readonly type: 'problem'; readonly text: string }

/** The way to one engine. */
export interface WatcherClient {
  /** Any message from the engine says that a port has been opened. */
  readonly messages: MessagePort
  /** Any message on it ends the scans, after which it is closed in turn. */
  readonly control: MessagePort
  readonly wakeup: SharedArrayBuffer
  readonly heartbeat: SharedArrayBuffer
  readonly choice: PortChoice
}

/** The thread that scans for ports. No MIDI passes through it, so a scan may take its time. */
export function serveWatcher(parent: MessagePort): void {
  // The thread must not end: see `WatcherThread`.
  process.on('uncaughtException', (error) => console.error(error))
  parent.on('message', serve)
}

function serve({ messages, control, choice, ...memory }: WatcherClient): void {
  const wakeup = new Wakeup(memory.wakeup)
  const heartbeat = new Heartbeat(memory.heartbeat)
  const beating = setInterval(() => heartbeat.beat(true), BEAT_MS)
  const post = (message: FromWatcher): void => {
    messages.postMessage(message)
    wakeup.notify()
  }
  const watcher = new PortWatcher(choice, {
    onPorts: (report) => post({ type: 'ports', report }),
    onCut: (direction, name) => post({ type: 'cut', direction, name }),
    onProblem: (text) => post({ type: 'problem', text }),
  })
  messages.on('message', () => watcher.checkConnections())
  control.once('message', () => {
    clearInterval(beating)
    messages.close()
    try {
      watcher.close()
    } finally {
      control.close()
    }
  })
}
