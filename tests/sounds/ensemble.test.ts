import { expect, test } from 'vitest'
import { writeMidiFile } from '../../src/core/engine/export/midi-file'
import type { PatternDocument, SongOptions } from '../../src/core/formats/document'
import {
  controllerOfPan,
  levelOfVolume,
  panOfController,
  volumeOfLevel,
} from '../../src/core/formats/general-midi/levels'
import { programName } from '../../src/core/formats/general-midi/programs'
import { readDocument } from '../../src/core/formats/open'
import { asPlayableSet } from '../../src/core/formats/playable'
import { laneKey } from '../../src/core/model/pattern/pattern'
import { emptySet, type KnobSet } from '../../src/core/model/set/set'
import { instrumentsSchema } from '../../src/core/model/sound/instruments'
import { placeParts, placeWhole, withEnsemble } from '../../src/main/app/placement'
import { end, midiFile, off, on } from '../formats/support'
import { simulate } from '../support/engine'

const program = (deltaTime: number, programNumber: number, channel: number) => ({
  deltaTime,
  type: 'programChange',
  channel,
  programNumber,
})
const control = (deltaTime: number, controllerType: number, value: number, channel: number) => ({
  deltaTime,
  type: 'controller',
  channel,
  controllerType,
  value,
})
const note = (channel: number) => [on(10, 60, channel), off(100, 60, channel)]

const SONG = midiFile([
  [program(0, 40, 0), control(0, 7, 127, 0), control(5, 7, 64, 0), control(0, 10, 0, 0), ...note(0), end()],
  [
    program(0, 40, 1),
    control(0, 7, 90, 1),
    ...note(1),
    control(0, 7, 20, 1),
    program(0, 45, 1),
    ...note(1),
    end(),
  ],
  [...note(1), end()],
  [program(0, 32, 9), ...note(9), end()],
])

const read = (file: Uint8Array, options: SongOptions = { split: true, generalMidi: 'ifChosen' }) =>
  readDocument(file, 'Song.mid', options) as PatternDocument
const playing = ({ slots }: KnobSet) =>
  slots.flatMap(({ pattern, destination }) =>
    pattern ? `${Object.values(destination)[1]}: ${pattern.lanes.map(laneKey).sort().join(' ')}` : [],
  )

test('a steady program, volume and pan become settings, and one that changes stays a lane', () => {
  const set = asPlayableSet(read(SONG))
  expect(playing(set)).toEqual([
    'violin: notes:1',
    'violin2: cc:2:7 notes:2 program:2',
    'violin2: notes:2',
    'kit: notes:10',
  ])
  expect(set.instruments).toMatchObject([
    { bank: 0, program: 40 },
    { program: 40 },
    { bank: 128, program: 32 },
  ])
  expect(set.channels).toEqual({ 'violin.level': -11.9, 'violin.pan': -100, 'kit.level': -4.2 })
})

test('merged, each MIDI channel keeps the lanes that choose its sound', () => {
  const set = asPlayableSet(read(SONG, { generalMidi: true }))
  expect(playing(set)).toEqual([
    expect.stringMatching(/^ensemble: cc:1:10 cc:1:7 .* program:1 program:2$/),
    'kit: notes:10 program:10',
  ])
})

test('unasked, or with no program to go by, a song plays the built-in instruments', () => {
  const plain = midiFile([
    [...note(0), end()],
    [...note(9), end()],
  ])
  expect(asPlayableSet(read(SONG, { split: true })).instruments).toEqual([])
  expect(asPlayableSet(read(plain)).instruments).toEqual([])
  expect(playing(asPlayableSet(read(plain, { split: true, generalMidi: true })))).toEqual([
    'grandPiano: notes:1',
    'kit: notes:10',
  ])
})

test('every program gives an instrument that a set can store', () => {
  expect([programName(0, 56), programName(0, 127)]).toEqual(['Trumpet', 'Gunshot'])
  for (let first = 0; first < 128; first += 8) {
    const tracks = Array.from({ length: 8 }, (_, channel) => [
      program(0, first + channel, channel),
      ...note(channel),
      end(),
    ])
    expect(instrumentsSchema.parse(asPlayableSet(read(midiFile(tracks))).instruments)).toHaveLength(8)
  }
})

test('programs, levels and pans come back from an exported MIDI file', async () => {
  for (let value = 1; value < 128; value++)
    expect([volumeOfLevel(levelOfVolume(value)), controllerOfPan(panOfController(value))]).toEqual([
      value,
      value,
    ])
  const set = asPlayableSet(read(SONG))
  const again = asPlayableSet(read(Buffer.concat((await writeMidiFile(set, { kind: 'set' })).chunks)))
  expect([again.instruments, again.channels]).toEqual([set.instruments, set.channels])
})

test.each([false, true])(
  'in the window it is one step, also after merging it (running: %s)',
  async (isRunning) => {
    const [sim, song] = [await simulate(), read(SONG)]
    const { engine } = sim
    const before = engine.set
    if (isRunning) sim.at(0, 'transport.play')
    sim.until(0.5)
    const bringIn = (placed: Parameters<typeof withEnsemble>[1], isRetry: boolean) =>
      engine.bringIn({ kind: 'patterns', label: 'Open Song', ...withEnsemble(before, placed), isRetry })
    bringIn(placeParts(before, song.song!.parts, [1, 2, 3, 4]), false)
    expect(engine.set.channels['violin.pan']).toBe(-100)
    bringIn(placeWhole(before, song, [1, 2]), true)
    sim.until(5)
    expect(playing(engine.set).map((slot) => slot.split(':')[0])).toEqual(['ensemble', 'kit'])
    expect(engine.set.instruments).toHaveLength(2)
    expect([engine.set.channels['violin.pan'], engine.set.channels['kit.level']]).toEqual([undefined, 0])
    sim.at(5, 'undo')
    expect([playing(engine.set), engine.set.instruments, engine.set.channels]).toEqual([
      [],
      [],
      before.channels,
    ])
  },
)

test('a song takes the place of the instruments that cleared slots have kept, and in a full set it plays the built-in ones', () => {
  const song = read(SONG)
  const place = (set: KnobSet) => withEnsemble(set, placeParts(set, song.song!.parts, [1, 2, 3, 4]))
  const first = asPlayableSet(read(midiFile([[program(0, 56, 0), ...note(0), end()]])))
  const cleared = { ...first, slots: first.slots.map((slot) => ({ ...slot, pattern: null })) }
  expect(place(cleared).instruments!.map(({ id }) => id)).toEqual(['violin', 'violin2', 'kit'])

  const instruments = Array.from({ length: 31 }, (_, index) => ({ id: `pad${index}`, type: 'pad' as const }))
  const { patterns } = place({ ...emptySet(), instruments })
  expect(patterns.map(({ destination }) => Object.values(destination!)[1])).toEqual([
    'violin',
    'pad',
    'pad',
    'drums',
  ])
})
