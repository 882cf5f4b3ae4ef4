import { Worker, type MessagePort } from 'node:worker_threads'
import { failureReported, Supervisor } from '../threads/supervisor'
import { Wakeup } from '../threads/wakeup'
import { Heartbeat, settlesWithin, Watchdog } from '../threads/watchdog'
import type {
  EngineThreadData,
  FromEngineThread,
  LiveOptions,
  MidiThreadChange,
  PortThreadId,
  ToEngineThread,
} from './engine/protocol'
import { PortThread } from './port-thread'
import { WatcherThread } from './ports/watcher-thread'
import { Ledger } from './sender/ledger'
import { TimingLog } from './sender/timing-log'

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

/** Owns the worker that runs the live engine, and its MIDI threads, which are replaced while the engine plays on. */
export class EngineThread {
  private readonly wakeup = new Wakeup()
  private readonly worker: Worker
  private readonly watchdog: Watchdog
  private readonly timingLog = TimingLog.beginIfWanted()
  private readonly portThreads: Supervisor<PortThread>[] = []
  private closing: Promise<void> | undefined

  private readonly watcher = new Supervisor({
    name: 'Listing the MIDI ports',
    start: (fail) => {
      const { ports = {} } = this.options
      const thread = new WatcherThread(this.script('watcher-thread'), ports, this.wakeup, fail)
      this.announce({ type: 'watcher', messages: thread.messages }, thread.messages)
      return thread
    },
    onFailure: ({ reason }) => this.announce({ type: 'watcherFailed', reason }),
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
    this.worker.on('message', (message: FromEngineThread) => {
      if (message.type === 'log') failureReported.emit(message.line)
      else if (message.type === 'startPortThread') this.startPortThread(message)
      else options.onMessage(message)
    })
    this.watchdog = new Watchdog(this.worker, options.onFailure, heartbeat)
    if (!deferSetUp) this.watcher.start()
  }

  post(message: ToEngineThread, transfer?: MessagePort): void {
    if (message.type === 'setUp' && !this.closing) this.watcher.start()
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

  private startPortThread({ direction, thread }: PortThreadId): void {
    if (this.closing) return
    const sender =
      direction === 'output' ? { ledger: new Ledger().memory, timingLog: this.timingLog } : undefined
    const entry = this.script(sender ? 'sender-thread' : 'listener-thread')
    const supervisor = new Supervisor({
      name: `A MIDI ${direction}`,
      start: (fail) => {
        const child = new PortThread(entry, this.wakeup, fail, sender)
        const { connection } = child
        this.announce({ type: 'port', direction, thread, connection }, connection.messages)
        return child
      },
      onFailure: ({ reason }) => this.announce({ type: 'portFailed', direction, thread, reason }),
    })
    this.portThreads.push(supervisor)
    supervisor.start()
  }

  private announce(change: MidiThreadChange, transfer?: MessagePort): void {
    this.post({ type: 'midiThread', change }, transfer)
  }

  private async end(): Promise<void> {
    this.post({ type: 'close' })
    if (!(await this.watchdog.endsWithin(CLOSE_MS))) void this.worker.terminate()
    const midiClosed = [this.watcher, ...this.portThreads].map((supervisor) => supervisor.close())
    await Promise.all([...midiClosed, settlesWithin(this.watchdog.exited, EXIT_MS)])
    this.worker.removeAllListeners('message').unref()
  }
}
