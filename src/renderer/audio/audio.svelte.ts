import { untrack } from 'svelte'
import { session } from '../state/session.svelte'
import type { WorkletReport } from '../worklet/protocol'
import { AudioOutput, type OutputChoice } from './output'
import { figuresOf, nextLevels, NO_LEVELS, type AudioFigures } from './readings'

const FIGURES_EVERY_SECONDS = 1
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
  /** Null while no device runs. */
  figures = $state.raw<AudioFigures | null>(null)
  /** Why there is no sound, or null. */
  problem = $state<string | null>(null)
  /** Null until they are known. */
  devices = $state.raw<readonly MediaDeviceInfo[] | null>(null)
  /** The chosen device is missing or has failed, and the default one stands in. */
  usesFallback = $state(false)

  private output: AudioOutput | undefined
  private lastFigured: WorkletReport | undefined
  private sampleRate = 48000
  private failures = 0
  private fellBackAt = -Infinity
  private retry: ReturnType<typeof setTimeout> | undefined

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
    if (JSON.stringify(choice) === JSON.stringify(this.output?.choice)) return
    this.close()
    this.output = new AudioOutput(choice, {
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
      session.notify({
        level: 'warning',
        text: 'The chosen audio device is not available. Using the default one.',
      })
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
  }

  private read(report: WorkletReport, context: AudioContext): void {
    this.levels = nextLevels(this.levels, report.meters)
    const earlier = this.lastFigured
    if (earlier && report.renderedSeconds - earlier.renderedSeconds < FIGURES_EVERY_SECONDS) return
    this.lastFigured = report
    this.figures = figuresOf(context, report, earlier)
    this.sampleRate = context.sampleRate
    this.problem = null
    if (report.renderedSeconds > STABLE_SECONDS && !this.usesFallback) this.failures = 0
  }

  private recover(cause: string): void {
    this.close()
    this.problem = `The sound stopped: ${cause}.`
    if (this.failures === 0)
      session.notify({
        level: 'warning',
        text: `${this.problem} Loops and MIDI play on while it starts again.`,
      })
    this.retry = setTimeout(
      () => this.open(),
      Math.min(FIRST_RETRY_MS * 2 ** this.failures++, SLOWEST_RETRY_MS),
    )
  }
}

export const audio = new LiveAudio()

/** Call it once, when the session is connected. */
export function startAudio(): void {
  navigator.mediaDevices.addEventListener('devicechange', () => void audio.checkDevices())
  // The system's default is followed without our help.
  setInterval(() => session.app.preferences.audioDevice && void audio.checkDevices(), DEVICE_POLL_MS)
  $effect.root(() => {
    const wanted = $derived(`${session.app.preferences.audioDevice} ${session.app.preferences.audioBuffer}`)
    $effect(() => {
      if (wanted) untrack(() => void audio.reopen())
    })
  })
}
