import { parseMidi } from 'midi-file'
import { describe, expect, it } from 'vitest'
import { writeMidiFile } from '../../src/core/engine/export/midi-file'
import { renderChunks } from '../../src/core/engine/export/render'
import { Simulation } from '../../src/core/engine/export/simulate'
import { lengthOf } from '../../src/core/engine/export/source'
import { survey } from '../../src/core/engine/export/survey'
import { writeSet } from '../../src/core/formats/native/set-file'
import { performanceEvents } from '../../src/core/model/events/performance-events'
import { openSet, refusal, sample, textOf } from '../formats/support'
import { note, perform } from '../looper/playing'
import { seededRandom } from '../midi/random'
import { firstSound } from '../support/audio-analysis'
import { round, simulate } from '../support/engine'
import { FLOAT_MIX, loop, setOf } from './sets'

const SOURCE = { kind: 'performance', id: 1 }
const RECORD = 'performance.record'
const PLAY = 'transport.play'
const [DOWNBEAT, THIRD_BEAT] = [36, 38]
const bar = (settings = {}) =>
  loop(
    'bass',
    4,
    [
      [0, 0.5, DOWNBEAT],
      [2, 0.5, THIRD_BEAT],
    ],
    { sync: 4, ...settings },
  )
const tempo = (bpm) => ({ type: 'transport.tempo', bpm })

/** The set as a file brings it back, after these steps. */
async function recorded(steps, set = setOf([bar()])) {
  return openSet(textOf(writeSet(perform(await simulate(set), steps).engine.set)))
}

/** The note-ons of the exported MIDI file, as an independent parser reads them. */
async function midiNotes(set, pitch = DOWNBEAT) {
  const { chunks } = await writeMidiFile(set, SOURCE)
  const { header, tracks } = parseMidi(Buffer.concat(chunks))
  const events = tracks.flatMap((track) => {
    let tick = 0
    return track.map((event) => ({ ...event, beat: (tick += event.deltaTime) / header.ticksPerBeat }))
  })
  let last = { beat: 0, seconds: 0, microsecondsPerBeat: 0 }
  return events
    .sort((a, b) => a.beat - b.beat)
    .flatMap(({ type, beat, noteNumber, microsecondsPerBeat }) => {
      const seconds = last.seconds + ((beat - last.beat) * last.microsecondsPerBeat) / 1e6
      if (type === 'setTempo') last = { beat, seconds, microsecondsPerBeat }
      return type === 'noteOn' && noteNumber === pitch ? { beat, seconds } : []
    })
}
const midiBeats = async (set, pitch = DOWNBEAT) => (await midiNotes(set, pitch)).map(({ beat }) => beat)

async function samples(set, options) {
  const job = { set, options: { ...FLOAT_MIX, ...options } }
  const parts = []
  for await (const { channels } of renderChunks(job, await survey(job, async () => {})))
    parts.push(Buffer.from(channels[0].slice().buffer))
  return new Float32Array(Uint8Array.from(Buffer.concat(parts)).buffer)
}

describe('a performance that was begun before Play', () => {
  it('has bar 1 at 0 in a MIDI file', async () => {
    const set = await recorded([
      [1, RECORD],
      [1.55, PLAY],
      [7.5, RECORD],
    ])
    expect(await midiBeats(set)).toEqual([0, 4, 8])
    expect(lengthOf(set, SOURCE)).toBeCloseTo(5.95, 9)
  })

  it('renders as the set does from Play, with what was set up while waiting', async () => {
    const set = await recorded([
      [1, RECORD],
      [1.1, { type: 'channels.set', values: { 'bass.cutoff': 3000 } }],
      [1.2, tempo(240)],
      [1.3, 'panic'],
      [1.55, PLAY],
      [2.55, RECORD],
    ])
    const [kept, direct] = [await samples(set, { source: SOURCE }), await samples(set, {})]
    expect(firstSound(kept)).toBeLessThan(2)
    expect(Buffer.from(kept.buffer).equals(Buffer.from(direct.buffer))).toBe(true)
    expect(await samples(set, { source: SOURCE, length: { unit: 'bars', count: 0.5 } })).toHaveLength(24000)
  })

  it('begins at Play with free loops too', async () => {
    const set = await recorded(
      [
        [1, RECORD],
        [1.55, PLAY],
        [5, RECORD],
      ],
      setOf([bar({ sync: 0, pattern: loop('bass', 3, [[0, 1, DOWNBEAT]]).pattern })]),
    )
    expect(await midiBeats(set)).toEqual([0, 6])
  })

  it('keeps what was played before Play, in bars of its own', async () => {
    const set = await recorded([[1, RECORD], ...note(6, 0.5), [7, tempo(60)], [8.5, PLAY], [14, RECORD]])
    expect([await midiBeats(set, 60), await midiBeats(set)]).toEqual([[0.5], [4, 8]])
  })

  it('puts a first note that is just early on the line, but loses none that is over by then', async () => {
    const early = (duration) =>
      recorded([
        [1, RECORD],
        ...[...note(1.52, duration), [1.55, PLAY]].sort((a, b) => a[0] - b[0]),
        [3, RECORD],
      ])
    const [long, short] = [await early(1), await early(0.01)]
    expect([await midiBeats(long, 60), await midiBeats(long)]).toEqual([[0], [0]])
    expect([await midiBeats(short, 60), await midiBeats(short)]).toEqual([[expect.closeTo(3.94)], [4]])
  })
})

