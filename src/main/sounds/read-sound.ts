import { readFile } from 'node:fs/promises'
import type { AudioFile } from '../../core/formats/audio/audio-file'
import { soundFormatOf } from '../../core/formats/audio/signatures'
import { checkFileSize } from '../../core/formats/limits'
import type { Bank } from '../../core/formats/soundfont/bank'
import { checkBankSize } from '../../core/formats/soundfont/limits'
import { readPlainFile } from '../files/plain-file'
import { RESOURCES } from '../resources'
import { FileCache } from './file-cache'
import { decodeWithin, secondsToDecode } from './time-limit'

// The decoders are large, so each is imported when it is first needed. A refusal here does not name the file.

const MEGABYTE = 1024 * 1024

/** So that a kit is not decoded again for one new hit. */
const audioFiles = new FileCache(64 * MEGABYTE, async (path) => {
  const { audioReaderReady, readAudio } = await import('../../core/formats/audio/read')
  await audioReaderReady
  const bytes = await readPlainFile(path, checkFileSize)
  const decode = (): AudioFile => readAudio(bytes)
  const mayBeVorbis = ['ogg', 'id3'].includes(soundFormatOf(bytes) ?? '')
  const audio = mayBeVorbis ? decodeWithin(secondsToDecode(bytes.length), decode) : decode()
  return { content: audio, bytes: audio.channels.length * audio.channels[0]!.byteLength }
})

/** They stay open for their other presets. */
const banks = new FileCache<Bank>(512 * MEGABYTE, async (path) => {
  const openBank = await bankOpener()
  const bytes = await readPlainFile(path, checkBankSize)
  const seconds = secondsToDecode(bytes.length)
  const bank = decodeWithin(seconds, () => openBank(bytes))
  const load: Bank['load'] = (...preset) => decodeWithin(seconds, () => bank.load(...preset))
  return { content: { ...bank, load }, bytes: bytes.length }
})

let generalMidi: Promise<Bank> | undefined

export function readAudioFile(path: string): Promise<AudioFile> {
  return audioFiles.read(path)
}

export function readBankFile(path: string): Promise<Bank> {
  return banks.read(path)
}

export function generalMidiBank(): Promise<Bank> {
  // It may lie in the app's archive, which only `readFile` reads in place.
  return (generalMidi ??= bankOpener().then(async (openBank) =>
    openBank(await readFile(RESOURCES.generalMidi)),
  ))
}

async function bankOpener(): Promise<(bytes: Uint8Array) => Bank> {
  const { bankReaderReady, openBank } = await import('../../core/formats/soundfont/bank')
  await bankReaderReady()
  return openBank
}
