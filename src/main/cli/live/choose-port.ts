import { UserError } from '../../../core/util/user-error'
import { HAS_VIRTUAL_PORTS, PortScanner, VIRTUAL_INPUT, VIRTUAL_OUTPUT } from '../../live/ports/system'

export interface PortNames {
  readonly inputs: readonly string[]
  readonly outputs: readonly string[]
}

/** Throws a `UserError` where there is no MIDI system. */
export function listPortNames(): PortNames {
  const scanner = new PortScanner()
  try {
    const { inputs, outputs } = scanner.scan()
    return { inputs: inputs.map(({ name }) => name), outputs: outputs.map(({ name }) => name) }
  } finally {
    scanner.close()
  }
}

/** Finds the port of which `part` is the name, or else a unique part in any case. */
export function choosePort(part: string, direction: 'input' | 'output', names: readonly string[]): string {
  const virtual = direction === 'input' ? VIRTUAL_INPUT : VIRTUAL_OUTPUT
  const lower = part.toLowerCase()
  const contains = (name: string): boolean => name.toLowerCase().includes(lower)
  const all = HAS_VIRTUAL_PORTS ? [...names, virtual] : names
  // Our own virtual port is made on demand, so it never makes a device's name ambiguous.
  const tries = [
    all.filter((name) => name.toLowerCase() === lower),
    names.filter(contains),
    all.filter(contains),
  ]
  const matches = tries.find((found) => found.length > 0) ?? []
  if (matches.length === 1) return matches[0]!
  const quoted = (list: readonly string[]): string => list.map((name) => `"${name}"`).join(', ')
  if (matches.length > 1)
    throw new UserError(
      `"${part}" fits several MIDI ${direction}s: ${quoted(matches)}. Give more of the name.`,
    )
  const remedy = all.length > 0 ? `Choose from: ${quoted(all)}.` : 'Plug one in and try again.'
  throw new UserError(`No MIDI ${direction} has "${part}" in its name. ${remedy}`)
}

export function printPorts(): void {
  const { inputs, outputs } = listPortNames()
  const list = (names: readonly string[]): string => (names.length > 0 ? names : ['(none)']).join('\n  ')
  process.stdout.write(`Inputs:\n  ${list(inputs)}\nOutputs:\n  ${list(outputs)}\n`)
}
