import fc from 'fast-check'
import { parseMidi } from 'midi-file'
import { describe, expect, it } from 'vitest'
import type { ExportSource } from '../../src/core/model/contract/export'
import { writeMidiFile } from '../../src/core/engine/export/midi-file'
import { readDocument } from '../../src/core/formats/open'
import { asPlayableSet } from '../../src/core/formats/playable'
import type { KnobSet } from '../../src/core/model/set/set'
import { playedMidi, timed } from './playback'
import { open, openPattern, openSet, sample, setJson } from './support'

const slot = (lanes: object[], settings: object = {}, unit = 'beats') => ({
  ...settings,
  pattern: { unit, length: 4, lanes },
})
const note = (time: number, duration: number) => ({
  kind: 'notes',
  times: [time],
  durations: [duration],
  pitches: [60],
})
const curve = (target: object, values: number[]) => ({
  kind: 'control',
  target,
  times: values.map((_, index) => index),
  values,
})

/** As an independent library reads it. */
async function exported(set: KnobSet, source: ExportSource = { kind: 'set' }, seconds?: number) {
  const { chunks, notes } = await writeMidiFile(set, source, seconds)
  const bytes = Buffer.concat(chunks)
  const tracks = parseMidi(bytes).tracks.map((track) => {
    let tick = 0
    return track.map((event) => ({ ...event, beat: (tick += event.deltaTime) / 960 }))
  })
  const all = (type: string) => tracks.flat().filter((event) => event.type === type)
  return { bytes, notes, all }
}

