import { Input, Output } from '@julusian/midi/lazy'
import { PortNamer } from '../../../core/midi/port-names'
import { messageOf, UserError } from '../../../core/util/user-error'
import { checkCoreMidi, keepListening } from './core-midi'

export const VIRTUAL_INPUT = 'Knobloop In'
export const VIRTUAL_OUTPUT = 'Knobloop Out'
export const HAS_VIRTUAL_PORTS = process.platform !== 'win32'
/** How long after a refusal a port is tried again. */
export const RETRY_SECONDS = 2

/** The near ends of open connections, ours or another program's, which ALSA and JACK list like devices. */
const CONNECTION_END = /:RtMidi (In|Out)put( \d+:\d+)?$/
/** The library gives every program's virtual ports this same client name. */
const LIBRARY_CLIENT = /^RtMidi (In|Out)put Client(-\d+)?:/

export type PortDirection = 'input' | 'output'

export interface SystemPort {
  /** Survives replugging. */
  readonly name: string
  readonly systemName: string
  /** How many ports before it have the same `systemName`. */
  readonly twin: number
  /** How many have that `systemName` in all. When this changes, there is no telling which device is which. */
  readonly twins: number
  /** One of our own, which is made by opening it. */
  readonly isVirtual?: boolean
}

export interface SystemPorts {
  readonly inputs: readonly SystemPort[]
  readonly outputs: readonly SystemPort[]
}

/** Keeps a run to one input or output, as `knobloop play` does. */
export interface PortChoice {
  readonly input?: string
  /** Null for none at all. */
  readonly output?: string | null
}

export function isSamePort(a: SystemPort, b: SystemPort): boolean {
  return a.name === b.name && a.systemName === b.systemName && a.twins === b.twins
}

/** The library lists by index, so a port that comes or goes meanwhile would have another skipped or listed twice. */
function systemNames(handle: Input | Output): string[] {
  const names = Array.from({ length: handle.getPortCount() }, (_, index) => handle.getPortName(index))
  return handle.getPortCount() === names.length ? names : systemNames(handle)
}

/** Asks the system afresh. */
export function isListed(handle: Input | Output, { systemName, twins }: SystemPort): boolean {
  return systemNames(handle).filter((name) => name === systemName).length >= twins
}

/** Unlike the library's `openPortByName`, this tells ports of the same name apart. Undefined if it fails. */
export function openPort<Handle extends Input | Output>(
  port: SystemPort,
  newHandle: () => Handle,
): Handle | undefined {
  let handle: Handle | undefined
  try {
    handle = newHandle()
    if (connect(handle, port)) return handle
    handle.destroy()
    return openPort(port, newHandle)
  } catch {
    handle?.destroy()
    return undefined
  }
}

/** False if it may have got the wrong port: those that our other threads are making can shift the indexes. */
function connect(handle: Input | Output, { systemName, twin, isVirtual }: SystemPort): boolean {
  if (isVirtual) {
    handle.openVirtualPort(systemName)
    return true
  }
  const index = systemNames(handle).flatMap((name, index) => (name === systemName ? [index] : []))[twin]
  if (index === undefined) throw new Error('The port has gone')
  handle.openPort(index)
  return !HAS_VIRTUAL_PORTS || handle.getPortName(index) === systemName
}

export function cannotOpen(direction: PortDirection, name: string): string {
  return `The MIDI ${direction} "${name}" could not be opened. Another program may be using it.`
}

function listPorts(handle: Input | Output, namer: PortNamer): SystemPort[] {
  // A port that vanishes in mid-scan has an empty name.
  const found = systemNames(handle).filter((name) => name !== '' && !CONNECTION_END.test(name))
  const names = namer.assign(found.map((name) => name.replace(LIBRARY_CLIENT, '')))
  return found.map((systemName, index) => ({
    name: names[index]!,
    systemName,
    twin: found.slice(0, index).filter((other) => other === systemName).length,
    twins: found.filter((other) => other === systemName).length,
  }))
}

function whyUnavailable(error: unknown): string {
  const cause = messageOf(error).split('\n')[0]!
  if (process.platform !== 'linux')
    return `There is no MIDI, because the system's MIDI service failed (${cause}).`
  if (cause.includes('libasound')) return 'There is no MIDI, because ALSA is missing. Install libasound2.'
  return (
    'There is no MIDI, because the ALSA sequencer (/dev/snd/seq) could not be opened. ' +
    'Load it with "sudo modprobe snd-seq", and check that you are in the "audio" group.'
  )
}

/** Lists the ports through one pair of handles, since each handle is a client of the system and there are few. */
export class PortScanner {
  private readonly input: Input
  private readonly output: Output
  private readonly inputNamer = new PortNamer()
  private readonly outputNamer = new PortNamer()

  /** Throws a `UserError` where there is no MIDI system. */
  constructor() {
    let input: Input | undefined
    try {
      if (process.platform === 'darwin') checkCoreMidi()
      this.input = input = new Input()
      this.output = new Output()
      if (process.platform === 'darwin') keepListening(() => new Output())
    } catch (error) {
      input?.destroy()
      throw new UserError(whyUnavailable(error))
    }
  }

  scan(): SystemPorts {
    return {
      inputs: listPorts(this.input, this.inputNamer),
      outputs: listPorts(this.output, this.outputNamer),
    }
  }

  close(): void {
    this.input.destroy()
    this.output.destroy()
  }
}
