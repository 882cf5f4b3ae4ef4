import type { EngineContext } from '../../../core/model/contract/context'
import { namedOutputs } from '../../../core/model/set/named-outputs'

interface InputsInUse {
  /** These stay closed: on Windows, an open input is kept from every other program. */
  readonly ignored: readonly string[]
  /** The inputs whose SysEx is needed. Where taking it is harmless, every input's is passed on. */
  readonly sysEx: readonly string[] | 'all'
}

/**
 * Which ports the open set needs. What its script needs shows only as it runs, and is then remembered until another
 * set is opened, since opening a port again takes time.
 */
export class PortsInUse {
  private scriptHasListened = false
  private readonly scriptOutputs = new Set<string>()

  /** `onNewOutput` is called when the script first sends to a port. */
  constructor(
    private readonly engine: EngineContext,
    onNewOutput: () => void,
  ) {
    engine.events.listen((event) => {
      if (event.from !== 'script' || event.type !== 'midi' || event.to.kind !== 'port') return
      if (this.scriptOutputs.has(event.to.port)) return
      this.scriptOutputs.add(event.to.port)
      onNewOutput()
    })
    engine.setOpened.listen(() => {
      this.scriptHasListened = false
      this.scriptOutputs.clear()
    })
  }

  get inputs(): InputsInUse {
    const { midi, mappings } = this.engine.set
    const mmcPorts = mappings.flatMap(({ source }) => (source.kind === 'mmc' ? [source.port] : []))
    const named = mmcPorts.filter((port) => port !== null)
    this.scriptHasListened ||= this.engine.scriptHearsMidi
    return {
      ignored: midi.ignoredInputs.filter((name) => name !== midi.clockInput),
      sysEx:
        named.length < mmcPorts.length || this.scriptHasListened ? 'all' : [...midi.sysExInputs, ...named],
    }
  }

  get outputs(): string[] {
    const { midi, mappings } = this.engine.set
    const names = [
      midi.mainOutput,
      ...midi.outputs.map((output) => (output.sendClock ? output.port : null)),
      ...namedOutputs(this.engine.set),
      ...mappings.map((mapping) => mapping.feedbackPort),
      ...this.scriptOutputs,
    ]
    return [...new Set(names.filter((name): name is string => Boolean(name)))]
  }

  /** The script has begun to listen since `inputs` was last read. */
  get inputsAreStale(): boolean {
    return !this.scriptHasListened && this.engine.scriptHearsMidi
  }
}
