import { expect, test } from 'vitest'
import { emptyNoteLane } from '../../src/core/model/pattern/notes'
import { BUILT_IN_ONLY } from '../../src/core/model/sound/instruments'
import { pitchNames } from '../../src/renderer/timeline/pitch-names'

test('pitches are named as they are heard', () => {
  const names = (destination) =>
    [24, 36, 42, 81].map(
      pitchNames({ destination, transpose: 2 }, emptyNoteLane(10, null), BUILT_IN_ONLY).name,
    )
  expect(names({ kind: 'instrument', instrument: 'keys' })).toEqual(['D1', 'D2', 'G♯2', 'B5'])
  expect(names({ kind: 'instrument', instrument: 'drums' })).toEqual([
    'Kick C1',
    'Kick',
    'Closed hat',
    'Triangle',
  ])
  expect(names({ kind: 'port', port: '', midiChannel: null })).toEqual([
    'C1',
    'Kick',
    'Closed hat',
    'Triangle',
  ])
})
