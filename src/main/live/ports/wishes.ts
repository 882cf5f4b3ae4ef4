import type { KnobSet } from '../../../core/model/set/set'

export interface InputWishes {
  /** These stay closed: on Windows, an open input is kept from every other program. */
  readonly ignored: readonly string[]
  /** The inputs whose SysEx is needed. Where taking it is harmless, every input's is passed on. */
  readonly sysEx: readonly string[] | 'all'
}

export const EVERYTHING: InputWishes = { ignored: [], sysEx: 'all' }

export function inputWishesOf({ midi, mappings, script }: KnobSet): InputWishes {
  const mmcPorts = mappings.flatMap(({ source }) => (source.kind === 'mmc' ? [source.port] : []))
  const named = mmcPorts.filter((port) => port !== null)
  const fromAny = named.length < mmcPorts.length || /sysex/i.test(script)
  return {
    ignored: midi.ignoredInputs.filter((name) => name !== midi.clockInput),
    sysEx: fromAny ? 'all' : [...midi.sysExInputs, ...named],
  }
}

/** Of the `listed` outputs, a script is taken to use those that it names. */
export function outputsUsedBy(
  { midi, slots, mappings, script }: KnobSet,
  listed: readonly string[],
): string[] {
  const names = [
    midi.mainOutput,
    ...midi.outputs.map((output) => (output.sendClock ? output.port : null)),
    ...slots.map(({ destination }) => (destination.kind === 'port' ? destination.port : null)),
    ...mappings.map((mapping) => mapping.feedbackPort),
    ...listed.filter((name) => script.includes(name)),
  ]
  return [...new Set(names.filter((name): name is string => Boolean(name)))]
}
