import type { EngineContext } from '../../model/contract/context'
import type { PortList } from '../../model/contract/midi-commands'
import { OSC_PORT } from '../../model/osc'
import { Assigner } from './assigner'
import type { ControlInput } from './control-input'
import { Learner } from './learner'
import { Mapper } from './mapper'
import { Profiles } from './profiles'

/** Decides what an incoming control works. Learning comes first, then the mappings, then a free on-screen knob. */
export class Controls {
  readonly profiles = new Profiles()
  readonly mapper: Mapper
  readonly learner: Learner
  /** A surface then counts as a controller that is plugged in. */
  hearsOsc = false
  private readonly assigner: Assigner
  private inputs: readonly string[] = []

  constructor(private readonly context: EngineContext) {
    this.mapper = new Mapper(context, this.profiles)
    this.learner = new Learner(context, this.mapper)
    this.assigner = new Assigner(context, this.mapper, () =>
      this.hearsOsc ? [...this.inputs, OSC_PORT] : this.inputs,
    )
    context.setOpened.listen(() => this.assigner.reset())
  }

  /** Returns whether the message has been used. One that was only held back is given to `play` a moment later. */
  consume(input: ControlInput, play?: () => void): boolean {
    this.assigner.observe(input)
    return (
      this.learner.consume(input) ||
      this.mapper.consume(input) ||
      this.profiles.isButton(input) ||
      this.assigner.consume(input, play)
    )
  }

  isMapped(input: ControlInput): boolean {
    return this.mapper.bindingsOf(input).length > 0
  }

  /** Brings the profiles and the bindings into line with the set and the ports. */
  follow(ports: PortList): void {
    const { context } = this
    this.inputs = ports.inputs
    for (const [input, name] of this.profiles.apply(ports, context.set.midi))
      context.notify({ level: 'info', text: `“${input}” uses the profile ${name}.` })
    this.mapper.followSet()
  }

  /** The device has gone. */
  release(port: string): void {
    this.assigner.release(port)
    this.mapper.release(port)
  }
}
