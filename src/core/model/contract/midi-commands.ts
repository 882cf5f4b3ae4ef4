import { z } from 'zod'
import { changesTo } from '../defaults'
import { mappingSchema, mappingTargetSchema, type MappingTarget } from '../set/mapping'
import { midiSettingsSchema } from '../set/midi-settings'
import { installedProfileSchema, MAX_PROFILES } from '../set/profile'
import type { ClockStatus } from './clock-commands'

export const midiCommandSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('midi.settings'), settings: changesTo(midiSettingsSchema) }),
  /** Ties each target in turn to the next control that moves. An empty list cancels. */
  z.object({ type: z.literal('midi.learn'), targets: z.array(mappingTargetSchema).max(64) }),
  /** The index after the last adds one. */
  z.object({ type: z.literal('midi.setMapping'), index: z.int().min(0), mapping: mappingSchema }),
  z.object({ type: z.literal('midi.removeMapping'), index: z.int().min(0) }),
  /** All the profiles there are. They outlast the set. */
  z.object({ type: z.literal('midi.profiles'), profiles: z.array(installedProfileSchema).max(MAX_PROFILES) }),
])
export type MidiCommand = z.infer<typeof midiCommandSchema>

/** The ports that exist now, by names that survive replugging. */
export interface PortList {
  readonly inputs: readonly string[]
  readonly outputs: readonly string[]
  /** Why there is no MIDI at all, or null. */
  readonly unavailable: string | null
  /** What the system has granted for sending on time, in words. */
  readonly timing?: string
}

export interface MonitorEntry {
  readonly time: number
  readonly direction: 'in' | 'out'
  readonly port: string
  readonly bytes: readonly number[]
}

/** An output whose messages come back on an input. */
export interface PortLoop {
  readonly output: string
  readonly input: string
}

export interface ProfileStatus {
  readonly name: string
  readonly builtIn: boolean
  /** The inputs that it is applied to now. */
  readonly inputs: readonly string[]
  /** Those controllers' own outputs. */
  readonly outputs: readonly string[]
}

export interface MidiStatus extends ClockStatus {
  readonly profiles: readonly ProfileStatus[]
  readonly ports: PortList
  /** The targets still to learn; the first is waiting for a control. */
  readonly learning: readonly MappingTarget[]
  readonly loops: readonly PortLoop[]
  /** The last message that came in, in words, such as "Knob box · ch 1 CC 17 = 84". */
  readonly lastInput: string | null
}
