import { Worker } from 'node:worker_threads'
import { messageOf } from '../../core/util/user-error'
import { MidiThreads } from './midi-threads'
import { unpackUpdate, type PackedUpdate } from './packed-update'
import type {
  EngineThreadData,
  FromEngineThread,
  LiveOptions,
  ToSupervisor,
  ToEngineThread,
} from './protocol'
import { Doorbell } from './time/doorbell'
import { Heartbeat, settlesWithin, watchHeartbeat } from './watchdog'

// How long to wait for the thread to end: when asked to close, and after it has been terminated.
const CLOSE_MS = 5000
const EXIT_MS = 1500

export interface EngineThreadOptions extends LiveOptions {
  onMessage(message: FromEngineThread): void
  /** The thread died or hung, and its notes have been released. Make a new one to go on. Called at most once. */
  onFailure(reason: string): void
  /** The time of a `playFor` is up. */
  onFinished?(): void
  /** The thread's built script, for a caller that does not lie beside it. */
  readonly entry?: URL
  /** A script beside those of the MIDI threads, if `entry` is not. */
  readonly midiEntry?: URL
}

/**
 * Owns the worker that runs the live engine: starts it and its MIDI, watches its heartbeat, and has its notes released if
 * it dies or hangs.
 */
export class EngineThread {
  private readonly doorbell = new Doorbell()
  private readonly entry: URL
  private readonly worker: Worker
  private readonly exited: Promise<true>
  private readonly stopWatching: () => void
  private midi: MidiThreads | undefined
  private ending: Promise<void> | undefined

  constructor(private readonly options: EngineThreadOptions) {
    const { ports, silent, deferSetUp, noScripts } = options
    this.entry = options.entry ?? new URL(/* @vite-ignore */ './engine-thread.js', import.meta.url)
    const heartbeat = new Heartbeat()
    const workerData: EngineThreadData = {
      ports,
      silent,
      deferSetUp,
      noScripts,
      doorbell: this.doorbell.memory,
      heartbeat: heartbeat.memory,
    }
    this.worker = new Worker(this.entry, { name: 'engine', workerData })
    this.exited = new Promise((resolve) => this.worker.once('exit', () => resolve(true)))
    this.worker.on('message', (message) => this.receive(message))
    this.worker.on('error', (error) => this.fail(messageOf(error)))
    this.worker.on('exit', (code) => this.fail(`it ended with code ${code}`))
    this.stopWatching = watchHeartbeat(heartbeat, (seconds) =>
      this.fail(`it did not respond for ${seconds} seconds`),
    )
    if (!deferSetUp) this.startMidi()
  }

  post(message: ToEngineThread): void {
    if (message.type === 'setUp') this.startMidi()
    this.worker.postMessage(message)
    this.doorbell.ring()
  }

  /** Resolves when every note is released and the ports are closed. The last update comes before that. */
  close(): Promise<void> {
    this.post({ type: 'close' })
    return (this.ending ??= this.end(CLOSE_MS))
  }

  private startMidi(): void {
    if (this.midi || this.ending) return
    const { ports = {}, midiEntry = this.entry } = this.options
    this.midi = new MidiThreads(midiEntry, ports, this.doorbell, (news, transfer) => {
      this.worker.postMessage({ type: 'midiThread', news } satisfies ToEngineThread, transfer)
      this.doorbell.ring()
    })
  }

  private receive(message: FromEngineThread | ToSupervisor | PackedUpdate): void {
    if (message.type === 'finished') this.options.onFinished?.()
    else if (message.type === 'packedUpdate')
      this.options.onMessage({ type: 'update', update: unpackUpdate(message) })
    else this.options.onMessage(message)
  }

  private fail(reason: string): void {
    this.ending ??= this.end(0).then(() => this.options.onFailure(reason))
  }

  private async end(patienceMs: number): Promise<void> {
    this.stopWatching()
    if (!(await settlesWithin(this.exited, patienceMs))) void this.worker.terminate()
    await Promise.all([this.midi?.close(), settlesWithin(this.exited, EXIT_MS)])
    this.worker.removeAllListeners('message').unref()
  }
}