describe('writing a MIDI file', () => {
  it('gives each slot a named track, with the tempo and time signature, and drums on channel 10', async () => {
    const drums = { name: 'Kit', destination: { instrument: 'drums' } }
    const set = openSet(
      setJson({
        name: 'Show',
        tempo: 100,
        signature: { beats: 7, unit: 8 },
        slots: [slot([note(1, 1)]), slot([note(2, 1)], drums)],
      }),
    )
    const { all } = await exported(set)
    expect(all('trackName').map(({ text }) => text)).toEqual(['Show', 'Slot 1', 'Kit'])
    expect(all('setTempo')).toMatchObject([{ microsecondsPerBeat: 600_000 }])
    expect(all('timeSignature')).toMatchObject([{ numerator: 7, denominator: 8 }])
    expect(all('noteOn')).toMatchObject([
      { beat: 1, channel: 0 },
      { beat: 2, channel: 9 },
    ])
    expect((await exported(set, { kind: 'slot', slot: 2 })).all('noteOn')).toHaveLength(1)
  })

  it('gives instruments that share a channel one each, so that their notes stay apart', async () => {
    const slots = [slot([note(0, 3)]), slot([note(1, 1)], { destination: { instrument: 'bass' } })]
    const { bytes, notes } = await exported(openSet(setJson({ slots })))
    expect(openPattern(bytes).pattern.lanes).toMatchObject([
      { midiChannel: 1, durations: Float64Array.of(3) },
      { midiChannel: 2, durations: Float64Array.of(1) },
    ])
    expect(notes.join()).toContain('bass to 2')
  })

  it('writes gestures as controller lanes that do not collide', async () => {
    const lanes = [
      note(0, 1),
      curve({ kind: 'channel', name: 'bass.resonance' }, [0, 100]),
      curve({ kind: 'channel', name: 'bass.cutoff' }, [1, 1e6]),
      curve({ kind: 'cc', midiChannel: 1, number: 74 }, [5]),
    ]
    const slots = [slot(lanes, { destination: { instrument: 'bass' } })]
    const { all, notes } = await exported(openSet(setJson({ slots })))
    const lane = (number: number) =>
      all('controller')
        .filter((event) => event.controllerType === number)
        .map(({ beat, value }) => [beat, value])
    expect([lane(71), lane(20), lane(74)]).toEqual([
      [
        [0, 0],
        [1, 127],
      ],
      [
        [0, 0],
        [1, 127],
      ],
      [[0, 5]],
    ])
    expect(notes.join()).toContain('CC 20 = bass.cutoff')
  })

  it('writes the fields of a norns pattern as controller lanes', async () => {
    const { all } = await exported(asPlayableSet(open(sample('norns/encoder.data'))))
    const values = all('controller').map(({ value }) => value)
    expect([values.length, Math.min(...values), Math.max(...values)]).toEqual([12, 0, 127])
  })

  it('keeps the length of a note across the end, and of the loop', async () => {
    const { all, bytes } = await exported(openSet(setJson({ slots: [slot([note(3.5, 1)])] })))
    expect(all('noteOff')).toMatchObject([{ beat: 4.5 }])
    expect(openPattern(bytes).pattern).toMatchObject({
      length: 4,
      lanes: [{ durations: Float64Array.of(1) }],
    })
  })

  it.each([0.75, 3, 5, 15, 4.125])(
    'returns a loop of %d beats at that length, full or not',
    async (length) => {
      for (const duration of [0.25, length, length + 0.5]) {
        const set = openSet(
          setJson({ slots: [{ pattern: { unit: 'beats', length, lanes: [note(0, duration)] } }] }),
        )
        expect(openPattern((await exported(set)).bytes).pattern.length).toBe(length)
      }
    },
  )

  it('begins with a note that was played ahead of the first beat, which returns as early as it was', async () => {
    const lanes = [{ kind: 'notes', times: [2, 3.9375], durations: [1, 1], pitches: [62, 60] }]
    const set = openSet(
      setJson({ slots: [{ pattern: { unit: 'beats', length: 4, leadIn: 0.0625, lanes } }] }),
    )
    const { bytes, all } = await exported(set)
    expect(all('noteOn').map(({ beat }) => beat)).toEqual([0, 2])
    const { pattern } = openPattern(bytes)
    expect(pattern).toEqual(set.slots[0].pattern)
    expect(timed(await playedMidi(asPlayableSet(open(bytes)), 5))).toEqual(timed(await playedMidi(set, 5)))
  })

  it('returns each slot with its name and instrument when it is split', async () => {
    const parts = [
      ['Lead', 'bass'],
      ['Bass', 'pad'],
      ['Drum echo', 'keys'],
      ['Piano', 'drums'],
    ]
    const slots = parts.map(([name, instrument]) =>
      slot([note(1, 0.1)], { name, destination: { instrument } }),
    )
    const { bytes } = await exported(openSet(setJson({ slots })))
    const { song } = readDocument(bytes, 'file', { split: true })
    expect(song.parts.map(({ name, instrument }) => [name, instrument])).toEqual(parts)
  })

  it("writes a script's notes and tempo changes", async () => {
    const script = `clock.run(async () => { await clock.sync(2); temposet(60); schedule('bass', 1, 0.5, 1, 445) })`
    const { all, notes } = await exported(openSet(setJson({ script })), { kind: 'set' }, 4)
    expect(all('setTempo')).toMatchObject([{ beat: 0 }, { beat: 2, microsecondsPerBeat: 1e6 }])
    expect([...all('noteOn'), ...all('noteOff')]).toMatchObject([
      { beat: 3, noteNumber: 69, velocity: 127 },
      { beat: 3.5 },
    ])
    expect(notes).toEqual(['1 note between the keys went to the nearest key.'])
  })

  it('writes a performance, and releases what it holds at its end', async () => {
    const kinds = [
      { type: 'midi', to: { kind: 'instrument', instrument: 'pad' }, size: 3 },
      { type: 'tempo' },
    ]
    const performance = {
      id: 4,
      seconds: 3,
      kinds,
      times: [0.5, 1],
      kindIndices: [0, 1],
      numbers: [0x90, 60, 90, 60],
    }
    const { all } = await exported(openSet(setJson({ performances: [performance] })), {
      kind: 'performance',
      id: 4,
    })
    expect([...all('noteOn'), ...all('noteOff')]).toMatchObject([{ beat: 1 }, { beat: 4 }])
  })

  it('keeps every event within a tick through a round trip', async () => {
    const times = fc.uniqueArray(fc.integer({ min: 0, max: 399_999 }), { minLength: 1, maxLength: 20 })
    const tempos = fc.double({ min: 40, max: 300, noNaN: true })
    await fc.assert(
      fc.asyncProperty(times, tempos, fc.constantFrom('beats', 'seconds'), async (steps, tempo, unit) => {
        const times = steps.sort((a, b) => a - b).map((step) => step / 1e5)
        const lanes = [
          {
            kind: 'notes',
            times,
            pitches: times.map((_, index) => 40 + index),
            durations: times.map(() => 0.37),
          },
          {
            kind: 'control',
            target: { kind: 'bend', midiChannel: 2 },
            times,
            values: times.map((_, index) => index * 500),
          },
        ]
        const set = openSet(setJson({ tempo, slots: [slot(lanes, {}, unit)] }))
        const reopened = asPlayableSet(open((await exported(set)).bytes))
        const starts = async (played: KnobSet) =>
          (await playedMidi(played))
            .filter(({ bytes }) => bytes[0] !== 0x80)
            .sort((a, b) => (a.bytes.join() < b.bytes.join() ? -1 : 1))
        const [before, after] = [await starts(set), await starts(reopened)]
        expect(after.map(({ bytes }) => bytes)).toEqual(before.map(({ bytes }) => bytes))
        after.forEach(({ time }, index) =>
          expect(Math.abs(time - before[index].time)).toBeLessThan(60 / tempo / 960),
        )
      }),
      { seed: 3, numRuns: 25 },
    )
  })
})

