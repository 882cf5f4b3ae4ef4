import {
  allInstruments,
  type InstrumentId,
  type Instruments,
  type InstrumentSettings,
} from '../../model/sound/instruments'
import { createParameters, type SmoothedParameter } from '../dsp/smoothed-parameter'
import type { Playable } from './playable'

/** An instrument in the rack. It stays for as long as its id and its type do. */
class Unit {
  /** The highest level since this was last set to 0. */
  peak = 0
  readonly solo: SmoothedParameter
  readonly channels: readonly (readonly [name: string, parameter: SmoothedParameter])[]

  constructor(
    readonly id: InstrumentId,
    readonly type: InstrumentSettings['type'],
    /** Null for one that is not played here. Its solo still silences those that are. */
    readonly playable: Playable | null,
    parameters: readonly SmoothedParameter[],
  ) {
    this.channels = parameters.map((parameter) => [`${id}.${parameter.word}`, parameter])
    this.solo = parameters.find(({ word }) => word === 'stripSolo')!
  }
}

/** All that a list of instruments needs in order to play. */
interface Lineup {
  readonly instruments: readonly InstrumentSettings[]
  /** In the same order. */
  readonly units: readonly Unit[]
  readonly playables: readonly Playable[]
  readonly byId: ReadonlyMap<InstrumentId, Playable>
  readonly byChannel: ReadonlyMap<string, SmoothedParameter>
}

const NO_LINEUP: Lineup = { instruments: [], units: [], playables: [], byId: new Map(), byChannel: new Map() }

/** Holds the instruments that play. They come and go while the others play on. */
export class Rack {
  private lineup = NO_LINEUP
  /** Built ahead of their changes, in order. */
  private readonly prepared: Lineup[] = []
  /** The first `leavingCount` have been taken out, and are fading. */
  private readonly leaving: Playable[] = []
  private leavingCount = 0

  constructor(
    /** Gives null for an instrument that is not to be heard. */
    private readonly build: (settings: InstrumentSettings) => Playable | null,
    private readonly sampleRate: number,
  ) {}

  get playables(): readonly Playable[] {
    return this.lineup.playables
  }

  /** By channel. */
  get parameters(): ReadonlyMap<string, SmoothedParameter> {
    return this.lineup.byChannel
  }

  get voiceCount(): number {
    const { playables } = this.lineup
    let count = 0
    for (let index = 0; index < playables.length; index++) count += playables[index]!.voiceCount
    for (let index = 0; index < this.leavingCount; index++) count += this.leaving[index]!.voiceCount
    return count
  }

  get hasSolo(): boolean {
    const { units } = this.lineup
    for (let index = 0; index < units.length; index++) if (units[index]!.solo.target === 1) return true
    return false
  }

  find(id: InstrumentId): Playable | undefined {
    return this.lineup.byId.get(id)
  }

  /** Builds what a coming `change` to this list will need, so that the change itself allocates nothing. */
  prepare(list: Instruments): void {
    const before = this.prepared.at(-1) ?? this.lineup
    const instruments = allInstruments(list)
    const units = instruments.map(
      (each) =>
        before.units.find(({ id, type }) => id === each.id && type === each.type) ?? this.unitFor(each),
    )
    const byId = new Map(units.flatMap(({ id, playable }) => (playable ? [[id, playable]] : [])))
    const byChannel = new Map(units.flatMap(({ channels }) => channels))
    this.prepared.push({ instruments, units, playables: [...byId.values()], byId, byChannel })
  }

  /** Lists that were prepared must come in that order. */
  change(list: Instruments): void {
    if (this.prepared.length === 0) this.prepare(list)
    const before = this.lineup.playables
    const { units, instruments, playables } = (this.lineup = this.prepared.shift()!)
    for (let index = 0; index < units.length; index++)
      units[index]!.playable?.configure?.(instruments[index]!)
    for (let index = 0; index < before.length; index++) {
      const playable = before[index]!
      if (playables.includes(playable) || playable.voiceCount === 0) continue
      playable.strip.open = false
      this.leaving[this.leavingCount++] = playable
    }
  }

  /** With `onlySolo`, it closes the strips that are not solo. */
  openStrips(onlySolo: boolean): void {
    const { units } = this.lineup
    for (let index = 0; index < units.length; index++) {
      const { playable, solo } = units[index]!
      if (playable) playable.strip.open = !onlySolo || solo.target === 1
    }
  }

  /** Adds to the buses. */
  process(frames: number): void {
    const { units } = this.lineup
    for (let index = 0; index < units.length; index++) {
      const unit = units[index]!
      if (!unit.playable) continue
      unit.playable.process(frames)
      unit.peak = Math.max(unit.peak, unit.playable.strip.peak)
    }
    for (let index = this.leavingCount - 1; index >= 0; index--) {
      const playable = this.leaving[index]!
      playable.process(frames)
      if (playable.strip.isShut || playable.voiceCount === 0)
        this.leaving[index] = this.leaving[--this.leavingCount]!
    }
  }

  /** By id, the highest level of each instrument that has sounded since the last call. */
  takePeaks(): Map<InstrumentId, number> {
    const peaks = new Map<InstrumentId, number>()
    for (const unit of this.lineup.units) {
      if (unit.peak > 0) peaks.set(unit.id, unit.peak)
      unit.peak = 0
    }
    return peaks
  }

  private unitFor(instrument: InstrumentSettings): Unit {
    const playable = this.build(instrument)
    const parameters = playable?.parameters ?? [createParameters(instrument.type, this.sampleRate).stripSolo]
    return new Unit(instrument.id, instrument.type, playable, parameters)
  }
}
