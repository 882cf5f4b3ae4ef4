import type { InstrumentSettings, Zone } from '../../core/model/sound/instruments'
import { usualKeyOf } from '../../core/model/sound/kit-keys'
import { soundName } from '../../core/model/sound/sound-files'
import { pitchName } from '../ui/control-text'

const KEYS = [...Array(128).keys()]
/** General MIDI's percussion, which the built-in drums follow, with like beside like: the order of the rows, upwards. */
const DRUMS = new Map(
  `35 Low kick, 36 Kick, 38 Snare, 40 Snare 2, 37 Side stick, 39 Clap, 42 Closed hat, 44 Pedal hat, 46 Open hat,
  41 Floor tom 2, 43 Floor tom, 45 Low tom, 47 Mid tom 2, 48 Mid tom, 50 High tom, 51 Ride, 59 Ride 2, 53 Ride bell,
  49 Crash, 57 Crash 2, 55 Splash, 52 China, 54 Tambourine, 69 Cabasa, 70 Maracas, 56 Cowbell, 75 Claves, 64 Low conga,
  63 High conga, 62 Mute conga, 61 Low bongo, 60 High bongo, 66 Low timbale, 65 High timbale, 68 Low agogo,
  67 High agogo, 77 Low block, 76 High block, 73 Güiro, 74 Long güiro, 71 Whistle, 72 Long whistle, 79 Cuíca,
  78 Mute cuíca, 81 Triangle, 80 Mute triangle, 58 Vibraslap`
    .split(/,\s+/)
    .map((drum) => [parseInt(drum), drum.slice(3)]),
)
const BY_PLACE = [...DRUMS.keys()]
const BY_USE = [...new Set([36, 38, 42, 46, 39, 37, 45, 48, 50, 49, 51, ...BY_PLACE])]

/** How a kit's keys are laid out as rows. */
export interface Kit {
  /** Every key, from the lowest row up. */
  readonly order: readonly number[]
  /** The keys that have a drum of their own, the most played first. */
  readonly drums: readonly number[]
  /** By key. No two are alike. */
  readonly names: readonly string[]
}

const kits = new WeakMap<InstrumentSettings, Kit>()
const GENERAL_MIDI = layOut()

/** A port's drum channel has no instrument, and is taken for General MIDI. */
export function kitOf(instrument: InstrumentSettings | undefined): Kit {
  if (instrument && !kits.has(instrument)) kits.set(instrument, layOut(instrument))
  return instrument ? kits.get(instrument)! : GENERAL_MIDI
}

function layOut(instrument?: InstrumentSettings): Kit {
  const isSampler = instrument?.type === 'sampler'
  const samples = new Map(isSampler ? instrument.zones.map((zone) => [zone.low, zone]) : [])
  const hasMap = !isSampler || instrument.rest !== undefined
  /** The key of the General MIDI drum that it sounds like. */
  const likeness = KEYS.map((key) => {
    const sample = samples.get(key)
    if (sample) return usualKeyOf(sample.file) ?? (hasMap ? key : undefined)
    if (hasMap && DRUMS.has(key)) return key
    // The built-in drums play a key outside the map as the same note in the kick's octave.
    return instrument?.type === 'drums' ? 36 + (key % 12) : undefined
  })
  const sorted = (keys: number[], like: number[]): number[] => {
    const rank = (key: number): number => like.indexOf(likeness[key]!) + 1 || KEYS.length
    return keys.toSorted((a, b) => rank(a) - rank(b))
  }
  const own = KEYS.filter((key) => samples.has(key) || (hasMap && DRUMS.has(key)))
  const shared = sharedStart([...samples.values()])
  const names: string[] = []
  for (const key of new Set([...own, ...KEYS])) {
    const sample = samples.get(key)
    const name = sample ? soundName(sample.file).slice(shared) : (DRUMS.get(likeness[key]!) ?? pitchName(key))
    names[key] = names.includes(name) ? `${name} ${pitchName(key)}` : name
  }
  return { order: sorted(KEYS, BY_PLACE), drums: sorted(own, BY_USE), names }
}

/** The length of the words that begin every sample's name, such as a pack's. A row has no room for them. */
function sharedStart(samples: readonly Zone[]): number {
  const names = samples.map(({ file }) => soundName(file))
  const isShared = (length: number): boolean =>
    names.every((name) => name.startsWith(names[0]!.slice(0, length)) && /^\p{L}/u.test(name.slice(length)))
  const wordStarts = names.length > 1 ? [...names[0]!.matchAll(/(?<=[\s_-])/g)] : []
  return wordStarts.findLast(({ index }) => isShared(index))?.index ?? 0
}