it('gives each added instrument a channel, a kit channel 10, and a General MIDI sound its program', async () => {
  const instruments = [
    { id: 'sub', type: 'bass' },
    { id: 'choir', type: 'soundFont', program: 52 },
    { id: 'kit', type: 'drums' },
  ]
  const sweep = curve({ kind: 'channel', name: 'sub.cutoff' }, [20, 18000])
  const slots = instruments.map(({ id }) =>
    slot([note(0, 1), ...(id === 'sub' ? [sweep] : [])], { destination: { instrument: id } }),
  )
  const { all } = await exported(openSet(setJson({ version: 3, instruments, slots })))
  expect(all('noteOn').map(({ channel }) => channel + 1)).toEqual([1, 2, 10])
  expect(all('programChange')).toMatchObject([38, 52, 0].map((programNumber) => ({ programNumber })))
  expect(all('instrumentName').map(({ text }) => text)).toEqual(['bass', 'drums'])
  expect(all('controller').filter(({ controllerType }) => controllerType === 74)).toMatchObject([
    { channel: 0, value: 0 },
    { channel: 0, value: 127 },
  ])
})

describe('a note in a MIDI file', () => {
  const keys = (all) => ['noteOn', 'noteOff'].map((type) => all(type).map(({ beat }) => beat))

  it('ends at its own time while another slot holds its pitch', async () => {
    const { all } = await exported(openSet(setJson({ slots: [slot([note(0, 4)]), slot([note(1, 0.5)])] })))
    expect(keys(all)).toEqual([
      [0, 1],
      [4, 1.5],
    ])
  })

  it.each([
    [[0.98, 1.04], [0.03, 0.5], 1],
    [[0.04, 3.98], [0.5, 0.03], 0],
  ])('is one, the longer, where quantising puts %j on one step', async (times, durations, step) => {
    const lane = { kind: 'notes', times, durations, pitches: [60, 60] }
    const { all } = await exported(openSet(setJson({ slots: [slot([lane], { quantise: { grid: 0.25 } })] })))
    expect(keys(all)).toEqual([[step], [step + 0.5]])
  })
})
