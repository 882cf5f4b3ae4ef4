import { LiveRenderer } from '../../core/sound/live/live-renderer'
import type { AudioPacket } from '../../core/model/events/events'
import { Synth } from '../../core/sound/synth'
import { messageOf } from '../../core/util/user-error'
import { PROCESSOR_NAME, type FromWorklet, type ProcessorOptions, type ToWorklet } from './protocol'

/** A worklet has no finer clock. Over many blocks its rounding averages out. */
const wallClock = (): number => Date.now() / 1000

class KnobloopProcessor extends AudioWorkletProcessor {
  // The first packet brings the set's own settings.
  private readonly synth = new Synth(sampleRate, { values: {}, bpm: 120, tuning: null })
  private readonly player: LiveRenderer
  private packets: MessagePort | undefined
  private renderedFrames = 0
  private busySeconds = 0

  constructor({ processorOptions }: { processorOptions: ProcessorOptions }) {
    super()
    this.player = new LiveRenderer(this.synth, sampleRate, processorOptions.bufferSeconds)
    this.port.onmessage = ({ data }: MessageEvent<ToWorklet>) =>
      data.type === 'connect' ? this.connect(data.port) : this.report()
  }

  process(_inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    const left = outputs[0]![0]!
    const start = wallClock()
    try {
      this.player.render(left, outputs[0]![1]!, start)
    } catch (error) {
      this.fail(error)
      return false
    }
    this.renderedFrames += left.length
    this.busySeconds += wallClock() - start
    return true
  }

  private connect(port: MessagePort): void {
    this.packets?.close()
    this.packets = port
    port.onmessage = ({ data }: MessageEvent<AudioPacket>) => {
      try {
        this.player.receive(data, wallClock())
      } catch (error) {
        this.fail(error)
      }
    }
  }

  private report(): void {
    const { synth } = this
    this.post({
      type: 'report',
      meters: synth.meters.slice(),
      lookAheadSeconds: synth.latencyFrames / sampleRate,
      renderedSeconds: this.renderedFrames / sampleRate,
      busySeconds: this.busySeconds,
      dropouts: this.player.dropouts,
    })
    synth.meters.fill(0)
  }

  private fail(error: unknown): void {
    this.post({ type: 'failure', text: messageOf(error) })
  }

  private post(message: FromWorklet): void {
    this.port.postMessage(message)
  }
}

registerProcessor(PROCESSOR_NAME, KnobloopProcessor)
