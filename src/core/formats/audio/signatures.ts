import { splitFileName } from '../../util/text'
import { toBinaryString } from '../text'

export const AUDIO_EXTENSIONS = ['wav', 'wave', 'aif', 'aiff', 'aifc', 'flac', 'ogg', 'oga']
export const BANK_EXTENSIONS = ['sf2', 'sf3', 'dls']

/** Enough of a file to know its format by. */
export const SIGNATURE_BYTES = 16

const SIGNATURES = {
  wav: /^(RIFF|RF64|BW64)[^]{4}WAVE/,
  aiff: /^FORM[^]{4}AIF[FC]/,
  flac: /^fLaC/,
  ogg: /^OggS/,
  bank: /^RIFF[^]{4}(sfbk|DLS )/,
  /** A tag, before an MP3 or now and then any other audio. */
  id3: /^ID3[^ -~]/,
  // Only so that a refusal can name them. FF FE is text in UTF-16.
  MP3: /^\xff[\xe2\xe3\xf2\xf3\xfa\xfb]/,
  'AAC or Apple Lossless': /^(\0[^]{3}ftypM4A|\xff[\xf1\xf9])/,
  'a Core Audio file': /^caff\0/,
  'a Wave64 file': /^riff\.\x91/,
  'a big-endian WAV file': /^RIFX[^]{4}WAVE/,
}
export type SoundFormat = keyof typeof SIGNATURES

export function soundFormatOf(bytes: Uint8Array): SoundFormat | undefined {
  const head = toBinaryString(bytes.subarray(0, SIGNATURE_BYTES))
  return (Object.keys(SIGNATURES) as SoundFormat[]).find((format) => SIGNATURES[format].test(head))
}

/** The content decides. The extension only helps where the content is damaged. */
export function soundKindOf(head: Uint8Array, fileName: string): 'audio' | 'bank' | undefined {
  const format = soundFormatOf(head)
  if (!format) return kindByName(fileName)
  return format === 'bank' ? 'bank' : 'audio'
}

export function kindByName(fileName: string): 'audio' | 'bank' | undefined {
  const { extension } = splitFileName(fileName)
  if (BANK_EXTENSIONS.includes(extension)) return 'bank'
  return AUDIO_EXTENSIONS.includes(extension) ? 'audio' : undefined
}
