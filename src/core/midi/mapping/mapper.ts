import type { EngineContext } from '../../model/contract/context'
import { outputOf } from '../../model/destination'
import { givesWay, SOURCE_KINDS, type Mapping, type MappingSource } from '../../model/set/mapping'
import { LOW_BYTE_OFFSET } from '../../model/midi/message'
import { Binding } from './binding'
import type { ControlInput } from './control-input'
import { covers, prevailing, type Profiles } from './profiles'
import { hears, isPaired, usesNumber } from './sources'
import { TargetValues } from './values'
import { Views } from './views'

type ControlKey = number | string

const PROGRAMS = Array.from({ length: 128 }, (_, program) => program)

/** Owns a `Binding` for each mapping of the set and the profiles, and hands each incoming message to those that listen for it. */
export class Mapper {
  readonly views: Views
  private mappings: readonly Mapping[] = []
  private ofProfiles: readonly Mapping[] = []
  private bindings = new Map<Mapping, Binding>()
  private readonly byControl = new Map<ControlKey, Binding[]>()
  /** For each binding that has no shift, those with one that can take its control. */
  private rivals = new Map<Binding, Binding[]>()
  private unhidden: readonly Binding[] = []
  private readonly values: TargetValues

  constructor(
    private readonly context: EngineContext,
    private readonly profiles: Profiles,
  ) {
    this.values = new TargetValues(context)
    this.views = new Views(context)
    this.views.shifted.listen(() => this.followShift())
  }

  all(): Binding[] {
    this.followSet()
    return [...this.bindings.values()]
  }

  /** Those that are not hidden. It is the same list until that changes. */
  shown(): readonly Binding[] {
    this.followSet()
    return this.unhidden
  }

  /** Those that the control works now. */
  bindingsOf(input: ControlInput): Binding[] {
    return this.hearing(input).filter(({ isHidden }) => !isHidden)
  }

  /** Those of every layer. */
  mappingsOf(input: ControlInput): Mapping[] {
    return this.hearing(input).map(({ mapping }) => mapping)
  }

  /** Returns whether the control is mapped. */
  consume(input: ControlInput): boolean {
    let bindings = this.hearing(input)
    if (bindings.some(({ mapping }) => mapping.automatic)) {
      const { hands, set } = this.context
      const to = hands.destinationOf(input.port, input.midiChannel)
      const output = to ? outputOf(to, set.midi.mainOutput) : null
      bindings = bindings.filter(({ mapping }) => !givesWay(mapping, output))
    }
    const isMapped = bindings.some(({ isHidden }) => !isHidden)
    for (const binding of bindings) binding.receive(input)
    return isMapped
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
        before.get(mapping) ?? new Binding(mapping, this.context, this.values, this.views),
      ]),
    )
    this.byControl.clear()
    for (const binding of this.bindings.values()) {
      for (const key of controlKeys(binding))
        this.byControl.set(key, [...(this.byControl.get(key) ?? []), binding])
    }
    const unshifted = [...this.bindings.values()].filter(({ mapping }) => !mapping.shift)
    this.rivals = new Map(unshifted.map((binding) => [binding, this.shiftedRivalsOf(binding)]))
    for (const [mapping, binding] of before) if (!this.bindings.has(mapping)) binding.response.letGo?.()
    this.views.follow(mappings)
    this.followShift()
  }

  private hearing(input: ControlInput): Binding[] {
    this.followSet()
    const bindings = this.byControl.get(controlKey(input.kind, input.number, input.address))
    return bindings?.filter(({ mapping }) => hears(mapping.source, input)) ?? []
  }

  /** A control that has no mapping for the shift that is held keeps its job. */
  private followShift(): void {
    const all = [...this.bindings.values()]
    for (const binding of all) {
      const { shift, source } = binding.mapping
      binding.isHidden = shift !== undefined && shift !== this.views.shiftOf(source.port)
    }
    for (const [binding, shifted] of this.rivals) binding.isHidden = shifted.some(({ isHidden }) => !isHidden)
    this.unhidden = all.filter(({ isHidden }) => !isHidden)
  }

  private shiftedRivalsOf(binding: Binding): Binding[] {
    const sharing = this.byControl.get(controlKeys(binding)[0]!)!
    return sharing.filter(({ mapping }) => mapping.shift && covers(mapping.source, binding.mapping.source))
  }
}

function controlKey(kind: MappingSource['kind'], number: number, address?: string): ControlKey {
  return address ? number + address : number * SOURCE_KINDS.length + SOURCE_KINDS.indexOf(kind)
}

function controlKeys({ mapping, encoding }: Binding): ControlKey[] {
  const { kind, number, address } = mapping.source
  if (!usesNumber(mapping)) return (kind === 'program' ? PROGRAMS : [0]).map((each) => controlKey(kind, each))
  const key = controlKey(kind, number, address)
  if (kind === 'note') return [key, controlKey('polyPressure', number)]
  return kind === 'cc' && isPaired(encoding) ? [key, controlKey(kind, number + LOW_BYTE_OFFSET)] : [key]
}
