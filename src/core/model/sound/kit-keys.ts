import { withoutUndefined } from '../../util/objects'
import { UserError } from '../../util/user-error'
import type { InstrumentSettings, SamplerSettings, Zone } from './instruments'
import { KIT_BANK } from './sampled'
import type { Sound } from './sound'
import { soundName } from './sound-files'

const FIRST_KEY = 36
const HI_HATS = 1
/** The General MIDI bank's TR-808, which is the nearest to the built-in drums. */
const MACHINE_KIT = { bank: KIT_BANK, program: 25 }

/** General MIDI's keys for the drums that a name may suggest, so that drum patterns fit. The first that matches decides. */
const KEYS_OF_NAME: readonly (readonly [RegExp, keys: readonly number[], choke?: number])[] = [
  [/\b(oh|ohh|hho|ohat|openhat)\b|^(?=.*\b(open|op)\b).*\b((hi)?hats?|hh)\b/, [46], HI_HATS],
  [/\b((hi|closed)?hats?|hh|ch|chh|hhc)\b/, [42, 44], HI_HATS],
  [/\b(kick|kik|bd|bass ?drum)/, [36, 35]],
  [/\b(rim|side ?stick|rs\b)/, [37]],
  [/\b(snare|snr|sd\b)/, [38, 40]],
  [/\b((hand)?clap|cp\b)/, [39]],
  [/\b(low?|floor) ?tom|\btom (low?|floor)\b|\blt\b/, [45, 43, 41]],
  [/\bhi(gh)? ?tom|\btom hi(gh)?\b|\bht\b/, [50, 48]],
  [/\b((mid)?toms?|mt)\b/, [47, 48, 45, 50, 43, 41]],
  [/\bride/, [51, 59]],
  [/\b(crash|cymbal)/, [49, 57]],
  [/\btamb/, [54]],
  [/\b(cow ?bell|cb\b)/, [56]],
  [/\bconga/, [63, 64, 62]],
  [/\bbongo/, [60, 61]],
  [/\b(shaker|maraca)/, [70, 69]],
  [/\bclave/, [75]],
]

export function checkKitSize(count: number): void {
  if (count > 128 - FIRST_KEY)
    throw new UserError(`A kit has room for ${128 - FIRST_KEY} sounds, and these are ${count}.`)
}

/** A key for each file: that of the drum which its name suggests, or else the next free one from the kick's upwards. */
export function kitZones(files: readonly string[]): Zone[] {
  checkKitSize(files.length)
  const zones = new Map<number, Zone>()
  const place = (file: string, key: number, choke?: number): unknown =>
    zones.set(key, { file, root: key, low: key, high: key, ...(choke && { choke }) })
  const inOrder = files.toSorted((a, b) => soundName(a).localeCompare(soundName(b), 'en', { numeric: true }))
  const others = inOrder.filter((file) => {
    const [, keys, choke] = drumNamed(file) ?? []
    const key = keys?.find((each) => !zones.has(each))
    return key === undefined || !place(file, key, choke)
  })
  let key = FIRST_KEY
  for (const file of others) {
    while (zones.has(key)) key++
    place(file, key)
  }
  return [...zones.values()].sort((a, b) => a.low - b.low)
}

/** General MIDI's key for the drum that a file's name suggests. */
export function usualKeyOf(file: string): number | undefined {
  return drumNamed(file)?.[1][0]
}

/** The hit keeps what it chokes. A kit that is not a sampler becomes one, and a bank plays its other keys. */
export function kitWithHit(
  kit: InstrumentSettings,
  key: number,
  file: string,
): Extract<Sound, { type: 'sampler' }> {
  const zones = kit.type === 'sampler' ? kit.zones : []
  const hit = { ...zones.find(({ low }) => low === key), file, root: key, low: key, high: key }
  const all = [...zones.filter(({ low }) => low !== key), hit].sort((a, b) => a.low - b.low)
  return withoutUndefined({ type: 'sampler', zones: all, rest: restOf(kit) })
}

function restOf(kit: InstrumentSettings): SamplerSettings['rest'] {
  if (kit.type === 'sampler') return kit.rest
  if (kit.type !== 'soundFont') return MACHINE_KIT
  return withoutUndefined({ file: kit.file, hash: kit.hash, bank: kit.bank, program: kit.program })
}

function drumNamed(file: string): (typeof KEYS_OF_NAME)[number] | undefined {
  const words = soundName(file)
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[\d_.-]+/g, ' ')
    .toLowerCase()
  return KEYS_OF_NAME.find(([pattern]) => pattern.test(words))
}
