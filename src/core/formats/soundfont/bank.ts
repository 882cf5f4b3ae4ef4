import type { BasicPreset, BasicSample } from 'spessasynth_core'
import { StbVorbis } from 'stb-vorbis'
import { KIT_BANK, type Sample, type SampledSound, type SampleZone } from '../../model/sound/sampled'
import { UserError } from '../../util/user-error'
import { readOgg } from '../audio/ogg'
import { soundFormatOf } from '../audio/signatures'
import { tagAt } from '../bytes'
import { parseDls } from './dls'
import { checkBankSize, damaged, MAX_BANK_BYTES } from './limits'
import type { ParsedBank, StoredSample } from './parsed'
import { parseSoundFont } from './sf2'
import { flattenPreset } from './zones'

const MAX_SAMPLE_RATE = 768_000

export interface BankPreset {
  /** `KIT_BANK` for a drum kit. */
  readonly bank: number
  readonly program: number
  readonly name: string
}

export interface Bank {
  readonly name: string
  /** By bank, then program. There is at least one. */
  readonly presets: readonly BankPreset[]
  /** That preset; or else its program in bank 0, or the first kit or the first that is no kit; or else the first. */
  find(bank: number, program: number): BankPreset
  /** Decodes the preset that `find` gives, into buffers of its own. */
  load(bank: number, program: number): SampledSound
}

/** Before the first `load`. */
export function bankReaderReady(): Promise<void> {
  return StbVorbis.ready
}

/** Reads the tables of an SF2, SF3 or DLS file, and decodes nothing. It keeps `bytes`. */
export function openBank(bytes: Uint8Array): Bank {
  checkBankSize(bytes.length)
  if (soundFormatOf(bytes) !== 'bank') throw new UserError('It is not an SF2, SF3 or DLS bank.')
  const parsed = tagAt(bytes, 8) === 'DLS ' ? parseDls(bytes) : parseSoundFont(bytes)
  const sources = listPresets(parsed)
  const presets = [...sources.keys()].sort((a, b) => a.bank - b.bank || a.program - b.program)
  if (presets.length === 0) throw new UserError('The bank holds no presets.')
  const find = (bank: number, program: number): BankPreset => {
    const isKit = bank === KIT_BANK
    const alike = presets.filter((preset) => (preset.bank === KIT_BANK) === isKit)
    const inBank = (wanted: number): BankPreset | undefined =>
      alike.find((preset) => preset.bank === wanted && preset.program === program)
    return inBank(bank) ?? inBank(0) ?? alike[0] ?? presets[0]!
  }
  return {
    name: parsed.name.trim(),
    presets,
    find,
    load: (bank, program) => decodePreset(parsed, sources.get(find(bank, program))!),
  }
}

/** Of those with the same numbers, the first. */
function listPresets({ presets }: ParsedBank): Map<BankPreset, BasicPreset> {
  const listed = new Map<BankPreset, BasicPreset>()
  const taken = new Set<number>()
  for (const preset of presets) {
    const { program, name } = preset
    const bank = preset.isGMGSDrum ? KIT_BANK : preset.bankMSB
    if (program > 127 || taken.has(bank * 128 + program)) continue
    taken.add(bank * 128 + program)
    listed.set({ bank, program, name }, preset)
  }
  return listed
}

function decodePreset(parsed: ParsedBank, preset: BasicPreset): SampledSound {
  const zones = flattenPreset(preset)
  const stored = [...new Set(zones.map(({ sample }) => sample))].map(
    (one) => [one, parsed.stored(one)] as const,
  )
  let decodedBytes = 0
  checkPresetSize(stored.reduce((sum, [, { bytes }]) => sum + bytes.length, 0))
  const decoded = new Map<BasicSample, Pick<SampleZone, 'sample' | 'loopStart' | 'loopEnd'>>()
  for (const [source, one] of stored) {
    const sample = decodeSample(source, one)
    checkPresetSize((decodedBytes += sample.frames.byteLength))
    decoded.set(source, { sample, loopStart: one.loopStart, loopEnd: one.loopEnd })
  }
  return { zones: zones.map((zone) => ({ ...zone, ...decoded.get(zone.sample)! })) }
}

function checkPresetSize(bytes: number): void {
  if (bytes > MAX_BANK_BYTES)
    throw new UserError(
      `The samples of this preset take more than ${MAX_BANK_BYTES / 2 ** 20} MB, which is the limit.`,
    )
}

function decodeSample({ name, sampleRate }: BasicSample, { bytes, isVorbis }: StoredSample): Sample {
  if (!(sampleRate > 0 && sampleRate <= MAX_SAMPLE_RATE))
    throw damaged(`its sample "${name}" has a rate of ${sampleRate} Hz`)
  if (!isVorbis || bytes.length === 0)
    return { frames: new Int16Array(new Uint8Array(bytes).buffer, 0, bytes.length >> 1), sampleRate }
  let floats: Float32Array
  try {
    floats = readOgg(bytes).channels[0]!
  } catch {
    throw damaged(`its sample "${name}" cannot be decoded as Ogg Vorbis`)
  }
  const frames = new Int16Array(floats.length)
  for (let i = 0; i < floats.length; i++)
    frames[i] = Math.max(-32768, Math.min(32767, Math.round(32768 * floats[i]!)))
  return { frames, sampleRate }
}
