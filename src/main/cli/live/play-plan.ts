import { clockKind } from '../../../core/engine/clock/sources'
import type { Command } from '../../../core/model/contract/commands'
import {
  HIGHEST_PORT,
  oscSettingsSchema,
  readPeers,
  type OscSettings,
} from '../../../core/model/contract/osc-settings'
import { outputSettings } from '../../../core/model/set/midi-settings'
import { namedOutputs } from '../../../core/model/set/named-outputs'
import type { KnobSet } from '../../../core/model/set/set'
import { isStoredClockSource } from '../../../core/time/sources/clock-source'
import { UserError } from '../../../core/util/user-error'
import { checkLinkIsAllowed } from '../../live/link/link-client'
import { HAS_VIRTUAL_PORTS, VIRTUAL_OUTPUT, type PortChoice } from '../../live/ports/system'
import { choosePort, type PortNames } from './choose-port'

export interface PlayOptions {
  readonly in?: string
  readonly out?: string
  readonly song?: boolean
  readonly sendClock?: boolean
  readonly clock?: string
  readonly shareStartStop?: boolean
  readonly oscIn?: string
  readonly oscNetwork?: boolean
  readonly oscOut?: string
  readonly seconds?: number
  readonly save?: string
}

export interface PlayPlan {
  /** The set with the command line's MIDI settings. */
  readonly set: KnobSet
  readonly ports: PortChoice
  readonly osc: OscSettings
  /** Sent at once. `start` follows when the ports are there, and the clock has looked for its peers. */
  readonly prepare: readonly Command[]
  readonly start: readonly Command[]
  readonly waitsForStart: boolean
}

function chooseOutput(set: KnobSet, options: PlayOptions, names: PortNames): string | undefined {
  if (options.out !== undefined) return choosePort(options.out, 'output', names.outputs)
  const hasOwnRouting = set.midi.mainOutput !== null || namedOutputs(set).length > 0
  return hasOwnRouting || !HAS_VIRTUAL_PORTS ? undefined : VIRTUAL_OUTPUT
}

/** With no sound of our own to wait for, the output that is held back longest lies on the session's beat. */
function linkSettings({ midi }: KnobSet, output: string | undefined, options: PlayOptions): Command {
  const used = midi.outputs.filter(({ port }) => output === undefined || port === output)
  const latency = Math.max(0, ...used.map(({ offsetMs }) => offsetMs)) / 1000
  return { type: 'clock.settings', latency, sharesStartStop: options.shareStartStop ?? false }
}

function oscSettings({ oscIn, oscNetwork: network = false, oscOut: sendTo = '' }: PlayOptions): OscSettings {
  const port = oscIn === undefined ? null : Number(oscIn)
  if (!oscSettingsSchema.shape.port.safeParse(port).success)
    throw new UserError(`--osc-in needs a port from 1 to ${HIGHEST_PORT}, not "${oscIn}".`)
  if (network && port === null) throw new UserError('--osc-network needs --osc-in.')
  return { on: readPeers(sendTo).length > 0 || port !== null, network, port, sendTo }
}

/** With `record`, the input is recorded into slot 1. */
export function planPlay(set: KnobSet, options: PlayOptions, names: PortNames, record: boolean): PlayPlan {
  const input = options.in === undefined ? undefined : choosePort(options.in, 'input', names.inputs)
  const output = chooseOutput(set, options, names)
  const mainOutput = output ?? set.midi.mainOutput ?? (HAS_VIRTUAL_PORTS ? VIRTUAL_OUTPUT : null)
  const source = options.clock ?? set.midi.clockSource
  const isLinked = source === 'link'
  if (isLinked) checkLinkIsAllowed()
  else if (options.shareStartStop) throw new UserError('--share-start-stop needs --clock link.')
  let { outputs } = set.midi
  if (options.sendClock) {
    if (mainOutput === null) throw new UserError('--send-clock needs an output. Name one with --out.')
    const settings = outputSettings(set.midi, mainOutput)
    const others = outputs.filter(({ port }) => port !== mainOutput)
    // Followers learn the session's tempo during the wait for its bar.
    const clockWhileStopped = settings.clockWhileStopped || isLinked
    outputs = [...others, { ...settings, sendClock: true, clockWhileStopped }]
  }
  const clockSource = isStoredClockSource(source) ? source : set.midi.clockSource
  const { waitsForStart = false } = clockKind(source)
  const heard = input === undefined ? {} : { ignoredInputs: [], clockInput: null }
  const prepare: Command[] = isLinked ? [linkSettings(set, output, options)] : []
  if (source !== clockSource) prepare.push({ type: 'clock.choose', source })
  // With one output for everything, every knob is meant for that port.
  const autoAssign = set.midi.autoAssign && output === undefined
  const mappings = set.mappings.filter(
    ({ automatic, source }) => !automatic || source.kind === 'osc' || output === undefined,
  )
  const start: Command[] = waitsForStart ? [] : [{ type: 'transport.play' }]
  if (record) start.push({ type: 'slot.record', slot: 1 })
  return {
    set: {
      ...set,
      followsSong: options.song ?? false,
      mappings,
      midi: { ...set.midi, ...heard, autoAssign, mainOutput, outputs, clockSource },
    },
    ports: { input, output },
    osc: oscSettings(options),
    prepare,
    start,
    waitsForStart,
  }
}
