import type { Emitter, EngineEvent, SoundState } from '../../model/events/events'
import { isChannelMessage, isNoteOff, isValidMessage } from '../../model/midi/message'
import { isMacroChannel } from '../../model/set/declared'
import { beatsPerBar, type KnobSet } from '../../model/set/set'
import { slotLabel } from '../../model/set/slot'
import { outputOf, type Destination } from '../../model/destination'
import {
  BUILT_IN_ONLY,
  findInstrument,
  joinInstruments,
  type Instruments,
} from '../../model/sound/instruments'
import type { Tuning } from '../../model/sound/tuning'
import { clamp } from '../../util/numbers'
import { counted } from '../../util/text'
import { leftOut } from '../document'
import { checkEventCount, overLimit } from '../limits'
import { MICROSECONDS_PER_MINUTE } from './constants'
import { Part } from './part'
import { TempoMap } from './tempo-map'

export const TICKS_PER_BEAT = 960
const SLOWEST_BEAT_MICROSECONDS = 0xffffff
const MAX_PARTS = 4096

/** Sorts the engine's events into the parts of a MIDI file. */
export class Arrangement {
  /** Every one that has been there. A performance may add and remove them. */
  instruments: Instruments
  readonly tunings: { time: number; tuning: Tuning | null }[] = []
  readonly tempos = new TempoMap(TICKS_PER_BEAT)
  readonly ranges = new Map<string, { min: number; max: number }>()
  private readonly partsByKey = new Map<string, Part>()
  private events = 0
  private downbeatsPassed = 0
  /** The tick of the last of those. */
  private lastDownbeat = 0
  private systemMessages = 0

  constructor(
    readonly set: KnobSet,
    { bpm, tuning, instruments = BUILT_IN_ONLY }: SoundState,
    /** The times that have to fall on bar lines. */
    private readonly downbeats: readonly number[] = [],
  ) {
    if (tuning) this.tunings.push({ time: 0, tuning })
    this.instruments = instruments
    this.changeTempo(0, bpm)
  }

  get parts(): Part[] {
    return [...this.partsByKey].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, part]) => part)
  }

  add(event: EngineEvent): void {
    const { time, from } = event
    while (this.downbeats[this.downbeatsPassed]! <= time)
      this.putOnBarLine(this.downbeats[this.downbeatsPassed++]!)
    if (event.type !== 'midi' || !isNoteOff(event.bytes)) checkEventCount(++this.events)
    switch (event.type) {
      case 'midi':
        if (!isValidMessage(event.bytes) || !isChannelMessage(event.bytes)) return void this.systemMessages++
        return this.part(from, event.to).message(time, event.bytes)
      case 'note':
        return this.part(from, { kind: 'instrument', instrument: event.instrument }).tone(event)
      case 'value':
        // What a macro does is in the values of its targets.
        return isMacroChannel(this.set, event.channel) ? undefined : this.addValue(event)
      case 'tempo':
        return this.changeTempo(time, event.bpm)
      case 'tuning':
        if (event.tuning || this.tunings.length > 0) this.tunings.push(event)
        return
      case 'instruments':
        this.instruments = joinInstruments(event.instruments, this.instruments)
        return
      case 'release':
      case 'silence':
        for (const [key, part] of this.partsByKey)
          if (event.type === 'silence' || key.startsWith(sourceKey(from))) part.cutTones(time)
    }
  }

  addAfterEnd(event: EngineEvent): void {
    if (event.type === 'midi')
      this.partsByKey.get(this.partKey(event.from, event.to))?.lateMessage(event.time, event.bytes)
  }

  notes(): string[] {
    const detuned = this.parts.reduce((sum, part) => sum + part.detunedNotes, 0)
    return [
      ...leftOut([[this.systemMessages, 'system message']]),
      ...(detuned > 0 ? [`${counted(detuned, 'note')} between the keys went to the nearest key.`] : []),
    ]
  }

  /** A gesture goes with the instrument that it turns, or else with its slot's notes. */
  private addValue({ time, from, channel, value }: Extract<EngineEvent, { type: 'value' }>): void {
    const instrument = channel.includes('.')
      ? findInstrument(this.instruments, channel.split('.')[0])?.id
      : undefined
    const destination: Destination | undefined = instrument
      ? { kind: 'instrument', instrument }
      : this.set.slots[slotNumber(from) - 1]?.destination
    this.part(from, destination).value(time, channel, value)
    const { min = value, max = value } = this.ranges.get(channel) ?? {}
    this.ranges.set(channel, { min: Math.min(min, value), max: Math.max(max, value) })
  }

  private changeTempo(time: number, bpm: number): void {
    const microseconds = beatLength(MICROSECONDS_PER_MINUTE / bpm)
    this.tempos.add({ tick: this.tempos.nearestTick(time), microseconds })
  }

  /** Hurries the bar that it falls in, or, if that has hardly begun, holds the beat before. Nothing moves in time. */
  private putOnBarLine(time: number): void {
    const { tempos, lastDownbeat } = this
    const bar = beatsPerBar(this.set.signature) * TICKS_PER_BEAT
    const tick = tempos.nearestTick(time)
    const line = tick - (tick % bar)
    const holds = tick - line < bar / 4 && line > lastDownbeat
    const [from, to] = holds ? [Math.max(line - TICKS_PER_BEAT, lastDownbeat), line] : [line, line + bar]
    this.lastDownbeat = tick === line ? line : to
    if (tick === line) return
    const microseconds = beatLength(((time - tempos.secondsAt(from)) * 1e6 * TICKS_PER_BEAT) / (to - from))
    tempos.replaceEnd({ tick: from, microseconds }, to)
  }

  private part(from: Emitter, destination: Destination | undefined): Part {
    const key = this.partKey(from, destination)
    let part = this.partsByKey.get(key)
    if (part) return part
    const slot = this.set.slots[slotNumber(from) - 1]
    let name = slot ? slotLabel(slot, slotNumber(from)) : `${destinationName(destination)} (${from})`
    if (slot && key !== this.partKey(from, slot.destination)) name += ` (${destinationName(destination)})`
    this.partsByKey.set(key, (part = new Part(name, this.byName(destination), slot)))
    if (this.partsByKey.size > MAX_PARTS) throw overLimit(MAX_PARTS, 'tracks')
    return part
  }

  private partKey(from: Emitter, destination: Destination | undefined): string {
    return `${sourceKey(from)}${destination?.kind}:${destinationName(this.byName(destination))}`
  }

  /** The main output is one port, whether or not it is called by its name. */
  private byName(to: Destination | undefined): Destination | undefined {
    return to?.kind === 'port' ? { ...to, port: outputOf(to, this.set.midi.mainOutput) ?? '' } : to
  }
}

function beatLength(microseconds: number): number {
  return clamp(Math.round(microseconds), 1, SLOWEST_BEAT_MICROSECONDS)
}

/** NaN for a source that is not a slot. */
function slotNumber(from: Emitter): number {
  return from.startsWith('slot ') ? Number(from.slice('slot '.length)) : NaN
}

/** Sorts slot 2 before slot 10, and slots before the rest. Scenes are first, so a program is ahead of a note on its tick. */
function sourceKey(from: Emitter): string {
  if (from === 'scene') return '00:'
  return `${slotNumber(from) ? String(slotNumber(from)).padStart(2, '0') : from}:`
}

function destinationName(destination: Destination | undefined): string {
  if (!destination) return 'controls'
  return destination.kind === 'instrument' ? destination.instrument : destination.port || 'main output'
}
