import { EventEmitter } from 'node:events'

/**
 * A stand-in for the MIDI addon on each system, written from its copy of RtMidi.cpp and its src-cpp. What would end the
 * process is noted in `aborts`, since no JavaScript could catch it.
 *
 * Windows (MidiInWinMM, MidiOutWinMM): a device has one holder; there are no virtual ports; SysEx arrives only in buffers
 * that were set aside before opening; closing an unplugged input throws while it unprepares them; a failed send throws.
 * macOS (MidiInCore, MidiOutCore): twins have one name; a handle stays with its endpoint; a failed send only warns;
 * the first client is made in a function that must not throw; the list changes only as that client's thread counts ports.
 * Linux (MidiInAlsa, MidiOutAlsa): names end in an address; with no sequencer the constructor throws; a failed send warns.
 */
export class MidiSystem {
  devices = []
  aborts = []
  serviceWorks = true
  listingFails = false
  whileListing
  /** What happens while a driver hangs in a send. */
  whileSending
  /** The thread that is calling. */
  thread = 'first'
  private clientThread
  private known = []
  private handles = []

  constructor(readonly platform: string) {}

  plug(name: string) {
    const device = { name, received: [], opens: 0, heldByOther: false }
    this.devices = [...this.devices, device]
    return device
  }

  unplug(device) {
    this.devices = this.devices.filter((other) => other !== device)
  }

  holders(device, direction: 'input' | 'output') {
    return this.handles.filter((handle) => handle.device === device && handle.direction === direction)
  }

  play(device, bytes: number[]) {
    for (const handle of this.holders(device, 'input'))
      if (bytes[0] !== 0xf0 || (handle.takesSysEx && (this.platform !== 'win32' || handle.buffers > 0)))
        handle.emit('message', 0, bytes)
  }

  /** MIDIClientCreate. */
  createClient() {
    if (!this.serviceWorks) return -10844
    this.clientThread ??= this.thread
    return 0
  }

  private list() {
    this.whileListing?.()
    if (this.platform !== 'darwin' || this.thread === this.clientThread) this.known = this.devices
    return this.known
  }

  addon() {
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    const system = this
    const isWindows = this.platform === 'win32'

    class Handle extends EventEmitter {
      device

      constructor(readonly direction: string) {
        super()
        if (system.platform === 'darwin' && system.createClient() !== 0)
          system.aborts.push('MIDIClientCreate')
        if (!system.serviceWorks) throw new Error('Failed to initialise RtMidi')
        system.handles.push(this)
      }

      getPortCount = () => system.list().length

      getPortName(index: number) {
        if (system.listingFails) throw new TypeError('Internal RtMidi error')
        return system.list()[index]?.name ?? ''
      }

      openPort(index: number) {
        const device = system.list()[index]
        if (!device) throw new RangeError('Invalid MIDI port number')
        if (isWindows && (device.heldByOther || system.holders(device, this.direction).length > 0))
          throw new Error('Internal RtMidi error')
        device.opens++
        this.device = device
      }

      openVirtualPort() {}

      closePort() {
        this.device = undefined
      }

      destroy() {
        this.closePort()
      }
    }

    class Input extends Handle {
      takesSysEx = false
      buffers = 0
      private bufferCount = 4

      constructor() {
        super('input')
      }

      setBufferSize = (_size: number, count = 4) => void (this.bufferCount = count)
      ignoreTypes = (sysEx: boolean) => void (this.takesSysEx = !sysEx)

      openPort(index: number) {
        super.openPort(index)
        this.buffers = this.bufferCount
      }

      closePort() {
        if (isWindows && this.device && this.buffers > 0 && !system.devices.includes(this.device))
          system.aborts.push('midiInUnprepareHeader')
        super.closePort()
      }
    }

    class Output extends Handle {
      constructor() {
        super('output')
      }

      sendMessage(bytes: Buffer) {
        const copy = [...bytes]
        system.whileSending?.()
        if (system.devices.includes(this.device)) this.device.received.push(copy)
        else if (isWindows && this.device) throw new Error('Internal RtMidi error')
      }
    }

    return { Input, Output }
  }
}
