import { peakOf } from '../../core/sound/dsp/stereo-buffer'
import { InputMeter } from '../../core/sound/live/input-meter'
import { BLOCK_FRAMES, LiveRenderer } from '../../core/sound/live/live-renderer'
import type { AudioPacket } from '../../core/model/events/events'
import { METERS } from '../../core/model/sound/meters'
import { rehearseSound } from '../../core/sound/rehearsal'
import { SoundShelf } from '../../core/sound/sound-shelf'
import { Synth } from '../../core/sound/synth'
import { messageOf } from '../../core/util/user-error'
import {
  PROCESSOR_NAME,
  type FromWorklet,
  type InputChannels,
  type InputOptions,
  type ProcessorOptions,
  type ToWorklet,
} from './protocol'

const NO_INPUT = new Float32Array(BLOCK_FRAMES)

/** A worklet has no finer clock. Over many blocks its rounding averages out. */
const wallClock = (): number => Date.now() / 1000

class KnobloopProcessor extends AudioWorkletProcessor {
  private readonly sounds = new SoundShelf((request) => void this.post({ type: 'needSound', request }))
  // The first packet brings the set's own settings.
  private readonly synth = new Synth(
    sampleRate,
    { values: {}, bpm: 120, tuning: null },
    { sounds: this.sounds },
  )
  private readonly player: LiveRenderer
  private readonly inputMeter = new InputMeter()
  private channels: InputChannels = 'stereo'
  private packets: MessagePort | undefined
  private renderedFrames = 0
  private busySeconds = 0

  constructor({ processorOptions }: { processorOptions: ProcessorOptions }) {
    super()
    while (this.synth.grow());
    this.player = new LiveRenderer(this.synth, sampleRate, processorOptions.bufferSeconds)
    this.port.onmessage = ({ data }: MessageEvent<ToWorklet>) => {
      if (data.type === 'connect') this.connect(data.port)
      else if (data.type === 'input') this.configure(data)
      else if (data.type === 'putSound') this.sounds.put(data.request, data.sound)
      else if (data.type === 'removeSound') this.sounds.remove(data.request)
      else this.report()
    }
  }

  process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    const left = outputs[0]![0]!
    const start = wallClock()
    const { input } = this.synth
    input.left = inputs[0]![this.channels === 'right' ? 1 : 0] ?? NO_INPUT
    input.right = inputs[0]![this.channels === 'left' ? 0 : 1] ?? NO_INPUT
    this.inputMeter.add(input.left, input.right)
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

  private configure({ channels, monitoring, loopDelay }: InputOptions): void {
    this.channels = channels
    this.synth.input.open = monitoring
    this.player.loopDelay = loopDelay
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
    const inputPeaks = this.inputMeter.take()
    synth.meters[METERS.indexOf('input')] = peakOf(inputPeaks)
    this.post({
      type: 'report',
      meters: synth.meters.slice(),
      instrumentPeaks: synth.takeInstrumentPeaks(),
      inputPeaks,
      blockSeconds: BLOCK_FRAMES / sampleRate,
      engineTime: this.player.engineTime,
      contextTime: currentTime,
      lookAheadSeconds: synth.latencyFrames / sampleRate,
      renderedSeconds: this.renderedFrames / sampleRate,
      busySeconds: this.busySeconds,
      dropouts: this.player.dropouts,
    })
    synth.meters.fill(0)
    synth.grow()
  }

  private fail(error: unknown): void {
    this.post({ type: 'failure', text: messageOf(error) })
  }

  private post(message: FromWorklet): void {
    this.port.postMessage(message)
  }
}

rehearseSound(sampleRate)
registerProcessor(PROCESSOR_NAME, KnobloopProcessor)
