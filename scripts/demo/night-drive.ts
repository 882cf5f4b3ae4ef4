import type { Pattern } from '../../src/core/model/pattern/pattern'
import { DEFAULT_MAPPING_OPTIONS, type Mapping } from '../../src/core/model/set/mapping'
import { emptySet, type KnobSet } from '../../src/core/model/set/set'
import { EMPTY_SLOT, type SlotData } from '../../src/core/model/set/slot'
import type { InstrumentName } from '../../src/core/model/sound/instruments'
import { presetsOf } from '../../src/core/model/sound/presets'
import { chords, drums, filterWalk, headlights, percussion, pump, tunnel } from './parts'

const FIRST_KNOB_CC = 16
const PAD_LEVEL = -1

const SCENES = [
  { name: 'A', slots: [1, 2, 4, 5] },
  { name: 'B', slots: [2, 3, 5] },
  { name: 'C', slots: [1, 2, 3, 4, 5, 6, 7] },
]

function preset(instrument: InstrumentName, name: string): Readonly<Record<string, number>> {
  return presetsOf(instrument).find((known) => known.name === name)!.values
}

function slot(name: string, instrument: InstrumentName, pattern: Pattern): SlotData {
  return { ...EMPTY_SLOT, name, destination: { kind: 'instrument', instrument }, sync: 4, pattern }
}

/** The set that Knobloop first opens with. */
export function nightDrive(): KnobSet {
  const set = emptySet()
  const parts = [
    slot('Filter walk', 'bass', filterWalk()),
    slot('Piano chords', 'keys', chords()),
    slot('Headlights', 'keys', headlights()),
    slot('Drums', 'drums', drums()),
    slot('Tunnel', 'pad', tunnel()),
    slot('Percussion', 'drums', percussion()),
    slot('Pump', 'pad', pump(PAD_LEVEL)),
  ]
  // The first knob is the bass's cutoff, so a first take of keys and that knob is heard.
  const empty: SlotData = { ...EMPTY_SLOT, destination: { kind: 'instrument', instrument: 'bass' } }
  const mappings = set.knobs.flatMap((target, index): Mapping[] => {
    const number = FIRST_KNOB_CC + index
    const source = { port: null, midiChannel: null, kind: 'cc', number, encoding: 'absolute' } as const
    return target.kind === 'channel' ? [{ source, target, ...DEFAULT_MAPPING_OPTIONS }] : []
  })
  return {
    ...set,
    name: 'Night drive',
    tempo: 110,
    scenes: SCENES,
    mappings,
    slots: set.slots.map((_, index) => ({
      ...(parts[index] ?? empty),
      playing: SCENES[0]!.slots.includes(index + 1),
    })),
    channels: {
      ...preset('keys', 'Suitcase'),
      ...preset('bass', 'Night bass'),
      ...preset('pad', 'Tunnel'),
      'keys.level': -1.5,
      'keys.reverb': 30,
      'bass.level': 1,
      'pad.level': PAD_LEVEL,
      'pad.reverb': 45,
      'drums.level': -0.5,
      'delay.feedback': 45,
      'reverb.decay': 3000,
    },
  }
}
