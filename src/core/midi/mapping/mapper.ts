import type { EngineContext } from '../../model/contract/context'
import { outputOf } from '../../model/destination'
import { givesWay, SOURCE_KINDS, type Mapping, type MappingSource } from '../../model/set/mapping'
import { LOW_BYTE_OFFSET } from '../../model/midi/message'
import { Binding } from './binding'
import type { ControlInput } from './control-input'
import { prevailing, type Profiles } from './profiles'
import { hears, isPaired, usesNumber } from './sources'
import { TargetValues } from './values'

const PROGRAMS = Array.from({ length: 128 }, (_, program) => program)

/** Owns a `Binding` for each mapping of the set and the profiles, and hands each incoming message to those that listen for it. */
export class Mapper {
  private mappings: readonly Mapping[] = []
  private ofProfiles: readonly Mapping[] = []
  private bindings = new Map<Mapping, Binding>()
  private readonly byControl = new Map<number, Binding[]>()
  private readonly values: TargetValues

  constructor(
    private readonly context: EngineContext,
    private readonly profiles: Profiles,
  ) {
    this.values = new TargetValues(context)
  }

  all(): Binding[] {
    this.followSet()
    return [...this.bindings.values()]
  }

  bindingsOf(input: ControlInput): Binding[] {
    this.followSet()
    const bindings = this.byControl.get(controlKey(input.kind, input.number))
    return bindings?.filter(({ mapping }) => hears(mapping.source, input)) ?? []
  }

  /** Returns whether the control is mapped. */
  consume(input: ControlInput): boolean {
    let bindings = this.bindingsOf(input)
    if (bindings.some(({ mapping }) => mapping.automatic)) {
      const { hands, set } = this.context
      const to = hands.destinationOf(input.port, input.midiChannel)
      const output = to ? outputOf(to, set.midi.mainOutput) : null
      bindings = bindings.filter(({ mapping }) => !givesWay(mapping, output))
    }
    for (const binding of bindings) binding.receive(input)
    return bindings.length > 0
  }

  /** Lets go of the buttons that a device holds. */
  release(port: string): void {
    for (const binding of this.bindings.values()) if (binding.origin.hand === port) binding.response.letGo?.()
  }

  /** Rebuilds the bindings if the set's mappings changed. An unchanged mapping keeps its binding, and so a held button. */
  followSet(): void {
    if (this.context.set.mappings === this.mappings && this.profiles.mappings === this.ofProfiles) return
    const before = this.bindings
    this.mappings = this.context.set.mappings
    this.ofProfiles = this.profiles.mappings
    const mappings = prevailing(this.mappings, this.ofProfiles)
    this.bindings = new Map(
      mappings.map((mapping) => [
        mapping,
        before.get(mapping) ?? new Binding(mapping, this.context, this.values),
      ]),
    )
    this.byControl.clear()
    for (const binding of this.bindings.values()) {
      for (const key of controlKeys(binding))
        this.byControl.set(key, [...(this.byControl.get(key) ?? []), binding])
    }
    for (const [mapping, binding] of before) if (!this.bindings.has(mapping)) binding.response.letGo?.()
  }
}

function controlKey(kind: MappingSource['kind'], number: number): number {
  return number * SOURCE_KINDS.length + SOURCE_KINDS.indexOf(kind)
}

function controlKeys({ mapping, encoding }: Binding): number[] {
  const { kind, number } = mapping.source
  if (!usesNumber(mapping)) return (kind === 'program' ? PROGRAMS : [0]).map((each) => controlKey(kind, each))
  const key = controlKey(kind, number)
  if (kind === 'note') return [key, controlKey('polyPressure', number)]
  return kind === 'cc' && isPaired(encoding) ? [key, controlKey(kind, number + LOW_BYTE_OFFSET)] : [key]
}
