import type { PortList, ProfileStatus } from '../../model/contract/midi-commands'
import { onPort, splitTargetKey } from '../../model/pattern/target'
import type { Mapping, MappingSource, MappingTarget } from '../../model/set/mapping'
import type { MidiSettings } from '../../model/set/midi-settings'
import { fitOf, isUsable, profileFor, type InstalledProfile } from '../../model/set/profile'
import { twinNumberOf } from '../port-names'
import type { ControlInput } from './control-input'
import { chosen } from './targets'

export interface Applied {
  readonly profile: InstalledProfile
  readonly output: string | null
  readonly mappings: readonly Mapping[]
}

/** Owns the installed profiles, and which of them is applied to each input that is plugged in. */
export class Profiles {
  /** The applied profiles' mappings, tied to their ports. The same list until one of them changes. */
  mappings: readonly Mapping[] = []
  installed: readonly InstalledProfile[] = []
  /** By input. */
  applied = new Map<string, Applied>()

  get status(): ProfileStatus[] {
    return this.installed.map((profile) => {
      const uses = [...this.applied].filter(([, applied]) => applied.profile === profile)
      return {
        name: profile.name,
        builtIn: profile.builtIn,
        inputs: uses.map(([input]) => input),
        outputs: uses.flatMap(([, { output }]) => output ?? []),
      }
    })
  }

  /** Whether a note comes from a button, such as Shift, of a controller that has a profile. */
  isButton({ port, midiChannel, kind }: ControlInput): boolean {
    return kind === 'note' && this.applied.get(port)?.profile.buttonChannels?.includes(midiChannel) === true
  }

  /** Returns the inputs that have just been given a profile, with its name. */
  apply({ inputs, outputs }: PortList, settings: MidiSettings): [input: string, name: string][] {
    const before = this.applied
    const usable = this.installed.filter((profile) => isUsable(profile, settings))
    this.applied = new Map()
    for (const input of inputs) {
      const profile = profileFor(usable, input)
      if (!profile || settings.ignoredInputs.includes(input) || settings.inputsWithoutProfile.includes(input))
        continue
      const output = ownOutput(profile, input, outputs)
      const known = before.get(input)
      const isSame = known?.profile === profile && known.output === output
      this.applied.set(input, isSame ? known : { profile, output, mappings: tie(profile, input, output) })
    }
    const changed = [...this.applied].filter(([input, applied]) => applied !== before.get(input))
    if (changed.length > 0 || before.size !== this.applied.size)
      this.mappings = [...this.applied.values()].flatMap(({ mappings }) => mappings)
    return changed
      .filter(([input, { profile }]) => profile.name !== before.get(input)?.profile.name)
      .map(([input, { profile }]) => [input, profile.name])
  }
}

/** On macOS a controller's input and output have different names. */
function ownOutput(profile: InstalledProfile, input: string, outputs: readonly string[]): string | null {
  if (outputs.includes(input)) return input
  const isOwn = (output: string): boolean =>
    fitOf(profile, output) > 0 && twinNumberOf(output) === twinNumberOf(input)
  return outputs.find(isOwn) ?? null
}

function tie({ mappings }: InstalledProfile, port: string, output: string | null): Mapping[] {
  return mappings.map((mapping) => ({
    ...mapping,
    source: { ...mapping.source, port },
    // A profile is passed around, so it may send to its own controller alone.
    feedbackPort: mapping.feedbackPort === null ? null : output,
    automatic: false,
  }))
}

/** The mappings of an input as a profile holds them: its profile's, under those that the set has for it. */
export function mappingsToSave(
  input: string,
  ofSet: readonly Mapping[],
  ofProfile: readonly Mapping[] = [],
): Mapping[] {
  const own = ofSet.filter(({ source }) => source.kind !== 'osc' && (source.port ?? input) === input)
  const untied = (mapping: Mapping): Mapping => ({
    ...chosen(mapping),
    source: { ...mapping.source, port: null },
    target: withoutOutput(mapping.target),
    feedbackPort: mapping.feedbackPort === null ? null : '',
  })
  return prevailing(
    own.map((mapping) => ({ ...mapping, source: { ...mapping.source, port: null } })),
    ofProfile,
  ).map(untied)
}

function withoutOutput(target: MappingTarget): MappingTarget {
  if (target.kind === 'midi') return { ...target, control: onPort(target.control, undefined) }
  return target.kind === 'lane' ? { ...target, lane: splitTargetKey(target.lane)[1] } : target
}

/** Those that are in force: the set's win over a profile's for the same control, and a profile's over automatic ones. */
export function prevailing(ofSet: readonly Mapping[], ofProfiles: readonly Mapping[]): readonly Mapping[] {
  const isTakenBy = (others: readonly Mapping[], { source, shift }: Mapping): boolean =>
    others.some((other) => other.shift === shift && covers(other.source, source))
  const deliberate = ofSet.filter(({ automatic }) => !automatic)
  const stronger = [...deliberate, ...ofProfiles.filter((mapping) => !isTakenBy(deliberate, mapping))]
  return [...stronger, ...ofSet.filter((mapping) => mapping.automatic && !isTakenBy(stronger, mapping))]
}

/** Whether one control could work both. */
export function covers(a: MappingSource, b: MappingSource): boolean {
  const meet = <Value>(one: Value | null, other: Value | null): boolean =>
    one === null || other === null || one === other
  return (
    a.kind === b.kind &&
    a.address === b.address &&
    a.number === b.number &&
    meet(a.port, b.port) &&
    meet(a.midiChannel, b.midiChannel)
  )
}
