import type { EngineContext } from '../model/contract/context'
import { STATUS } from '../model/midi/message'
import type { Mapping, MappingSource } from '../model/set/mapping'
import { outputSettings } from '../model/set/midi-settings'
import type { Inputs } from './input/inputs'
import type { Controls } from './mapping/controls'
import { hears } from './mapping/sources'
import { streamOf } from './output/streams'

/** What is played on one channel of an input goes to an output at once, and unchanged but for its channel. */
export interface ThruRoute {
  readonly input: string
  readonly inputChannel: number
  readonly output: string
  readonly outputChannel: number
  /** The input's streams that work a mapping instead. */
  readonly mapped: readonly number[]
}

/** Foretells where live playing will go, for a host that can send it there sooner than the engine. */
export class ThruRoutes {
  private mappings: readonly Mapping[] = []
  /** By input, and then by channel. */
  private readonly mapped = new Map<string, (readonly number[] | undefined)[]>()

  constructor(
    private readonly context: EngineContext,
    private readonly inputs: Inputs,
    private readonly controls: Controls,
  ) {}

  /** Wherever the answer depends on the message or on its time, there is no route. */
  find(): ThruRoute[] {
    const { set, hands } = this.context
    const routes: ThruRoute[] = []
    if (!set.midi.thru || this.controls.learner.targets.length > 0) return routes
    this.inputs.forEachTrustedChannel((input, inputChannel) => {
      const to = hands.settledDestinationOf(input, inputChannel)
      if (to?.kind !== 'port') return
      const output = to.port || set.midi.mainOutput
      if (!output) return
      const { offsetMs, rateLimit } = outputSettings(set.midi, output)
      if (offsetMs > 0 || rateLimit) return
      const mapped = this.mappedOn(input, inputChannel)
      routes.push({ input, inputChannel, output, outputChannel: to.midiChannel ?? inputChannel, mapped })
    })
    return routes
  }

  /** A knob that was assigned by itself gives way to a port, so it does not count. */
  private mappedOn(port: string, midiChannel: number): readonly number[] {
    const mappings = this.controls.mapper.inForce
    if (mappings !== this.mappings) this.mapped.clear()
    this.mappings = mappings
    const channels = this.mapped.get(port) ?? []
    this.mapped.set(port, channels)
    return (channels[midiChannel] ??= mappings
      .filter(({ source, automatic }) => !automatic && hears(source, { port, midiChannel }))
      .flatMap(({ source }) => statusesOf(source).map((status) => [status + midiChannel - 1, source.number]))
      .map(streamOf))
  }
}

/** A pad takes its pressure with it. The kinds that are left out never go by a route. */
function statusesOf({ kind }: MappingSource): number[] {
  if (kind === 'note') return [STATUS.noteOn, STATUS.polyPressure, STATUS.pressure]
  return kind === 'cc' || kind === 'bend' || kind === 'pressure' || kind === 'polyPressure'
    ? [STATUS[kind]]
    : []
}
