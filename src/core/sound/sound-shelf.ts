import type { SampledSound } from '../model/sound/sampled'
import {
  soundSourceKey,
  type SampledSettings,
  type SoundFinder,
  type SoundRequest,
} from '../model/sound/sound-finder'

/** By `presetNumber`. Undefined stands for one that has been asked for. */
type ShelvedPresets = Map<number, SampledSound | undefined>

const presetNumber = (bank: number, program: number): number => bank * 128 + program

/** Holds the sounds that have been loaded, and asks once for each that has not. */
export class SoundShelf implements SoundFinder {
  private readonly bySource = new Map<string, ShelvedPresets>()
  /** The same, so that a note need not make a key. */
  private readonly bySettings = new WeakMap<SampledSettings, ShelvedPresets>()

  /** The exporter's `fetch` decodes the sound on the spot. The worklet's gives nothing, and the sound is `put` later. */
  constructor(private readonly fetch: (request: SoundRequest) => SampledSound | undefined) {}

  find(settings: SampledSettings, bank: number, program: number): SampledSound | undefined {
    const presets = this.presetsOf(settings)
    const number = presetNumber(bank, program)
    if (!presets.has(number)) presets.set(number, this.fetch({ settings, bank, program }))
    return presets.get(number)
  }

  put({ settings, bank, program }: SoundRequest, sound: SampledSound): void {
    this.presetsOf(settings).set(presetNumber(bank, program), sound)
  }

  /** It is asked for again if it is needed. */
  remove({ settings, bank, program }: SoundRequest): void {
    this.presetsOf(settings).delete(presetNumber(bank, program))
  }

  private presetsOf(settings: SampledSettings): ShelvedPresets {
    let presets = this.bySettings.get(settings)
    if (presets) return presets
    const key = soundSourceKey(settings)
    presets = this.bySource.get(key) ?? new Map()
    this.bySource.set(key, presets)
    this.bySettings.set(settings, presets)
    return presets
  }
}
