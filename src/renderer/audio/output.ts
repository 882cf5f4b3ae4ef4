import { messageOf } from '../../core/util/user-error'
import { AUDIO_PORT_MESSAGE } from '../../preload/api'
import processorUrl from '../worklet/processor.ts?worker&url'
import {
  PROCESSOR_NAME,
  type FromWorklet,
  type ProcessorOptions,
  type ToWorklet,
  type WorkletReport,
} from '../worklet/protocol'

export interface OutputChoice {
  /** Empty for the system's default. */
  readonly sinkId: string
  readonly latencyHint: number | 'interactive'
}

interface OutputListener {
  /** Only while the device takes sound. */
  onReport(report: WorkletReport, context: AudioContext): void
  /** The output has closed itself. */
  onFailure(cause: string): void
}

const POLL_MS = 33
/** Counted in polls, not seconds, so that a busy window or a computer that slept is not taken for a dead device. */
const PATIENCE = { starting: 450, running: 90 }

/** One audio device, with the worklet on it and the engine's events flowing in. */
export class AudioOutput {
  private readonly closing = new AbortController()
  private readonly timer = setInterval(() => this.poll(), POLL_MS)
  private context: AudioContext | undefined
  private node: AudioWorkletNode | undefined
  private renderedSeconds = 0
  private idlePolls = 0

  constructor(
    readonly choice: OutputChoice,
    private readonly listener: OutputListener,
  ) {
    this.open().catch((error) => this.fail(messageOf(error)))
  }

  close(): void {
    this.closing.abort()
    clearInterval(this.timer)
    // It only refuses when it is closed already.
    this.context?.close().catch(() => {})
  }

  private async open(): Promise<void> {
    const { signal } = this.closing
    const context = (this.context = new AudioContext(this.choice))
    context.addEventListener('error', () => this.fail('the device reported an error'), { signal })
    await context.audioWorklet.addModule(processorUrl)
    signal.throwIfAborted()
    const node = (this.node = new AudioWorkletNode(context, PROCESSOR_NAME, {
      numberOfInputs: 0,
      outputChannelCount: [2],
      processorOptions: { bufferSeconds: context.baseLatency } satisfies ProcessorOptions,
    }))
    node.addEventListener('processorerror', (event) => this.fail(event.message), { signal })
    node.port.addEventListener('message', ({ data }) => this.receive(data, context), { signal })
    node.port.start()
    node.connect(context.destination)
    window.addEventListener('message', (event) => this.takePort(event), { signal })
  }

  private takePort({ source, data, ports: [port] }: MessageEvent): void {
    if (source === window && data === AUDIO_PORT_MESSAGE && port) this.post({ type: 'connect', port }, [port])
  }

  private receive(message: FromWorklet, context: AudioContext): void {
    if (message.type === 'failure') return this.fail(message.text)
    if (message.renderedSeconds === this.renderedSeconds) return
    // Not before the device runs: the first packet holds the notes that are down, and it must not go stale.
    if (this.renderedSeconds === 0) window.knobloop.requestAudioPort()
    this.renderedSeconds = message.renderedSeconds
    this.idlePolls = 0
    this.listener.onReport(message, context)
  }

  private poll(): void {
    const patience = this.renderedSeconds > 0 ? PATIENCE.running : PATIENCE.starting
    if (++this.idlePolls > patience) this.fail('the device does not respond')
    else this.post({ type: 'poll' })
  }

  private post(message: ToWorklet, transfer: Transferable[] = []): void {
    this.node?.port.postMessage(message, transfer)
  }

  private fail(cause: string): void {
    if (this.closing.signal.aborted) return
    this.close()
    this.listener.onFailure(cause)
  }
}
