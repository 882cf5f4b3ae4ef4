import { withOutput, type MidiSettings, type OutputSettings } from '../../core/model/set/midi-settings'
import { session } from '../state/session.svelte'

export interface ListedPort {
  readonly name: string
  readonly present: boolean
}

export function changeSettings(settings: Partial<MidiSettings>): void {
  session.send({ type: 'midi.settings', settings })
}

export function changeOutput(port: string, changes: Partial<OutputSettings>): void {
  changeSettings({ outputs: withOutput(session.set.midi, port, changes) })
}

/** The ports that are plugged in, then those that only the set remembers. */
export function listPorts(present: readonly string[], remembered: readonly (string | null)[]): ListedPort[] {
  const names = new Set([...present, ...remembered.filter((name) => name !== null)])
  return [...names].map((name) => ({ name, present: present.includes(name) }))
}

export function portLabel({ name, present }: ListedPort): string {
  return present ? name : `${name} (unplugged)`
}

/** One of the settings' lists of ports, with a port put in or taken out. */
export function withPort(ports: readonly string[], port: string, isListed: boolean): string[] {
  const others = ports.filter((other) => other !== port)
  return isListed ? [...others, port] : others
}
