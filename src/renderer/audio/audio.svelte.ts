import { untrack } from 'svelte'
import { loopDelayFor, type Listening } from '../../core/sound/live/line-up'
import { Signal } from '../../core/util/signal'
import { session } from '../state/session.svelte'
import type { WorkletReport } from '../worklet/protocol'
import { sameData } from '../../core/util/objects'
import { input } from './input.svelte'
import { AudioOutput, type OutputChoice } from './output'
import {
  figuresOf,
  nextInstrumentLevels,
  nextLevels,
  NO_LEVELS,
  type AudioFigures,
  type InstrumentLevels,
} from './readings'
import { soundSupply, startSounds } from './sounds.svelte'

const FIGURES_EVERY_SECONDS = 1
/** The latency that the system reports wavers by about this much, and the loops must not waver with it. */
const LATENCY_WAVER_MS = 4
const CLIPPED = 0.999
const FIRST_RETRY_MS = 250
const SLOWEST_RETRY_MS = 8000
/** An output that has run this long has got over whatever failed before. */
const STABLE_SECONDS = 10
/** Linux announces sound cards, but not what a sound server adds, such as Bluetooth headphones. */
const DEVICE_POLL_MS = 2000
/** Chromium keeps a closed stream for reuse for a few seconds, though the system has moved it to another device. */
const SHORTEST_FALLBACK_MS = 6000

async function listOutputs(): Promise<MediaDeviceInfo[]> {
  const devices = await navigator.mediaDevices.enumerateDevices().catch(() => [])
  return devices.filter((device) => device.kind === 'audiooutput')
}

/** Keeps the sound coming: on the chosen device while it is there and works, otherwise on the default one. */
class LiveAudio {
  levels = $state.raw(NO_LEVELS)
  instrumentLevels = $state.raw<InstrumentLevels>(new Map())
  /** Null while no device runs. */
  figures = $state.raw<AudioFigures | null>(null)
  /** Why there is no sound, or null. */
  problem = $state<string | null>(null)
  /** Null until the devices have been listed. */
  devices = $state.raw<readonly MediaDeviceInfo[] | null>(null)
  /** The chosen device is missing or has failed, and the default one stands in. */
  usesFallback = $state(false)

  readonly reported = new Signal<[report: WorkletReport, context: AudioContext]>()

  private output = $state.raw<AudioOutput>()
  private steadyLatencyMs = $state(0)
  private lastFigured: WorkletReport | undefined
  private sampleRate = 48000
  private failures = 0
  private fellBackAt = -Infinity
  private retry: ReturnType<typeof setTimeout> | undefined

  get listening(): Listening {
    return { monitoring: input.monitoring && input.stream !== null, outputMs: this.steadyLatencyMs }
  }

  /** How long the built-in loops wait, in seconds. Hardware that is not plugged in holds nothing up. */
  get loopDelay(): number {
    const present = session.live.midi.ports.outputs
    const outputs = session.set.midi.outputs.filter(({ port }) => present.includes(port))
    return loopDelayFor(outputs, this.listening)
  }

  /** Call it in an effect. */
  followInput(loopDelay: number): void {
    const { stream, channels, monitoring } = input
    this.output?.setInput(stream, { channels, monitoring, loopDelay })
  }

  /** Empties the input's queue, which brings its latency back to the least. */
  reconnectInput(): void {
    this.output?.connectInput()
  }

  /** Follows the preferences, and gives a device that failed another chance. */
  async reopen(): Promise<void> {
    this.devices = await listOutputs()
    this.failures = 0
    this.open()
  }

  async checkDevices(): Promise<void> {
    if (performance.now() - this.fellBackAt < SHORTEST_FALLBACK_MS) return
    const ids = (devices: readonly MediaDeviceInfo[] | null): string | undefined =>
      devices?.map((device) => device.deviceId).join()
    if (ids(await listOutputs()) !== ids(this.devices)) await this.reopen()
  }

  private open(): void {
    clearTimeout(this.retry)
    const choice = this.choose()
    if (sameData(choice, this.output?.choice)) return
    this.close()
    this.output = new AudioOutput(choice, soundSupply, {
      onReport: (report, context) => this.read(report, context),
      onFailure: (cause) => this.recover(cause),
    })
  }

  private choose(): OutputChoice {
    const { audioDevice, audioBuffer } = session.app.preferences
    const usable = this.failures < 2 && this.devices?.some((device) => device.deviceId === audioDevice)
    const fallsBack = audioDevice !== '' && !usable
    if (fallsBack && !this.usesFallback) {
      this.fellBackAt = performance.now()
      session.warn('The chosen audio device is not available. Using the default one.')
    }
    this.usesFallback = fallsBack
    return {
      sinkId: usable ? audioDevice : '',
      latencyHint: audioBuffer > 0 ? audioBuffer / this.sampleRate : 'interactive',
    }
  }

  private close(): void {
    this.output?.close()
    this.output = this.lastFigured = undefined
    this.figures = null
    this.levels = NO_LEVELS
    this.instrumentLevels = new Map()
  }

  private read(report: WorkletReport, context: AudioContext): void {
    this.levels = nextLevels(this.levels, report.meters)
    this.instrumentLevels = nextInstrumentLevels(this.instrumentLevels, report.instrumentPeaks)
    if (this.levels.input >= CLIPPED) input.clipped = true
    this.reported.emit(report, context)
    const earlier = this.lastFigured
    if (earlier && report.renderedSeconds - earlier.renderedSeconds < FIGURES_EVERY_SECONDS) return
    this.lastFigured = report
    this.figures = figuresOf(context, report, this.loopDelay, earlier)
    if (Math.abs(this.figures.latencyMs - this.steadyLatencyMs) > LATENCY_WAVER_MS)
      this.steadyLatencyMs = this.figures.latencyMs
    this.sampleRate = context.sampleRate
    this.problem = null
    if (report.renderedSeconds > STABLE_SECONDS && !this.usesFallback) this.failures = 0
  }

  private recover(cause: string): void {
    this.close()
    this.problem = `The sound stopped: ${cause}.`
    if (this.failures === 0) session.warn(`${this.problem} Loops and MIDI play on while it starts again.`)
    this.retry = setTimeout(
      () => this.open(),
      Math.min(FIRST_RETRY_MS * 2 ** this.failures++, SLOWEST_RETRY_MS),
    )
  }
}

export const audio = new LiveAudio()

/** Call it once, when the session is connected. */
export function startAudio(): void {
  startSounds()
  navigator.mediaDevices.addEventListener('devicechange', () => void audio.checkDevices())
  // Chromium follows the system's default device by itself.
  setInterval(() => session.app.preferences.audioDevice && void audio.checkDevices(), DEVICE_POLL_MS)
  $effect.root(() => {
    const wanted = $derived(`${session.app.preferences.audioDevice} ${session.app.preferences.audioBuffer}`)
    $effect(() => {
      if (wanted) untrack(() => void audio.reopen())
    })
    const loopDelay = $derived(audio.loopDelay)
    $effect(() => audio.followInput(loopDelay))
  })
}
