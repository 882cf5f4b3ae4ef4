import { readFile } from 'node:fs/promises'
import type { AudioFile } from '../../core/formats/audio/audio-file'
import type { Bank } from '../../core/formats/soundfont/bank'
import { checkBankSize } from '../../core/formats/soundfont/limits'
import { readPlainFile } from '../files/plain-file'
import { checkFileSize } from '../../core/formats/limits'
import { RESOURCES } from '../resources'
import { fileVersion } from './file-hash'
import { decodeWithin, secondsToDecode } from './time-limit'

// The decoders are large, so each is imported when it is first needed. A refusal here does not name the file.

/** Banks stay open for their other presets, up to this many bytes beside the last that was used. */
const KEPT_BANK_BYTES = 512 * 1024 * 1024

/** By version, with the last that was used at the end. */
const openBanks = new Map<string, { readonly bank: Bank; readonly bytes: number }>()
let generalMidi: Promise<Bank> | undefined

export async function readAudioFile(path: string): Promise<AudioFile> {
  const { audioReaderReady, readAudio } = await import('../../core/formats/audio/read')
  await audioReaderReady
  const bytes = await readPlainFile(path, checkFileSize)
  return decodeWithin(secondsToDecode(bytes.length), () => readAudio(bytes))
}

export function generalMidiBank(): Promise<Bank> {
  // It may lie in the app's archive, which only `readFile` reads in place.
  return (generalMidi ??= bankReader().then(async ({ openBank }) =>
    openBank(await readFile(RESOURCES.generalMidi)),
  ))
}

export async function readBankFile(path: string): Promise<Bank> {
  const version = await fileVersion(path)
  const opened = openBanks.get(version) ?? (await openBankFile(path))
  openBanks.delete(version)
  let kept = 0
  for (const [other, { bytes }] of [...openBanks].reverse())
    if ((kept += bytes) > KEPT_BANK_BYTES) openBanks.delete(other)
  openBanks.set(version, opened)
  return opened.bank
}

async function openBankFile(path: string): Promise<{ bank: Bank; bytes: number }> {
  const { openBank } = await bankReader()
  const bytes = await readPlainFile(path, checkBankSize)
  const seconds = secondsToDecode(bytes.length)
  const opened = decodeWithin(seconds, () => openBank(bytes))
  const bank: Bank = {
    ...opened,
    load: (...preset) => decodeWithin(seconds, () => opened.load(...preset)),
  }
  return { bank, bytes: bytes.length }
}

async function bankReader(): Promise<typeof import('../../core/formats/soundfont/bank')> {
  const reader = await import('../../core/formats/soundfont/bank')
  await reader.bankReaderReady()
  return reader
}
