import { clockKind } from '../../../core/engine/clock/sources'
import type { Command } from '../../../core/model/contract/commands'
import { outputSettings } from '../../../core/model/set/midi-settings'
import type { KnobSet } from '../../../core/model/set/set'
import { isStoredClockSource } from '../../../core/time/sources/clock-source'
import { UserError } from '../../../core/util/user-error'
import { HAS_VIRTUAL_PORTS, VIRTUAL_OUTPUT, type PortChoice } from '../../live/ports/system'
import { choosePort, type PortNames } from './choose-port'

export interface PlayOptions {
  readonly in?: string
  readonly out?: string
  readonly sendClock?: boolean
  readonly clock?: string
  readonly seconds?: number
  readonly save?: string
}

export interface PlayPlan {
  /** The set with the command line's MIDI settings. */
  readonly set: KnobSet
  readonly ports: PortChoice
  readonly start: readonly Command[]
  readonly waitsForStart: boolean
}

function chooseOutput(set: KnobSet, options: PlayOptions, names: PortNames): string | undefined {
  if (options.out !== undefined) return choosePort(options.out, 'output', names.outputs)
  const hasOwnRouting =
    set.midi.mainOutput !== null ||
    set.slots.some(({ destination }) => destination.kind === 'port' && destination.port !== '')
  return hasOwnRouting || !HAS_VIRTUAL_PORTS ? undefined : VIRTUAL_OUTPUT
}

/** With `record`, the input is recorded into slot 1. */
export function planPlay(set: KnobSet, options: PlayOptions, names: PortNames, record: boolean): PlayPlan {
  const input = options.in === undefined ? undefined : choosePort(options.in, 'input', names.inputs)
  const output = chooseOutput(set, options, names)
  const mainOutput = output ?? set.midi.mainOutput ?? (HAS_VIRTUAL_PORTS ? VIRTUAL_OUTPUT : null)
  let { outputs } = set.midi
  if (options.sendClock) {
    if (mainOutput === null) throw new UserError('--send-clock needs an output. Name one with --out.')
    const settings = outputSettings(set.midi, mainOutput)
    const others = outputs.filter(({ port }) => port !== mainOutput)
    outputs = [...others, { ...settings, sendClock: true }]
  }
  const source = options.clock ?? set.midi.clockSource
  const clockSource = isStoredClockSource(source) ? source : set.midi.clockSource
  const { waitsForStart = false } = clockKind(source)
  const heard = input === undefined ? {} : { ignoredInputs: [], clockInput: null }
  const start: Command[] = source === clockSource ? [] : [{ type: 'clock.choose', source }]
  if (!waitsForStart) start.push({ type: 'transport.play' })
  if (record) start.push({ type: 'slot.record', slot: 1 })
  return {
    set: { ...set, midi: { ...set.midi, ...heard, mainOutput, outputs, clockSource } },
    ports: { input, output },
    start,
    waitsForStart,
  }
}
