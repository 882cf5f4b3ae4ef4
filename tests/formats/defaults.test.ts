import { expect, test } from 'vitest'
import { commandSchema } from '../../src/core/model/contract/commands'
import { DEFAULT_LANE_SETTINGS } from '../../src/core/model/pattern/pattern'
import { DEFAULT_MIDI_SETTINGS, outputSettings } from '../../src/core/model/set/midi-settings'
import { diffSets } from '../../src/core/model/set/patch'
import { emptySet } from '../../src/core/model/set/set'
import { EMPTY_SLOT } from '../../src/core/model/set/slot'
import { decodeJournal, encodeHeader, encodeRecord } from '../../src/main/store/journal-format'
import { notes, patternOf } from '../desktop/sets'

test.each([
  { type: 'set.update', fields: { metronome: true } },
  { type: 'slot.update', settings: { muted: true } },
  { type: 'lane.update', lane: 'data', settings: { depth: 0.5 } },
  { type: 'midi.settings', settings: { thru: false } },
])('$type gains no default for a field that it leaves out', (command) => {
  expect(commandSchema.parse(command)).toStrictEqual(command)
})

test('a command with half of a group of settings is refused, and does not reset the other half', () => {
  const command = { type: 'slot.update', settings: { quantise: { grid: 1 } } }
  expect(commandSchema.safeParse(command).success).toBe(false)
})

test('a journal comes back with the defaults of the fields that it lacks, and keeps a value that is out of range', () => {
  const pattern = patternOf(4, notes(8, 4))
  const lanes = pattern.lanes.map((lane) => ({ ...lane, settings: { depth: 0.5 } }))
  const older = {
    ...emptySet(),
    countInBars: 99,
    midi: { thru: false, outputs: [{ port: 'Synth' }] },
    slots: emptySet().slots.with(0, { quantise: { grid: 1 }, playing: true, pattern: { ...pattern, lanes } }),
  }
  const record = encodeRecord({ path: null, patches: [diffSets(emptySet(), older)] })
  const { set } = decodeJournal(Buffer.concat([encodeHeader(), record]))

  expect(set.countInBars).toBe(99)
  const outputs = [outputSettings(DEFAULT_MIDI_SETTINGS, 'Synth')]
  expect(set.midi).toEqual({ ...DEFAULT_MIDI_SETTINGS, thru: false, outputs })
  expect(set.slots[0]).toEqual({
    ...EMPTY_SLOT,
    quantise: { ...EMPTY_SLOT.quantise, grid: 1 },
    playing: true,
    pattern: { ...pattern, lanes: [{ ...lanes[0], settings: { ...DEFAULT_LANE_SETTINGS, depth: 0.5 } }] },
  })
})
