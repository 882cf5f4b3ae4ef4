import type { EngineEvent } from '../../model/events/events'
import type { ExportOptions } from '../../model/contract/export'
import { restingMessage } from '../../model/midi/channel-state'
import { isNoteOff, isNoteOn } from '../../model/midi/message'
import { Sounding } from '../../model/events/sounding'
import { scriptFailure, type Simulation } from './simulate'

/** How long after the end a note may go on before it is let go. */
const LONGEST_OVERRUN = 10

/**
 * What the instruments, and for a bounce the ports, play in an export of `seconds`. Nothing starts after that, but
 * unless the tail is cut, the notes that are held then keep their length.
 */
export class ExportEvents {
  /** No more events will come. */
  ended = false
  /** Undefined once the tempo has changed on the way. */
  steadyBpm: number | undefined
  private readonly sounding = new Sounding()

  constructor(
    private readonly simulation: Simulation,
    private readonly seconds: number,
    private readonly tail: ExportOptions['tail'],
    private readonly scope = { withPorts: false },
  ) {
    simulation.endAt(seconds)
    this.steadyBpm = simulation.soundState.bpm
  }

  /** The events from where the last call ended up to, but not including, `time`. */
  until(time: number): EngineEvent[] {
    if (this.ended) return []
    const events = this.simulation.until(Math.min(time, this.seconds)).filter((event) => {
      if (event.type === 'error') throw scriptFailure(event)
      if (event.type === 'tempo' && event.bpm !== this.steadyBpm)
        this.steadyBpm = event.time === 0 ? event.bpm : undefined
      return this.admit(event)
    })
    return time > this.seconds && this.tail !== 'cut' ? events.concat(this.overrun(time)) : events
  }

  private overrun(time: number): EngineEvent[] {
    const events = this.simulation.until(time).filter((event) => this.outlivesEnd(event) && this.admit(event))
    this.ended = !this.sounding.holdsNotesAt(time) || time >= this.seconds + LONGEST_OVERRUN
    return this.ended ? events.concat(this.sounding.releases(time, 0)) : events
  }

  private admit(event: EngineEvent): boolean {
    if (event.type === 'midi' && event.to.kind === 'port' && !this.scope.withPorts) return false
    this.sounding.observe(event)
    return true
  }

  /** In a loop, the next pass's controls shape the notes that ring into it. */
  private outlivesEnd(event: EngineEvent): boolean {
    const loops = this.tail === 'wrap'
    if (event.type !== 'midi') return event.type === 'release' || (loops && event.type === 'value')
    const { bytes } = event
    if (isNoteOff(bytes)) return this.sounding.holdsKey(event)
    const rest = restingMessage(bytes)
    return loops ? !isNoteOn(bytes) : rest !== undefined && rest.join() === bytes.join()
  }
}
