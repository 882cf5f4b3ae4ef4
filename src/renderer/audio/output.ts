import { buffersOf, type SampledSound } from '../../core/model/sound/sampled'
import type { SoundRequest } from '../../core/model/sound/sound-finder'
import { messageOf } from '../../core/util/user-error'
import { AUDIO_PORT_MESSAGE } from '../../preload/api'
import processorUrl from '../worklet/processor.ts?worker&url'
import {
  PROCESSOR_NAME,
  type FromWorklet,
  type InputOptions,
  type ProcessorOptions,
  type ToWorklet,
  type WorkletReport,
} from '../worklet/protocol'
import type { SoundSupply, SoundTaker } from './sound-supply'

export interface OutputChoice {
  /** Empty for the system's default. */
  readonly sinkId: string
  readonly latencyHint: number | 'interactive'
}

interface AudioOutputListener {
  /** Only while the device takes sound. */
  onReport(report: WorkletReport, context: AudioContext): void
  /** The output has closed itself. */
  onFailure(cause: string): void
}

const POLL_MS = 33
/** Counted in polls, not seconds, so that a busy window or a computer that slept is not taken for a dead device. */
const PATIENCE = { starting: 450, running: 90 }

/**
 * Chromium closes the device after 30 seconds of exact silence, and the next note would have to wake it. An offset of
 * -200 dB prevents that, and is far below the smallest step of any converter.
 */
function keepAwake(context: AudioContext): void {
  const offset = new ConstantSourceNode(context, { offset: 1e-10 })
  offset.connect(context.destination)
  offset.start()
}

/** One audio device, with the worklet on it and the engine's events flowing in. */
export class AudioOutput implements SoundTaker {
  private readonly closing = new AbortController()
  private readonly timer = setInterval(() => this.poll(), POLL_MS)
  private context: AudioContext | undefined
  private node: AudioWorkletNode | undefined
  private source: MediaStreamAudioSourceNode | undefined
  private input: { stream: MediaStream | null; options: InputOptions } | undefined
  private renderedSeconds = 0
  private dropouts = 0
  private idlePolls = 0

  constructor(
    readonly choice: OutputChoice,
    private readonly sounds: SoundSupply,
    private readonly listener: AudioOutputListener,
  ) {
    this.open().catch((error) => this.fail(messageOf(error)))
  }

  setInput(stream: MediaStream | null, options: InputOptions): void {
    const opens = options.monitoring && !this.input?.options.monitoring
    this.input = { stream, options }
    this.post({ type: 'input', ...options })
    if (stream !== (this.source?.mediaStream ?? null) || opens) this.connectInput()
  }

  /**
   * Chromium queues the input for the worklet. That queue grows whenever the output falls behind, and never shrinks.
   * A new connection has an empty one, and so the delay that was measured.
   */
  connectInput(): void {
    if (!this.context || !this.node || this.closing.signal.aborted) return
    const stream = this.input?.stream
    this.source?.disconnect()
    this.source = stream ? this.context.createMediaStreamSource(stream) : undefined
    this.source?.connect(this.node)
  }

  putSound(request: SoundRequest, sound: SampledSound): void {
    this.post({ type: 'putSound', request, sound }, buffersOf(sound) as ArrayBuffer[])
  }

  removeSound(request: SoundRequest): void {
    this.post({ type: 'removeSound', request })
  }

  close(): void {
    this.closing.abort()
    clearInterval(this.timer)
    // Closing fails only when the context is closed already.
    this.context?.close().catch(() => {})
  }

  private async open(): Promise<void> {
    const { signal } = this.closing
    const context = (this.context = new AudioContext(this.choice))
    context.addEventListener('error', () => this.fail('the device reported an error'), { signal })
    await context.audioWorklet.addModule(processorUrl)
    signal.throwIfAborted()
    const node = (this.node = new AudioWorkletNode(context, PROCESSOR_NAME, {
      // A mono device then arrives on both sides.
      channelCount: 2,
      channelCountMode: 'explicit',
      outputChannelCount: [2],
      processorOptions: { bufferSeconds: context.baseLatency } satisfies ProcessorOptions,
    }))
    node.addEventListener('processorerror', (event) => this.fail(event.message), { signal })
    node.port.addEventListener('message', ({ data }) => this.receive(data, context), { signal })
    node.port.start()
    node.connect(context.destination)
    keepAwake(context)
    this.sounds.giveTo(this)
    if (this.input) this.setInput(this.input.stream, this.input.options)
    window.addEventListener('message', (event) => this.takePort(event), { signal })
  }

  private takePort({ source, data, ports: [port] }: MessageEvent): void {
    if (source === window && data === AUDIO_PORT_MESSAGE && port) this.post({ type: 'connect', port }, [port])
  }

  private receive(message: FromWorklet, context: AudioContext): void {
    if (message.type === 'failure') return this.fail(message.text)
    if (message.type === 'needSound') return this.sounds.ask(message.request)
    if (message.renderedSeconds === this.renderedSeconds) return
    // Not before the device runs: the first packet holds the notes that are down, and it must not go stale.
    if (this.renderedSeconds === 0) window.knobloop.requestAudioPort()
    this.renderedSeconds = message.renderedSeconds
    this.idlePolls = 0
    if (message.dropouts > this.dropouts) this.connectInput()
    this.dropouts = message.dropouts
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
