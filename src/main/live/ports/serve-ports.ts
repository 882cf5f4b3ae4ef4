import type { MessagePort } from 'node:worker_threads'
import { startLookout } from '../lookout/lookout-thread'
import { askForTimeliness } from '../scheduling/ask'
import { Doorbell } from '../time/doorbell'
import { Heartbeat } from '../watchdog'
import { PortWatcher, type PortReport } from './port-watcher'
import type { PortChoice } from './system'
import type { InputWishes } from './wishes'

const BEAT_MS = 1000

export type ToPortsThread =
  /** Nothing is opened before the first of these. */
  { readonly type: 'listen'; readonly wishes: InputWishes } | { readonly type: 'reconnect' }

export type FromPortsThread =
  | {
      readonly type: 'midi'
      readonly port: string
      readonly bytes: number[]
      readonly time: number
    }
  | { readonly type: 'ports'; readonly report: PortReport }
  | { readonly type: 'outputCut'; readonly name: string }
  | { readonly type: 'problem'; readonly text: string }

/** One engine's use of the thread. */
export interface PortsOrder {
  readonly link: MessagePort
  /** Any message on it closes the inputs, after which it is closed in turn. */
  readonly control: MessagePort
  readonly doorbell: SharedArrayBuffer
  readonly heartbeat: SharedArrayBuffer
  readonly choice: PortChoice
}

/**
 * The thread that scans for ports and listens to them. It is separate so that a scan never delays the engine, and the
 * engine never delays the time stamp of an input.
 */
export function servePorts(parent: MessagePort): void {
  askForTimeliness('prompt')
  // The thread must not end: see `PortsThread`.
  process.on('uncaughtException', (error) => console.error(error))
  parent.on('message', serve)
}

function serve({ link, control, choice, ...memory }: PortsOrder): void {
  const doorbell = new Doorbell(memory.doorbell)
  const heartbeat = new Heartbeat(memory.heartbeat)
  const beating = setInterval(() => heartbeat.beat(), BEAT_MS)
  const lookout = startLookout('eventLoop')
  let watcher: PortWatcher | undefined
  const post = (message: FromPortsThread): void => {
    link.postMessage(message)
    doorbell.ring()
  }
  function onMidi(port: string, bytes: number[], time: number): void {
    lookout?.expectIn(0)
    link.postMessage({ type: 'midi', port, bytes, time } satisfies FromPortsThread)
    doorbell.ring()
  }
  link.on('message', (message: ToPortsThread) => {
    if (message.type === 'reconnect') return watcher?.reconnect()
    if (watcher) return watcher.follow(message.wishes)
    watcher = new PortWatcher(
      choice,
      {
        onMidi,
        onPorts: (report) => post({ type: 'ports', report }),
        onOutputCut: (name) => post({ type: 'outputCut', name }),
        onProblem: (text) => post({ type: 'problem', text }),
      },
      message.wishes,
    )
  })
  control.once('message', () => {
    clearInterval(beating)
    lookout?.dismiss()
    link.removeAllListeners('message').close()
    try {
      watcher?.close()
    } finally {
      control.close()
    }
  })
}
