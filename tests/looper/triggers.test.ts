import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { writeMidiFile } from '../../src/core/engine/export/midi-file'
import { readDocument } from '../../src/core/formats/open'
import { EventQueue } from '../../src/core/sound/live/event-queue'
import { isLive } from '../../src/core/model/events/events'
import { emptySet } from '../../src/core/model/set/set'
import { placeOnKnob } from '../../src/main/app/placement'
import { openPattern } from '../formats/support'
import { round, simulate } from '../support/engine'
import { bar, cc, curveOf, lane, notesAt, peak, playing, sentOn, setOf } from './gesture-lanes'
import { perform } from './playing'

const duck = (slot) =>
  lane(
    [
      curveOf([
        [0, 10],
        [0.5, 100],
      ]),
    ],
    { trigger: { slot, pitch: null } },
  )
const on = (instrument, pattern) => ({ pattern, destination: { kind: 'instrument', instrument } })

test('a trigger follows its slot when that is moved, and back with undo', async () => {
  const sim = perform(await playing([bar(duck(2)), bar(notesAt([1]))]), [
    [2, { type: 'slot.move', slot: 2, to: 5 }],
  ])
  expect(sim.pattern().lanes[0].settings.trigger.slot).toBe(5)
  expect(sentOn(sim, 4, 8)).toEqual([
    [5, 10],
    [5.5, 100],
  ])
  sim.at(8, 'undo')
  expect(sentOn(sim, 8.1, 12)).toEqual([
    [9, 10],
    [9.5, 100],
  ])
})

test('the value that answers a live note overtakes the loops, as the note does', async () => {
  const sim = perform(await playing([bar(notesAt([1], 50), duck(3))]), [
    [0.5, { type: 'slot.select', slot: 3 }],
    [1.001, '90 3C 64'],
  ])
  const queue = new EventQueue()
  const events = sim.events.filter(({ time }) => time >= 1)
  for (const event of events)
    if (isLive(event)) queue.addLive(event)
    else queue.append(event, 1000)
  const frames = Object.fromEntries(events.map(() => [queue.nextFrame, queue.take().bytes[1]].reverse()))
  expect(frames).toEqual({ 50: 1000, 60: 0, 74: 0 })
})

test.each([{ kind: 'set' }, { kind: 'slot', slot: 1 }])(
  'a MIDI file of %j has the lanes as they are heard',
  async (source) => {
    const blend = lane([peak(1), peak(3)], { blend: 0.5, speed: 2, fade: 0.5 }, cc(71))
    const { chunks } = await writeMidiFile(setOf([bar(duck(2), blend), bar(notesAt([1]))]), source)
    const { lanes } = readDocument(Buffer.concat(chunks), 'loop.mid').pattern
    const pointsAt = (number, values) => {
      const found = lanes.find(({ target }) => target?.number === number)
      return [...found.times].flatMap((time, index) =>
        values(found.values[index], index, found.values) ? [[round(time), found.values[index]]] : [],
      )
    }
    expect(pointsAt(74, (value) => value === 10)).toEqual([[1, 10]])
    expect(pointsAt(71, (value, index, all) => value > all[index - 1] && value > all[index + 1])).toEqual([
      [1, 120],
      [3, 60],
    ])
    expect(lanes.some(({ kind }) => kind === 'notes')).toBe(source.kind === 'set')
  },
)

test('many varying lanes keep within a port’s rate limit, and arrive', async () => {
  const lanes = Array.from({ length: 16 }, (_, index) =>
    lane([peak(1), peak(3)], { vary: 1, speed: 8 }, cc(70 + index)),
  )
  const midi = {
    ...emptySet().midi,
    mainOutput: 'Synth',
    outputs: [{ port: 'Synth', offsetMs: 0, rateLimit: true, sendClock: false }],
  }
  const sim = await playing(
    [{ pattern: bar(...lanes), destination: { kind: 'port', port: 'Synth', midiChannel: null } }],
    { midi },
  )
  sim.until(2)
  const bytes = sim.sent.flatMap((message) => message.bytes).length
  expect(bytes).toBeLessThanOrEqual(2 * 3125)
  expect(new Set(sim.sent.map((message) => message.bytes[1])).size).toBe(16)
})

test.each([
  ['Duck under the kick', 'pad.level', 1, -1],
  ['Duck under the kick', 'bass.cutoff', 1, -1],
  ['Envelope, pluck', 'bass.cutoff', 2, 1],
  ['Envelope, swell', 'bass.cutoff', 2, 1],
])(
  '%s, put on %s, moves it at the note on beat %d and leaves it where it was',
  async (name, channel, beat, sign) => {
    const drums = { ...notesAt([1, 3]), pitches: Float64Array.of(36, 42) }
    const rest = channel === 'pad.level' ? -6 : 700
    const long = (notes) => ({ ...bar(notes), length: 8 })
    const set = setOf([null, on('drums', long(drums)), on('bass', long(notesAt([2], 40)))], {
      channels: { [channel]: rest },
    })
    const gesture = openPattern(readFileSync(`resources/patterns/${name}.knobpattern`))
    const sim = await simulate(set)
    const placed = placeOnKnob(set, gesture, { kind: 'channel', name: channel }, [4], rest)
    sim.engine.bringIn({ kind: 'patterns', label: 'Gesture', patterns: [placed] })
    perform(sim, [[0, 'transport.play']]).until(7.9)
    const values = sim.events.filter((event) => event.channel === channel)
    const moves = values.filter(({ value }) => Math.abs(value - rest) > 0.01)
    expect(moves[0].time).toBeCloseTo(beat, 0)
    expect(moves.at(-1).time).toBeLessThan(beat + gesture.pattern.length)
    expect(moves.every(({ value }) => Math.sign(value - rest) === sign)).toBe(true)
    expect(values.at(-1).value).toBeCloseTo(rest)
  },
)
