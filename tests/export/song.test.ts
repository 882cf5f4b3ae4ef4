import { parseMidi } from 'midi-file'
import { expect, test } from 'vitest'
import { planBounce } from '../../src/core/engine/bounce/plan'
import { hardwareParts } from '../../src/core/engine/export/hardware-parts'
import { writeMidiFile } from '../../src/core/engine/export/midi-file'
import { planExport } from '../../src/core/engine/export/plan'
import { renderChunks } from '../../src/core/engine/export/render'
import { Simulation } from '../../src/core/engine/export/simulate'
import { songLength, survey } from '../../src/core/engine/export/survey'
import { performanceEvents } from '../../src/core/model/events/performance-events'
import { emptySet } from '../../src/core/model/set/set'
import { BASS } from '../looper/playing'
import { barsOf, loop, piece, PROGRAM, TO_SYNTH, track, tracks } from '../looper/songs'
import { hex, round } from '../support/engine'

const source = { kind: 'song' }
const options = {
  source,
  length: null,
  sampleRate: 44100,
  bitDepth: 16,
  tail: 'ring',
  stems: false,
  normalise: false,
}
const setOf = (changes, fields) => ({ ...emptySet(), ...piece(changes, fields) })
const withSecond = (second) => ({ slots: tracks(track([barsOf(60), barsOf(62)]), second) })
const WITH_HARDWARE = setOf(
  [{}, { tempo: 60, controls: [{ target: PROGRAM, value: 5 }] }, { tempo: 120 }],
  withSecond(track([barsOf(0x30)], { destination: TO_SYNTH })),
)

test('its length, and a number of its bars, follow the tempos of its scenes and its script', async () => {
  const secondsOf = (length) => planExport(WITH_HARDWARE, { ...options, length }).seconds
  expect([secondsOf(null), secondsOf({ unit: 'bars', count: 3 })]).toEqual([16, 8])
  expect(await songLength(setOf([], { script: 'await clock.sync(8); temposet(60)' }))).toBeCloseTo(20)
})

test('its MIDI file has the tempos, a marker for each scene, and the program ahead of the notes', async () => {
  const { chunks } = await writeMidiFile(WITH_HARDWARE, source)
  const events = parseMidi(Buffer.concat(chunks)).tracks.flatMap((events) => {
    let tick = 0
    return events.map((event) => ({ ...event, beat: (tick += event.deltaTime) / 960 }))
  })
  const listed = (type, field) =>
    events.flatMap((event) => (event.type === type ? `${event.beat} ${event[field]}` : []))
  expect(listed('marker', 'text')).toEqual(['0 Intro', '8 Verse', '16 Chorus', '24 loopEnd'])
  expect(listed('setTempo', 'microsecondsPerBeat')).toEqual(['0 500000', '8 1000000', '16 500000'])
  expect(listed('noteOn', 'noteNumber').slice(3, 7)).toEqual(['12 60', '16 62', '20 62', '8 48'])
  expect(events.find(({ type }) => type === 'programChange' || type === 'noteOn')).toMatchObject({
    beat: 8,
    programNumber: 5,
  })
})

test('its bounce has the hardware that only a later scene plays', async () => {
  expect(hardwareParts(WITH_HARDWARE, source)).toEqual([{ label: 'Slot 2', port: 'Synth', certain: true }])
  const { performance, seconds } = await planBounce({ set: WITH_HARDWARE, options })
  const sent = [...performanceEvents(performance)].filter(({ to }) => to?.port === 'Synth')
  expect([seconds, ...sent.slice(0, 2).map(({ time, bytes }) => `${round(time)} ${hex(bytes)}`)]).toEqual([
    16,
    '4 C0 05',
    '4 90 30 64',
  ])
})

test('its sound has each scene’s values and a tail, and its stems the instruments that come later', async () => {
  const drone = track([loop(4, [[0, 60, 4]])])
  const song = [1, 3].map((scene) => ({ scene, bars: 1 }))
  const quiet = { slots: [1], clips: [1], values: { 'keys.level': -20 } }
  const job = { set: setOf([{}, {}, quiet], { tempo: 480, song, slots: tracks(drone) }), options }
  const samples = []
  for await (const { channels } of renderChunks(job, await survey(job, async () => {})))
    samples.push(...channels[0])
  const level = (from) =>
    10 *
    Math.log10(samples.slice(from * 44100, (from + 0.3) * 44100).reduce((sum, each) => sum + each ** 2, 0))
  expect(level(0.1) - level(0.6)).toBeGreaterThan(12)
  expect(samples.length).toBeGreaterThan(44100)

  const set = setOf([], withSecond(track([barsOf(40)], { destination: BASS })))
  const { stems } = await survey({ set, options: { ...options, stems: true } }, async () => {})
  expect(stems.map(({ strip }) => strip)).toEqual(['keys', 'bass'])
})

test('a scene by itself has its clips, and its values from the first moment', async () => {
  const chorus = { values: { 'keys.level': -9 }, glide: 8, tempo: 60, mutes: [{ slot: 2, muted: true }] }
  const simulation = await Simulation.create(setOf([{}, {}, chorus]), { kind: 'scene', scene: 3 })
  expect(simulation.soundState).toMatchObject({ bpm: 60, values: { 'keys.level': -9 } })
  expect(simulation.until(5).flatMap(({ bytes }) => (bytes?.[0] === 0x90 ? bytes[1] : []))).toEqual([20, 21])
})
