import type { ClockCommand, ClockSettings, ClockStatus } from '../../model/contract/clock-commands'
import type { EngineContext } from '../../model/contract/context'
import type { MidiCommand } from '../../model/contract/midi-commands'
import type { MidiBytes } from '../../model/midi/message'
import { beatsPerBar } from '../../model/set/set'
import type { ConnectToLink } from '../../time/link/connection'
import { isStoredClockSource, type ClockSource } from '../../time/sources/clock-source'
import { clockKind, type ClockServices } from './sources'

interface ClockChoice {
  readonly name: string
  readonly input: string | null
}

/** Owns the choice of clock source, and the one source that is open. */
export class ClockSelector {
  /** A chosen source that sets do not store. It outranks the set's, and opening a set neither starts nor ends it. */
  private unstored: string | undefined
  private current: ClockChoice
  private source: ClockSource
  private settings: ClockSettings = { latency: 0, sharesStartStop: false }
  private readonly services: ClockServices

  constructor(
    private readonly context: EngineContext,
    connectToLink?: ConnectToLink,
  ) {
    this.services = {
      clock: context.clock,
      connectToLink,
      notify: (notice) => context.notify(notice),
      beatsPerBar: () => beatsPerBar(context.set.signature),
      settings: () => this.settings,
    }
    this.current = this.choice()
    this.source = clockKind(this.current.name).open(this.services, this.current.input)
    context.panicked.listen(() => this.source.onPanic?.())
    context.setOpened.listen(() => {
      this.source.onSetOpened?.()
      this.followChoice()
    })
  }

  get status(): ClockStatus {
    const { state, leader, peers = null, network = null } = this.source
    return {
      clockSource: this.current.name,
      clock: state,
      clockPort: leader,
      clockPeers: peers,
      clockNetwork: network,
      clockSettings: this.settings,
    }
  }

  handle(command: ClockCommand): void {
    if (command.type === 'clock.choose') return this.choose(command.source, command.input)
    const { latency = this.settings.latency, sharesStartStop = this.settings.sharesStartStop } = command
    this.settings = { latency, sharesStartStop }
  }

  /** Call it once the MIDI rig has carried out the command, which may have changed the set's choice. */
  followCommand(command: MidiCommand): void {
    if (command.type === 'midi.settings' && command.settings.clockSource) this.unstored = undefined
    this.followChoice()
  }

  receive(port: string, bytes: MidiBytes, time: number): void {
    this.source.receive?.(port, bytes, time)
  }

  shutdown(): void {
    this.source.close()
  }

  private choose(source: string, input = this.context.set.midi.clockInput): void {
    if (isStoredClockSource(source))
      return this.context.command({
        type: 'midi.settings',
        settings: { clockSource: source, clockInput: input },
      })
    this.followChoice(this.choice(source))
    this.unstored = source
  }

  private choice(name = this.unstored ?? this.context.set.midi.clockSource): ClockChoice {
    return { name, input: clockKind(name).usesInput ? this.context.set.midi.clockInput : null }
  }

  private followChoice({ name, input } = this.choice()): void {
    if (name === this.current.name && input === this.current.input) return
    // If it refuses to open, the old one carries on.
    const source = clockKind(name).open(this.services, input)
    this.source.close()
    this.source = source
    this.current = { name, input }
  }
}
