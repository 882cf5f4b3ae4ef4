import { isDeepStrictEqual } from 'node:util'
import { DEFAULT_MAPPING_OPTIONS, type Mapping } from '../../core/model/set/mapping'
import { emptySet, type KnobSet } from '../../core/model/set/set'
import type { Settings } from './settings'

const FIRST_DEMO_CC = 16

/** A set that has no file, on the user's ports and mappings. Whether free knobs are assigned stays the set's own. */
export function onRig(set: KnobSet, rig: Settings['rig']): KnobSet {
  if (!rig) return set
  const mappings = rig.mappings.filter((mapping) => !isFromFirstDemo(mapping))
  return {
    ...set,
    midi: { ...rig.midi, autoAssign: set.midi.autoAssign },
    mappings: mappings.length > 0 ? mappings : set.mappings,
  }
}

/** The first release's demo tied CC 16 to 23 of every input to its knobs, and left that in the settings. */
function isFromFirstDemo(mapping: Mapping): boolean {
  const { number } = mapping.source
  return isDeepStrictEqual(mapping, {
    ...DEFAULT_MAPPING_OPTIONS,
    source: { port: null, midiChannel: null, kind: 'cc', number, encoding: 'absolute' },
    target: emptySet().knobs[number - FIRST_DEMO_CC],
  })
}
