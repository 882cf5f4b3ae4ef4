import type { BasicPreset, BasicSample, BasicZone, Modulator as BankModulator } from 'spessasynth_core'
import { defaultGenerators, GENERATOR, GENERATOR_COUNT } from '../../model/sound/generators'
import { DEFAULT_MODULATORS, SOURCE, SOURCE_FLAG, type Modulator } from '../../model/sound/modulators'
import type { SampleZone } from '../../model/sound/sampled'
import { overLimit } from '../limits'
import { MAX_PRESET_ZONES, MAX_ZONE_MODULATORS } from './limits'

/** A zone whose sample has yet to be decoded. */
export type BankZone = Omit<SampleZone, 'sample' | 'loopStart' | 'loopEnd'> & { readonly sample: BasicSample }

/** A preset cannot add to these. */
const INSTRUMENT_ONLY: ReadonlySet<number> = new Set([
  GENERATOR.startOffset,
  GENERATOR.endOffset,
  GENERATOR.loopStartOffset,
  GENERATOR.loopEndOffset,
  GENERATOR.startCoarseOffset,
  GENERATOR.endCoarseOffset,
  GENERATOR.loopStartCoarseOffset,
  GENERATOR.loopEndCoarseOffset,
  GENERATOR.fixedKey,
  GENERATOR.fixedVelocity,
  GENERATOR.loopMode,
  GENERATOR.exclusiveClass,
  GENERATOR.rootKey,
])
/** Banks are voiced on E-mu's hardware and its imitators, which apply only this share of a zone's attenuation. */
const ATTENUATION_SHARE = 0.4
const MAX_GENERATORS = 256
/** Of a preset's zones with those of their instruments, whether they overlap or not. */
const MAX_PAIRS = 1_000_000
const ABSOLUTE = 2

/** Lays each of a preset's zones over those of its instrument, by section 9.4 and 9.5 of SoundFont 2.04. */
export function flattenPreset(preset: BasicPreset): BankZone[] {
  if (preset.zones.reduce((pairs, { instrument }) => pairs + instrument.zones.length, 0) > MAX_PAIRS)
    throw tooManyZones()
  const zones: BankZone[] = []
  // Zones that share one list are posted to the audio thread with one copy of it.
  const lists = new Map<string, Modulator[]>()
  for (const outer of preset.zones) {
    const { globalZone } = outer.instrument
    for (const inner of outer.instrument.zones) {
      const outerLevel = [preset.globalZone, outer] as const
      const innerLevel = [globalZone, inner] as const
      const [lowKey, highKey] = overlap('keyRange', outerLevel, innerLevel)
      const [lowVelocity, highVelocity] = overlap('velRange', outerLevel, innerLevel)
      if (lowKey > highKey || lowVelocity > highVelocity) continue
      if (zones.length === MAX_PRESET_ZONES) throw tooManyZones()
      for (const zone of [...outerLevel, ...innerLevel]) checkZone(zone)
      const generators = generatorsOf(outerLevel, innerLevel, inner.sample)
      const list = modulatorsOf(outerLevel, innerLevel)
      const listKey = list.map((modulator) => `${identity(modulator)} ${modulator.amount}`).join()
      const modulators = lists.get(listKey) ?? list
      lists.set(listKey, modulators)
      const { sample } = inner
      zones.push({
        sample,
        lowKey,
        highKey,
        lowVelocity,
        highVelocity,
        oneShot: false,
        generators,
        modulators,
      })
    }
  }
  return zones
}

/** A preset's or an instrument's global zone, and one of its others, which has the last word. */
type ZoneLevel = readonly [global: BasicZone, local: BasicZone]

function tooManyZones(): Error {
  return overLimit(MAX_PRESET_ZONES, 'zones in one preset')
}

function checkZone({ generators, modulators }: BasicZone): void {
  if (generators.length > MAX_GENERATORS) throw overLimit(MAX_GENERATORS, 'generators in one zone')
  if (modulators.length > MAX_ZONE_MODULATORS) throw overLimit(MAX_ZONE_MODULATORS, 'modulators in one zone')
}

function overlap(range: 'keyRange' | 'velRange', ...levels: ZoneLevel[]): [number, number] {
  // A range that is not given begins at −1.
  const ranges = levels.map(([global, local]) => (local[range].min < 0 ? global : local)[range])
  return [Math.max(0, ...ranges.map(({ min }) => min)), Math.min(127, ...ranges.map(({ max }) => max))]
}

function generatorsOf(outer: ZoneLevel, inner: ZoneLevel, sample: BasicSample): Float32Array {
  const generators = defaultGenerators()
  const offsets = new Float32Array(GENERATOR_COUNT)
  // A typed array ignores the types that lie past its end.
  for (const zone of inner) for (const { type, value } of zone.generators) generators[type] = value
  for (const zone of outer) for (const { type, value } of zone.generators) offsets[type] = value
  for (const [type, offset] of offsets.entries()) if (!INSTRUMENT_ONLY.has(type)) generators[type]! += offset
  generators[GENERATOR.attenuation]! *= ATTENUATION_SHARE
  generators[GENERATOR.fineTune]! += sample.pitchCorrection
  if (generators[GENERATOR.rootKey]! < 0) generators[GENERATOR.rootKey] = sample.originalKey
  return generators
}

function modulatorsOf(outer: ZoneLevel, inner: ZoneLevel): Modulator[] {
  const own = (level: ZoneLevel): Modulator[] =>
    level.flatMap(({ modulators }) => modulators.map(plainModulator))
  const lastOfEach = (modulators: Modulator[]): Modulator[] => [
    ...new Map(modulators.map((modulator) => [identity(modulator), modulator])).values(),
  ]
  return [...lastOfEach([...DEFAULT_MODULATORS, ...own(inner)]), ...lastOfEach(own(outer))].filter(isPlayed)
}

function plainModulator(modulator: BankModulator): Modulator {
  return {
    source: modulator.primarySource.toSourceEnum(),
    amountSource: modulator.secondarySource.toSourceEnum(),
    destination: modulator.destination,
    amount: modulator.transformAmount,
    absolute: modulator.transformType === ABSOLUTE,
  }
}

function identity({ source, amountSource, destination, absolute }: Modulator): string {
  return `${source} ${amountSource} ${destination} ${absolute}`
}

const SOURCES: readonly number[] = Object.values(SOURCE)

/** Chains of modulators are not, nor is the pitch wheel's, since the player bends by itself. */
function isPlayed({ source, amountSource, destination, amount }: Modulator): boolean {
  const isKnown = (each: number): boolean =>
    (each & SOURCE_FLAG.controller) !== 0 || SOURCES.includes(each & 0x7f)
  if (amount === 0 || destination < 0 || destination >= GENERATOR_COUNT) return false
  if ((source & 0xff) === SOURCE.none || !isKnown(source) || !isKnown(amountSource)) return false
  return (source & 0xff) !== SOURCE.bend || (amountSource & 0xff) !== SOURCE.bendRange
}