describe('a performance that was begun in mid-bar', () => {
  it('has its bars on the file’s, in a WAV too', async () => {
    const set = await recorded([
      [0, PLAY],
      [2.7, RECORD],
      [4.5, RECORD],
    ])
    expect([await midiBeats(set, THIRD_BEAT), await midiBeats(set)]).toEqual([[2], [4]])
    expect([48000, 48001]).toContain(firstSound(await samples(set, { source: SOURCE })))
  })

  it('has no empty bar if nothing sounded before the next line', async () => {
    expect(
      await midiBeats(
        await recorded([
          [0, PLAY],
          [3.9, RECORD],
          [7, RECORD],
        ]),
      ),
    ).toEqual([0, 4])
  })

  it('is replayed without a wait', async () => {
    const set = await recorded([
      [0, PLAY],
      [2.7, RECORD],
      [4.5, RECORD],
    ])
    expect(round([...performanceEvents(set.performances[0])][0].time)).toBe(0.3)
  })
})

it('keeps its downbeats on bar lines, and in time, through any stops, starts and tempos', async () => {
  const random = seededRandom(7)
  for (let run = 0; run < 25; run++) {
    let time = 0
    const commands = Array.from(
      { length: 8 },
      () => [PLAY, PLAY, 'transport.stop', tempo(70 + Math.floor(random() * 100))][Math.floor(random() * 4)],
    )
    const steps = [...commands.toSpliced(run % 3, 0, RECORD), PLAY, RECORD].map((step) => [
      (time += 0.2 + 5 * random()),
      step,
    ])
    const set = await recorded(steps)
    const heard = (await Simulation.create(set, SOURCE))
      .until(1000)
      .filter(({ bytes }) => bytes?.[0] === 0x90 && bytes[1] === DOWNBEAT)
    const notes = await midiNotes(set)
    expect(notes.map(({ seconds }) => seconds)).toEqual(heard.map(({ time }) => expect.closeTo(time, 2)))
    // A note that was sounding when the recording began is struck again there.
    // And a bar that Play cut short within its first beat gets no bar of the file's.
    const whole = notes.filter(({ beat }, index) => index > 0 && !(notes[index + 1]?.beat - beat < 1))
    for (const { beat } of whole) expect(Math.abs(beat - 4 * Math.round(beat / 4))).toBeLessThan(0.002)
  }
})

it('keeps to the bars of an outside clock whose tempo wanders', async () => {
  const set = setOf([bar()])
  const sim = await simulate({ ...set, midi: { ...set.midi, clockSource: 'midi' } })
  sim.at(0, RECORD)
  sim.midi(0.55, 'FA')
  for (let time = 0.55; time < 120; time += 60 / 24 / (120 + 2 * Math.sin(time / 20))) sim.midi(time, 'F8')
  sim.at(120, RECORD)
  const beats = await midiBeats(sim.engine.set)
  expect(beats).toHaveLength(60)
  beats.forEach((beat, index) => expect(Math.abs(beat - 4 * index)).toBeLessThan(0.02))
})

it('exports a performance with no bars from where it was begun', async () => {
  expect(await midiBeats(await recorded([[1, RECORD], ...note(1.55, 0.5), [3, RECORD]]), 60)).toEqual([1.1])
})

it.each([1, 2])('exports a performance of version %i as it is stored', async (version) => {
  const set = openSet(textOf(writeSet(openSet(sample(`version-${version}.knobloop`)))))
  const [performance] = set.performances
  const simulation = await Simulation.create(set, SOURCE)
  expect(lengthOf(set, SOURCE)).toBe(performance.seconds)
  expect(simulation.soundState).toEqual(performance.start)
  expect(simulation.until(100)).toEqual([...performanceEvents(performance)])
})

it('refuses a file whose downbeats are out of order', () => {
  const performance = {
    id: 1,
    seconds: 9,
    downbeats: [4, 2],
    kinds: [],
    times: [],
    kindIndices: [],
    numbers: [],
  }
  const file = JSON.stringify({ format: 'knobloop-set', version: 3, performances: [performance] })
  expect(refusal(file)).toMatch(/downbeat 2 is out of order/)
})
