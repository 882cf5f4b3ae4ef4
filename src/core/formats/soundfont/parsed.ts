import { SoundBankLoader, SpessaLog, type BasicSample, type BasicSoundBank } from 'spessasynth_core'
import { excerpt } from '../../util/text'
import { messageOf } from '../../util/user-error'
import { damaged } from './limits'

// It would write to the console, where the command line gives its own results.
SpessaLog.setLogLevel(false, false, false)

/** A sample as its bank holds it. */
export interface StoredSample {
  /** 16-bit PCM, or Ogg Vorbis. */
  readonly bytes: Uint8Array
  readonly isVorbis: boolean
  /** In frames from its start. */
  readonly loopStart: number
  readonly loopEnd: number
}

export interface ParsedBank {
  readonly name: string
  readonly presets: BasicSoundBank['presets']
  stored(sample: BasicSample): StoredSample
}

/** The parser trusts what it reads, so only what has been checked may come here. */
export function parse(buffer: ArrayBuffer): BasicSoundBank {
  try {
    return SoundBankLoader.fromArrayBuffer(buffer)
  } catch (error) {
    throw damaged(`its tables do not fit together (${excerpt(messageOf(error))})`)
  }
}
