import { expect, test } from 'vitest'
import { firstSlotOf, mixerInstruments } from '../../src/renderer/mixer/strips'
import { catalogueOf } from '../../src/renderer/sound/catalogue'
import { search } from '../../src/renderer/ui/search'
import { notes, patternOf, setWith } from '../desktop/sets'

const on = (instrument) => ({
  pattern: patternOf(1, notes(1, 1)),
  destination: { kind: 'instrument', instrument },
})
const instruments = [
  { id: 'spare', type: 'pad' },
  { id: 'sub', type: 'bass', name: 'Sub' },
]
const set = setWith([on('sub'), on('drums'), on('sub')], { instruments, channels: { 'sub.cutoff': 99 } })
const ids = (changes) => mixerInstruments({ ...set, ...changes }).map(({ id }) => id)

test('the mixer follows the slots, and leaves out a built-in instrument that nothing uses', () => {
  expect(ids({})).toEqual(['sub', 'drums', 'spare'])
  expect(ids({ selectedSlot: 9 })).toContain('keys')
  expect(ids({ channels: { 'pad.stripSolo': 1 } })).toContain('pad')
  expect(ids({ script: "schedule('bass')" })).toContain('bass')
  expect(['sub', 'drums', 'keys', 'spare'].map((id) => firstSlotOf(set, id))).toEqual([
    1,
    2,
    undefined,
    undefined,
  ])
})

test('the catalogue has every kind of sound, and finds a program by its family', () => {
  const presets = [
    { bank: 128, program: 0, name: 'Standard' },
    { bank: 0, program: 56, name: 'Trumpet' },
    { bank: 0, program: 0, name: 'Grand' },
  ]
  const sections = catalogueOf(
    set,
    [{ type: 'pad', name: 'Mine' }],
    [
      { name: 'General MIDI', source: {}, presets, problem: null },
      { name: 'Choirs', source: { file: 'choirs.sf2' }, presets: presets.slice(1, 2), problem: null },
      { name: 'Broken', source: { file: 'broken.sf2' }, presets: [], problem: 'It is cut short.' },
    ],
  )
  const found = (words) =>
    search(
      sections.flatMap(({ entries }) => entries),
      words,
    )
  expect(sections.map(({ label }) => label)).toEqual([
    'Your presets',
    'Synthesisers',
    'General MIDI',
    'Choirs',
    'Share from this set',
  ])
  expect(sections[2].entries.map(({ name }) => name)).toEqual(['Grand', 'Trumpet', 'Standard'])
  expect(found('brass').map(({ sound }) => sound)).toEqual([{ type: 'soundFont', ...presets[1] }])
  expect(found('choirs')[0].sound.file).toBe('choirs.sf2')
  expect(found('sub')).toMatchObject([{ shared: 'sub', sound: { type: 'bass', values: { cutoff: 99 } } }])
})

test('a search puts the very name first, and a match by family last', () => {
  const entries = ['Slow Violin', 'Very Slow Strings', 'Slow Strings'].map((name) => ({
    name,
    summary: 'Strings',
  }))
  const found = (words) => search(entries, words).map(({ name }) => name)
  expect(found('slow strings ')).toEqual(['Slow Strings', 'Very Slow Strings', 'Slow Violin'])
  expect(search(entries, '')).toEqual(entries)
})
