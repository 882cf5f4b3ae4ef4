import type { Pattern } from '../../src/core/model/pattern/pattern'
import { freshSet, knobsFor } from '../../src/core/model/set/knobs'
import type { KnobSet } from '../../src/core/model/set/set'
import { EMPTY_SLOT, type SlotData } from '../../src/core/model/set/slot'
import { BUILT_IN_ONLY, type BuiltInId } from '../../src/core/model/sound/instruments'
import { preset } from './notation'
import { chords, drums, filterWalk, headlights, percussion, pump, tunnel } from './parts'

const PAD_LEVEL = -1

const SCENES = [
  { name: 'A', slots: [1, 2, 4, 5] },
  { name: 'B', slots: [2, 3, 5] },
  { name: 'C', slots: [1, 2, 3, 4, 5, 6, 7] },
]

function slot(name: string, instrument: BuiltInId, pattern: Pattern): SlotData {
  return { ...EMPTY_SLOT, name, destination: { kind: 'instrument', instrument }, sync: 4, pattern }
}

/** Seven loops, which resources/demo.knobloop holds for the programs and tests that name it. */
export function nightDrive(): KnobSet {
  const set = freshSet()
  const parts = [
    slot('Filter walk', 'bass', filterWalk()),
    slot('Piano chords', 'keys', chords()),
    slot('Headlights', 'keys', headlights()),
    slot('Drums', 'drums', drums()),
    slot('Tunnel', 'pad', tunnel()),
    slot('Percussion', 'drums', percussion()),
    slot('Pump', 'pad', pump(PAD_LEVEL)),
  ]
  // The bass plays throughout, so a first take of nothing but its knobs is heard.
  const empty: SlotData = { ...EMPTY_SLOT, destination: { kind: 'instrument', instrument: 'bass' } }
  return {
    ...set,
    name: 'Night drive',
    tempo: 110,
    scenes: SCENES,
    knobs: knobsFor(parts[0]!.destination, BUILT_IN_ONLY),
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
