import type { Clock } from '../../time/clock'
import { isLive, type EngineEvent } from '../../model/events/events'
import { DEFAULT_MIDI_SETTINGS, outputSettings, type MidiSettings } from '../../model/set/midi-settings'
import { Held } from '../../model/midi/held'
import { STATUS, type MidiBytes } from '../../model/midi/message'
import { OutputLine } from './output-line'

/** Longer than a tick at the slowest tempo. */
const REPLAYED_CLOCK_SECONDS = 0.2

/** Owns one `OutputLine` for each port, and hands each of the engine's MIDI events to the line of its destination. */
export class Outputs {
  private settings = DEFAULT_MIDI_SETTINGS
  private readonly lines = new Map<string, OutputLine>()
  /** When a replay, such as a bounce, last sent each port a clock of its own. Two at once would double the tempo. */
  private readonly replayedClock = new Map<string, number>()
  private readonly heldOnMain = new Held()

  constructor(
    private readonly clock: Clock,
    private readonly transmit: (port: string, bytes: MidiBytes) => void,
  ) {}

  configure(settings: MidiSettings): void {
    const { mainOutput } = this.settings
    this.settings = settings
    if (mainOutput && mainOutput !== settings.mainOutput)
      this.line(mainOutput).pushAll(this.heldOnMain.takeReleases())
    for (const [port, line] of this.lines) line.configure(outputSettings(settings, port))
  }

  route(event: EngineEvent): void {
    if (event.type !== 'midi' || event.to.kind !== 'port') return
    const { bytes } = event
    const port = event.to.port || this.settings.mainOutput
    if (!port) return
    if (event.from === 'performance' && (bytes[0] === STATUS.tick || bytes[0] === STATUS.start))
      this.replayedClock.set(port, this.clock.now)
    const byHand = event.from === 'input'
    // With thru off, a live release still goes out if it ends a loop's note: the router waits for the last holder of a
    // key.
    if (byHand && !this.settings.thru && !event.bypassesThru && !this.line(port).held.isReleasedBy(bytes))
      return
    if (!event.to.port) this.heldOnMain.observe(bytes)
    this.line(port).push(bytes, isLive(event))
  }

  send(port: string, bytes: MidiBytes): void {
    const sinceReplayed = this.clock.now - (this.replayedClock.get(port) ?? -Infinity)
    if (bytes[0] === STATUS.tick && !this.clock.running && sinceReplayed < REPLAYED_CLOCK_SECONDS) return
    this.line(port).push(bytes)
  }

  setPorts(before: readonly string[], now: readonly string[]): void {
    for (const [port, line] of this.lines) {
      if (now.includes(port)) line.plugIn()
      else if (before.includes(port)) line.unplug()
    }
  }

  silence(): void {
    this.heldOnMain.takeReleases()
    for (const line of this.lines.values()) line.silence()
  }

  private line(port: string): OutputLine {
    let line = this.lines.get(port)
    if (!line) {
      line = new OutputLine(this.clock, (bytes) => this.transmit(port, bytes))
      line.configure(outputSettings(this.settings, port))
      this.lines.set(port, line)
    }
    return line
  }
}
