import { Worker, type MessagePort } from 'node:worker_threads'
import { failureReported, Supervisor } from '../threads/supervisor'
import { Wakeup } from '../threads/wakeup'
import { Heartbeat, settlesWithin, Watchdog } from '../threads/watchdog'
import type {
  EngineThreadData,
  FromEngineThread,
  LiveOptions,
  MidiThreadChange,
  ToEngineThread,
} from './engine/protocol'
import { PortsThread } from './ports/ports-thread'
import { SenderThread } from './sender/sender-thread'

// How long to wait for the thread to end: when told to close, and after it has been terminated.
const CLOSE_MS = 5000
const EXIT_MS = 1500

export interface EngineThreadOptions extends LiveOptions {
  onMessage(message: FromEngineThread): void
  /** The thread died or hung. `close` releases its notes. Called at most once. */
  onFailure(reason: string): void
  /** The folder of the threads' built scripts, for a caller that does not lie in it. */
  readonly folder?: URL
}

/** Owns the worker that runs the live engine, and its two MIDI threads, which are replaced while the engine plays on. */
export class EngineThread {
  private readonly wakeup = new Wakeup()
  private readonly worker: Worker
  private readonly watchdog: Watchdog
  /** By port. Each sender inherits those of the one before. */
  private readonly ledgers = new Map<string, SharedArrayBuffer>()
  private closing: Promise<void> | undefined

  private readonly sender = new Supervisor({
    name: 'MIDI output',
    start: (fail) => {
      const thread = new SenderThread(this.script('sender-thread'), this.wakeup, this.ledgers, fail)
      this.announce({ type: 'sender', connection: thread.connection }, thread.connection.messages)
      return thread
    },
    onFailure: ({ reason }) => this.announce({ type: 'failed', thread: 'sender', reason }),
  })

  private readonly ports = new Supervisor({
    name: 'MIDI input',
    start: (fail) => {
      const thread = new PortsThread(this.script('ports-thread'), this.options.ports ?? {}, this.wakeup, fail)
      this.announce({ type: 'ports', messages: thread.messages }, thread.messages)
      return thread
    },
    onFailure: ({ reason }) => this.announce({ type: 'failed', thread: 'ports', reason }),
  })

  constructor(private readonly options: EngineThreadOptions) {
    const { ports, silent, deferSetUp, noScripts } = options
    const heartbeat = new Heartbeat()
    const workerData: EngineThreadData = {
      ports,
      silent,
      deferSetUp,
      noScripts,
      wakeup: this.wakeup.memory,
      heartbeat: heartbeat.memory,
    }
    this.worker = new Worker(this.script('engine-thread'), { name: 'engine', workerData })
    this.worker.on('message', (message: FromEngineThread) =>
      message.type === 'log' ? failureReported.emit(message.line) : options.onMessage(message),
    )
    this.watchdog = new Watchdog(this.worker, options.onFailure, heartbeat)
    if (!deferSetUp) this.startMidi()
  }

  post(message: ToEngineThread, transfer?: MessagePort): void {
    if (message.type === 'setUp' && !this.closing) this.startMidi()
    this.worker.postMessage(message, transfer ? [transfer] : [])
    this.wakeup.notify()
  }

  /** Resolves when every note is released and the ports are closed. The last update comes before that. */
  close(): Promise<void> {
    return (this.closing ??= this.end())
  }

  private script(name: string): URL {
    return new URL(/* @vite-ignore */ `./${name}.js`, this.options.folder ?? import.meta.url)
  }

  private startMidi(): void {
    this.sender.start()
    this.ports.start()
  }

  private announce(change: MidiThreadChange, transfer?: MessagePort): void {
    this.post({ type: 'midiThread', change }, transfer)
  }

  private async end(): Promise<void> {
    this.post({ type: 'close' })
    if (!(await this.watchdog.endsWithin(CLOSE_MS))) void this.worker.terminate()
    await Promise.all([this.sender.close(), this.ports.close(), settlesWithin(this.watchdog.exited, EXIT_MS)])
    this.worker.removeAllListeners('message').unref()
  }
}
