import type { ClockCommand, ClockStatus } from '../../model/contract/clock-commands'
import type { EngineContext } from '../../model/contract/context'
import type { MidiCommand } from '../../model/contract/midi-commands'
import type { MidiBytes } from '../../model/midi/message'
import { isStoredClockSource, type ClockSource } from '../../time/sources/clock-source'
import type { ClockServices } from './kind'
import { clockKind } from './sources'

interface Choice {
  readonly name: string
  readonly input: string | null
}

/** Owns the choice of clock source, and the one source that is open. */
export class ClockSelector {
  /** A chosen source that sets do not store. It outranks the set's, and opening a set neither starts nor ends it. */
  private unstored: string | undefined
  private current: Choice
  private source: ClockSource

  constructor(
    private readonly context: EngineContext,
    private readonly services: ClockServices,
  ) {
    this.current = this.choice()
    this.source = clockKind(this.current.name).open(services, this.current.input)
    context.setOpened.listen(() => this.followChoice())
  }

  get status(): ClockStatus {
    const { state, leader, peers = null } = this.source
    return { clockSource: this.current.name, clock: state, clockPort: leader, clockPeers: peers }
  }

  choose({ source, input }: ClockCommand): void {
    const { context } = this
    clockKind(source) // Refuses an unknown name before anything changes.
    if (isStoredClockSource(source)) {
      const clockInput = input === undefined ? context.set.midi.clockInput : input
      return context.command({ type: 'midi.settings', settings: { clockSource: source, clockInput } })
    }
    this.unstored = source
    this.followChoice()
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

  private choice(): Choice {
    const { clockSource, clockInput } = this.context.set.midi
    const name = this.unstored ?? clockSource
    return { name, input: clockKind(name).usesInput ? clockInput : null }
  }

  private followChoice(): void {
    const { name, input } = this.choice()
    if (name === this.current.name && input === this.current.input) return
    this.source.close()
    this.current = { name, input }
    this.source = clockKind(name).open(this.services, input)
  }
}
