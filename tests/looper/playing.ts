import { writeSet } from '../../src/core/formats/native/set-file'
import { readDocument } from '../../src/core/formats/open'
import { simulate } from '../support/engine'

export const CUTOFF = { kind: 'channel', name: 'bass.cutoff' }

export const update = (settings, slot = undefined) => ({ type: 'slot.update', settings, slot })

/** Plays [time, message] pairs, where a message is MIDI in hex or a command. */
export function perform(sim, steps) {
  for (const [time, step] of steps) {
    if (typeof step === 'string' && step.includes(' ')) sim.midi(time, step)
    else sim.at(time, step)
  }
  return sim
}

/** A free loop in slot 1, recorded from time 0 and closed at `length`. */
export async function freeLoop(steps, length, fields = {}) {
  return perform(await simulate(fields), [[0, 'slot.record'], ...steps, [length, 'slot.record']])
}

/** The same with the transport at 120 BPM, in a slot synced to the bar. */
export async function syncedLoop(steps, closeAt, settings = {}) {
  const start = [
    [0, update({ sync: 4, ...settings })],
    [0, 'slot.record'],
  ]
  return perform(await simulate(), [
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
