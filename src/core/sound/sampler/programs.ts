import { isKit } from '../../model/sound/instruments'
import { bankOfProgramChange, type SampledSound } from '../../model/sound/sampled'
import { choosesAnotherProgram, type SampledSettings, type SoundFinder } from '../../model/sound/sound-finder'
import { UNCHOSEN, type MidiChannel } from '../playing/midi-channels'

/** Which sound each MIDI channel of an instrument plays. */
export class Programs {
  /** Its keys choose drums, which no tuning moves. */
  isKit: boolean
  /** It goes on playing while the next is being loaded. */
  private last: SampledSound | undefined = undefined

  constructor(
    private settings: SampledSettings,
    private readonly sounds: SoundFinder,
  ) {
    this.isKit = isKit(settings)
  }

  /** In a tuning, a bank's zone is chosen by the pitch that sounds. A sampler's stays on the keys that it was given. */
  get picksByPitch(): boolean {
    return this.settings.type === 'soundFont' && !this.isKit
  }

  /** Returns whether they choose another program. */
  configure(settings: SampledSettings): boolean {
    const before = this.settings
    if (settings === before) return false
    this.settings = settings
    this.isKit = isKit(settings)
    return choosesAnotherProgram(before, settings)
  }

  soundOf(channel: MidiChannel): SampledSound | undefined {
    const { settings, sounds } = this
    if (settings.type === 'sampler') return (this.last = sounds.find(settings, 0, 0) ?? this.last)
    const chooser = channel.manager ?? channel
    const bank = bankOfProgramChange(settings.bank, chooser.bank)
    const program = chooser.program === UNCHOSEN ? settings.program : chooser.program
    return (this.last = sounds.find(settings, bank, program) ?? this.last)
  }
}
