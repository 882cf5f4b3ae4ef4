import { outputSettings, type MidiSettings, type OutputSettings } from '../../core/model/set/midi-settings'
import { session } from '../state/session.svelte'

export interface ListedPort {
  readonly name: string
  readonly present: boolean
}

export function changeSettings(settings: Partial<MidiSettings>): void {
  session.send({ type: 'midi.settings', settings })
}

/** An output that is back at its defaults is forgotten. */
export function changeOutput(port: string, changes: Partial<OutputSettings>): void {
  const { midi } = session.set
  const output = { ...outputSettings(midi, port), ...changes }
  const others = midi.outputs.filter((other) => other.port !== port)
  const isDefault = output.offsetMs === 0 && !output.sendClock && !output.rateLimit
  changeSettings({ outputs: isDefault ? others : [...others, output] })
}

/** The ports that are plugged in, then those that only the set remembers. */
export function listPorts(present: readonly string[], remembered: readonly (string | null)[]): ListedPort[] {
  const names = new Set([...present, ...remembered.filter((name) => name !== null)])
  return [...names].map((name) => ({ name, present: present.includes(name) }))
}

export function portLabel({ name, present }: ListedPort): string {
  return present ? name : `${name} (unplugged)`
}
