import { ExportEvents } from '../../src/core/engine/export/export-events'
import { Simulation } from '../../src/core/engine/export/simulate'
import { writeSet } from '../../src/core/formats/native/set-file'
import { readDocument } from '../../src/core/formats/open'
import { PatternBuilder } from '../../src/core/model/pattern/build'
import { emptySet } from '../../src/core/model/set/set'
import { seededRandom } from '../midi/random'
import { hex, round, simulate } from '../support/engine'

export const CUTOFF = { kind: 'channel', name: 'bass.cutoff' }

export const update = (settings, slot = undefined) => ({ type: 'slot.update', settings, slot })

/** Plays [time, message] pairs, where a message is MIDI in hex or a command. */
export function perform(sim, steps) {
  for (const [time, step] of steps) {
    if (typeof step === 'string' && /^[0-9A-F]{2}/.test(step)) sim.midi(time, step)
    else sim.at(time, step)
  }
  return sim
}

/** A free loop in slot 1, recorded from time 0 and closed at `length`. */
export async function freeLoop(steps, length, fields = {}) {
  return perform(await simulate(fields), [[0, 'slot.record'], ...steps, [length, 'slot.record']])
}

/** The same to the click at 120 BPM, in a slot synced to the bar. */
export async function syncedLoop(steps, closeAt, settings = {}) {
  const start = [
    [0, update({ sync: 4, ...settings })],
    [0, 'slot.record'],
  ]
  return perform(await simulate({ metronome: true }), [
    ...start,
    ...steps,
    ...(closeAt === null ? [] : [[closeAt, 'slot.record']]),
  ])
}

export const byte = (value) => value.toString(16).padStart(2, '0').toUpperCase()

/** CC 74 rising by one every 20 ms, from 0. */
export const sweep = (start, count) =>
  Array.from({ length: count }, (_, index) => [start + index * 0.02, `B0 4A ${byte(index)}`])

export const note = (time, duration, pitch = '3C') => [
  [time, `90 ${pitch} 64`],
  [time + duration, `80 ${pitch} 00`],
]

export const inOrder = (...lists) => lists.flat().sort((a, b) => a[0] - b[0])

export const onsets = (heard) => heard.filter(([, message]) => message.startsWith('9')).map(([time]) => time)

export const shifted = (steps, by) =>
  steps.map(([time, message]) => [Number((time + by).toFixed(6)), message])

export const lastByte = ([, message]) => parseInt(message.slice(-2), 16)

/** Another engine, with the set as a file would bring it back. `change` first changes the loop in slot 1. */
export function reopened(sim, change = () => ({})) {
  sim.engine.flush()
  const { set } = sim.engine
  const changed = { ...set, slots: set.slots.with(0, { ...set.slots[0], ...change(set.slots[0]) }) }
  return simulate(readDocument(new TextEncoder().encode([...writeSet(changed)].join('')), 'set.knobloop').set)
}

/** A leader's clock at 120 BPM, for `perform`. */
export const ticks = (from, to) =>
  Array.from({ length: Math.round((to - from) * 48) }, (_, tick) => [from + tick / 48, 'F8'])

/** Four bars, each with one note that is a semitone above the last. */
export const bars = (start, pitch) =>
  [0, 1, 2, 3].flatMap((bar) => note(start + 2 * bar, 0.2, byte(pitch + bar)))

/** Slots 1 and 2 play four `bars` each. The first was recorded from 0 s, and the second from `start`. */
export async function twoLoops(settings = {}, start = 8) {
  return perform(await syncedLoop(bars(0, 0x30), 7.5), [
    [7.6, update(settings, 2)],
    [7.6, on('slot.record', 2)],
    ...bars(start, 0x40),
    [start + 8, 'slot.record'],
  ])
}

/** Which bars of `twoLoops` begin together: '3 1' is the first's third with the second's first, and '3 -' is it alone. */
export function barsHeard(sim, start, end) {
  const heard = pitches(sim.heard(start, end))
  const barOf = (loop, time) => heard.find(([at, pitch]) => at === time && pitch[0] === loop)?.[1][1]
  return [...new Set(heard.map(([time]) => time))].map((time) =>
    ['3', '4'].map((loop) => Number(barOf(loop, time)) + 1 || '-').join(' '),
  )
}

export const BASS = { kind: 'instrument', instrument: 'bass' }
export const on = (type, slot) => ({ type, slot })
export const pitches = (heard) =>
  heard
    .filter(([, message]) => message.startsWith('9'))
    .map(([time, message]) => [time, message.slice(3, 5)])
    .sort((a, b) => a[0] - b[0] || a[1].localeCompare(b[1]))

/** The MIDI that an export of that length plays to the instruments. */
export async function exported(sim, seconds, source = { kind: 'set' }) {
  sim.engine.flush()
  const events = new ExportEvents(await Simulation.create(sim.engine.set, source), seconds, 'ring')
  return events
    .until(seconds + 1)
    .filter(({ type }) => type === 'midi')
    .map(({ time, bytes }) => [round(time), hex(bytes)])
}

/** `count` notes and as many moves of CC 74, in a free loop. */
export function dense(count, length) {
  const random = seededRandom(count)
  const builder = new PatternBuilder(() => 0)
  for (let index = 0; index < count; index++) {
    const position = ((index + random() / 2) * length) / count
    const key = { midiChannel: 1, pitch: index % 97, velocity: 90 }
    builder.add(position, {
      type: 'control',
      target: { kind: 'cc', midiChannel: 1, number: 74 },
      value: index % 128,
    })
    builder.add(position, { type: 'noteOn', ...key })
    builder.add(position + length / count / 4, { type: 'noteOff', ...key })
  }
  return builder.finish('seconds', length)
}

/** An engine that plays the pattern in slot 1 from time 0. */
export async function looping(pattern, settings = {}) {
  const slot = { ...emptySet().slots[0], pattern, playing: true, ...settings }
  return perform(await simulate({ slots: emptySet().slots.with(0, slot) }), [[0, 'transport.play']])
}
