import type { SoundProblem, SoundResult, SoundSummary } from '../../core/model/contract/sounds'
import type { SampledSound } from '../../core/model/sound/sampled'
import {
  bytesOfSound,
  checkSoundMemory,
  soundKey,
  type SoundRequest,
} from '../../core/model/sound/sound-finder'
import { messageOf } from '../../core/util/user-error'

/** Sounds that the set does not name, such as an earlier preset, are kept up to this many bytes for the way back. */
const SPARE_BYTES = 256 * 1024 * 1024
const SILENCE: SampledSound = { zones: [] }

/** Neither, while it is on its way. */
export interface SoundStatus {
  readonly summary?: SoundSummary
  readonly problem?: SoundProblem
}

/** The worklet. A sound that is given to it is gone from here. */
export interface SoundTaker {
  putSound(request: SoundRequest, sound: SampledSound): void
  removeSound(request: SoundRequest): void
}

interface SupplyEntry {
  readonly request: SoundRequest
  status: SoundStatus | undefined
  bytes: number
  /** Until there is a taker. */
  sound?: SampledSound | undefined
}

/** Loads the sounds that are needed, one at a time, and keeps account of those that the worklet has. */
export class SoundSupply {
  /** By `soundKey`, with the one that was last asked for at the end. */
  private readonly entries = new Map<string, SupplyEntry>()
  private wanted = new Map<string, SoundRequest>()
  private taker: SoundTaker | undefined
  private isLoading = false

  constructor(
    private readonly load: (request: SoundRequest) => Promise<SoundResult>,
    private readonly onStatus: (key: string, status: SoundStatus | undefined) => void,
  ) {}

  /** All that the set needs, the most urgent first. */
  want(requests: readonly SoundRequest[]): void {
    this.wanted = new Map(requests.map((request) => [soundKey(request), request]))
    this.askForWanted()
  }

  /** It goes ahead of those that wait. */
  ask(request: SoundRequest): void {
    const key = soundKey(request)
    const entry = this.entries.get(key) ?? { request, status: undefined, bytes: 0 }
    this.entries.delete(key)
    this.entries.set(key, entry)
    queueMicrotask(() => void this.loadWaiting())
  }

  /** A new worklet has none of the last one's sounds. */
  giveTo(taker: SoundTaker): void {
    for (const [key, { bytes, sound }] of this.entries) if (bytes > 0 && !sound) this.entries.delete(key)
    this.taker = taker
    for (const entry of this.entries.values()) this.deliver(entry)
    this.askForWanted()
  }

  /** For when the files may have changed. */
  reload(isStale: (request: SoundRequest, status: SoundStatus | undefined) => boolean): void {
    for (const [key, { request, status }] of this.entries) if (isStale(request, status)) this.forget(key)
    this.askForWanted()
  }

  private askForWanted(): void {
    for (const request of [...this.wanted.values()].reverse()) this.ask(request)
    this.dropSpares()
  }

  private async loadWaiting(): Promise<void> {
    const [key, entry] = [...this.entries].findLast(([, { status }]) => !status) ?? []
    if (this.isLoading || !key || !entry) return
    this.isLoading = true
    const status = await this.load(entry.request)
      .then((result) => this.accept(key, entry, result))
      .catch((error: unknown) => ({ problem: { file: undefined, text: messageOf(error) } }))
    this.isLoading = false
    // It may have been forgotten meanwhile.
    if (this.entries.get(key) === entry) {
      this.onStatus(key, (entry.status = status))
      this.deliver(entry)
    }
    this.dropSpares()
    await this.loadWaiting()
  }

  private accept(key: string, entry: SupplyEntry, result: SoundResult): SoundStatus {
    if ('problem' in result || this.entries.get(key) !== entry) return result
    const bytes = bytesOfSound(result.sound)
    checkSoundMemory(
      [...this.wanted.keys()].reduce((sum, other) => sum + (this.entries.get(other)?.bytes ?? 0), bytes),
    )
    Object.assign(entry, { bytes, sound: result.sound })
    return { summary: result.summary }
  }

  private deliver(entry: SupplyEntry): void {
    // Without an answer, an instrument would keep to the sound that it had before.
    const sound = entry.status?.problem ? SILENCE : entry.sound
    if (!this.taker || !sound) return
    this.taker.putSound(entry.request, sound)
    entry.sound = undefined
  }

  /** The latest stays, however large, since it may be playing. */
  private dropSpares(): void {
    const spares = [...this.entries].filter(([key]) => !this.wanted.has(key)).reverse()
    let bytes = 0
    for (const [key, entry] of spares.slice(1)) if ((bytes += entry.bytes) > SPARE_BYTES) this.forget(key)
  }

  private forget(key: string): void {
    this.taker?.removeSound(this.entries.get(key)!.request)
    this.entries.delete(key)
    this.onStatus(key, undefined)
  }
}
