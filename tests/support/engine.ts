import { commandSchema } from '../../src/core/model/contract/commands'
import { createEngine } from '../../src/core/engine/engine'
import { emptySet } from '../../src/core/model/set/set'

export const hex = (bytes) => bytes.map((byte) => byte.toString(16).padStart(2, '0').toUpperCase()).join(' ')
export const bytesOf = (text) => text.split(' ').map((byte) => parseInt(byte, 16))
export const round = (value, places = 6) => Number(value.toFixed(places)) + 0

/** The real engine in simulated time. `fields` replace those of an empty set. */
export async function simulate(fields = {}, options = {}) {
  const events = []
  const sent = []
  const onMidiOut = (port, bytes, time) => sent.push({ port, bytes, time })
  const engine = await createEngine({ set: { ...emptySet(), ...fields }, onMidiOut, ...options })
  engine.events.listen((event) => events.push(event))
  return {
    engine,
    /** Everything the engine has emitted. */
    events,
    /** What reached the MIDI ports. */
    sent,
    until: (time) => engine.advanceTo(time),
    /** Runs a command at a time. A string is a command with only a type. */
    at(time, command) {
      engine.advanceTo(time)
      engine.command(commandSchema.parse(typeof command === 'string' ? { type: command } : command))
      engine.advanceTo(time)
    },
    /** A message from a controller, such as '90 3C 64'. */
    midi: (time, message, port = 'Box') => engine.midiIn(port, bytesOf(message), time),
    /** Runs to `end`, and gives the MIDI of [start, end) as [time, hex]: the slots', or that of the source named. */
    heard(start, end, from = 'slot') {
      engine.advanceTo(end)
      return events
        .filter((event) => event.type === 'midi' && event.from.startsWith(from))
        .map((event) => [round(event.time), hex(event.bytes)])
        .filter(([time]) => time >= start && time < end)
    },
    pattern: (slot = 1) => engine.slot(slot).pattern,
    phase: (slot = 1) => engine.slot(slot).status.phase,
  }
}

/** As when a pattern file is opened into a slot. */
export function loadPattern(engine, slot, pattern, name = 'Loaded', speed = 1) {
  engine.bringIn({ kind: 'patterns', label: 'Load pattern', patterns: [{ slot, pattern, name, speed }] })
}

/** Messages written as in a MIDI manual: `90 3C 64, 80 3C 00`. */
export function messagesOf(text: string): number[][] {
  return text.split(/, ?/).map(bytesOf)
}
