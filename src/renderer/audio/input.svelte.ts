import { messageOf, UserError } from '../../core/util/user-error'
import { session } from '../state/session.svelte'
import type { InputChannels } from '../worklet/protocol'
import { sameData } from '../../core/util/objects'
import { passOnInput } from './input-stream'
import { isRealDevice } from './readings'

/** A sound server may move a stream to another device without a word, so the list is watched. */
const DEVICE_POLL_MS = 500

const FAILURES: Readonly<Record<string, string>> = {
  NotAllowedError:
    'The system does not let Knobloop use audio inputs. Allow it under Microphone in the privacy settings, and choose the input again.',
  NotFoundError: 'That audio input is not connected.',
  OverconstrainedError: 'That audio input is not connected.',
  NotReadableError: 'That audio input could not be opened. Another program may be using it.',
}

/** The audio input. None is open until the user chooses one, and no set or setting remembers the choice. */
class LiveInput {
  devices = $state.raw<readonly MediaDeviceInfo[]>([])
  /** It stays chosen while it is unplugged, and is opened again when it returns. */
  chosen = $state.raw<MediaDeviceInfo | null>(null)
  /** Null while none is open. */
  stream = $state.raw<MediaStream | null>(null)
  channels = $state<InputChannels>('stereo')
  monitoring = $state(false)
  /** Whether the input has clipped since the user last cleared the Clip light. */
  clipped = $state(false)
  problem = $state<string | null>(null)
  /** A bounce or a measurement is using the input. */
  inUse = $state(false)

  private isUnplugged = false
  private timer: ReturnType<typeof setInterval> | undefined

  /** How long the system says that sound takes to come in. */
  get latencyMs(): number {
    const settings: { latency?: number; deviceId?: string } =
      this.stream?.getAudioTracks()[0]?.getSettings() ?? {}
    return 1000 * (settings.latency ?? 0)
  }

  /** An empty id closes the input. */
  async choose(deviceId: string): Promise<void> {
    this.close()
    clearInterval(this.timer)
    const device = (this.chosen = this.devices.find((known) => known.deviceId === deviceId) ?? null)
    // Monitoring stops, since the new input may be a microphone beside the speakers.
    this.monitoring = this.clipped = this.isUnplugged = false
    this.problem = null
    if (device) this.timer = setInterval(() => void this.checkDevices(), DEVICE_POLL_MS)
    await session.request({ type: 'allowInput', on: device !== null })
    if (device && !(await this.open(device)) && this.chosen === device) {
      this.chosen = null
      clearInterval(this.timer)
      await session.request({ type: 'allowInput', on: false })
    }
  }

  async checkDevices(): Promise<void> {
    const all = await navigator.mediaDevices.enumerateDevices().catch(() => null)
    if (!all) return
    const devices = all.filter((device) => device.kind === 'audioinput' && isRealDevice(device))
    if (!sameData(devices, this.devices)) this.devices = devices
    const { chosen } = this
    if (!chosen) return
    if (!devices.some((device) => device.deviceId === chosen.deviceId)) return this.lose()
    if (!this.isUnplugged) return
    this.isUnplugged = false
    if (await this.open(chosen))
      session.notify({ level: 'info', text: `The audio input “${chosen.label}” is back.` })
  }

  /** Passes the sound to the main process for as long as the work takes. */
  async whileRecording<Result>(work: () => Promise<Result>): Promise<Result> {
    const track = this.stream?.getAudioTracks()[0]
    if (!track) throw new UserError('Choose an audio input first, in Sound › Input.')
    if (this.inUse) throw new UserError('A bounce or a measurement is running. Wait for it to end.')
    const stop = passOnInput(track, this.channels)
    this.inUse = true
    try {
      return await work()
    } finally {
      this.inUse = false
      stop()
    }
  }

  private async open(device: MediaDeviceInfo): Promise<boolean> {
    try {
      const stream = await navigator.mediaDevices.getUserMedia({
        audio: {
          deviceId: { exact: device.deviceId },
          channelCount: { ideal: 2 },
          // These filters are for speech, and would mangle music.
          echoCancellation: false,
          noiseSuppression: false,
          autoGainControl: false,
        },
      })
      const track = stream.getAudioTracks()[0]!
      // The user may have chosen another meanwhile.
      if (this.chosen !== device || this.stream) track.stop()
      else {
        track.addEventListener('ended', () => this.lose())
        this.stream = stream
        this.problem = null
      }
      return true
    } catch (error) {
      this.fail(
        FAILURES[(error as Error).name] ?? `The audio input could not be opened: ${messageOf(error)}.`,
      )
      return false
    }
  }

  private lose(): void {
    this.isUnplugged = true
    if (!this.stream) return
    this.close()
    this.fail(`The audio input “${this.chosen?.label}” was unplugged, or has failed. The loops play on.`)
  }

  private close(): void {
    if (this.inUse) window.knobloop.sendInput({ type: 'lost' })
    for (const track of this.stream?.getTracks() ?? []) track.stop()
    this.stream = null
  }

  private fail(text: string): void {
    this.problem = text
    session.warn(text)
  }
}

export const input = new LiveInput()
