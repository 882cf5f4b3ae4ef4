import { PatternBuilder } from '../../src/core/model/pattern/build'
import type { Gesture } from '../../src/core/model/pattern/gesture'
import { laneKey, type Curve, type LaneSettings, type Pattern } from '../../src/core/model/pattern/pattern'
import { targetKey, targetRange, type ControlTarget } from '../../src/core/model/pattern/target'
import { BUILT_IN_ONLY, type Instruments } from '../../src/core/model/sound/instruments'
import { nextNoise } from '../../src/core/sound/dsp/waves'
import { clamp, interpolate } from '../../src/core/util/numbers'
import { fromFraction, toFraction } from '../../src/core/util/range'

/** Where a knob is at a beat, in its own units. */
export type Waypoint = readonly [beat: number, value: number]

/** How often a controller's knob is read, in beats. */
const SCAN = 1 / 32
/** Times are multiples of this, which keeps them short in the file and their differences exact. */
const TICK = 1 / 256

/** Writes a pattern as if it were played: notes a little loose, knobs in a controller's 128 steps. */
export class Take {
  private readonly gestures: { position: number; gesture: Gesture }[] = []
  private readonly initials = new Map<string, number>()
  private readonly layers = new Map<string, { settings: Partial<LaneSettings>; takes: Curve[] }>()
  private noise = 0x1f123bb5

  /** `looseness` is the most, in beats, by which a note is late. */
  constructor(
    private readonly beats: number,
    private readonly looseness = 0,
    private readonly instruments: Instruments = BUILT_IN_ONLY,
  ) {}

  note(beat: number, length: number, pitch: number, velocity: number, midiChannel = 1): void {
    const played = clamp(Math.round(velocity + 10 * (this.random() - 0.5)), 1, 127)
    const start = onTick(beat + this.looseness * this.random())
    const end = onTick(start + length)
    this.gestures.push({ position: start, gesture: { type: 'noteOn', midiChannel, pitch, velocity: played } })
    this.gestures.push({ position: end, gesture: { type: 'noteOff', midiChannel, pitch, velocity: 0 } })
  }

  /** Eases from one waypoint to the next, as a hand does. A name is a channel. */
  turn(control: string | ControlTarget, waypoints: readonly Waypoint[]): void {
    const target: ControlTarget = typeof control === 'string' ? { kind: 'channel', name: control } : control
    const range = targetRange(target, this.instruments)!
    let last: number | undefined
    for (let position = 0; position < Math.min(this.beats, waypoints.at(-1)![0]); position += SCAN) {
      const next = waypoints.findIndex(([beat]) => beat > position)
      const [[startBeat, from], [endBeat, to]] = [waypoints[next - 1]!, waypoints[next]!]
      const progress = (position - startBeat) / (endBeat - startBeat)
      const eased = progress * progress * (3 - 2 * progress)
      const step = Math.round(127 * interpolate(toFraction(range, from), toFraction(range, to), eased))
      if (step === last) continue
      const value = Number(fromFraction(range, step / 127).toPrecision(4))
      if (last === undefined) this.initials.set(targetKey(target), value)
      this.gestures.push({ position, gesture: { type: 'control', target, value } })
      last = step
    }
  }

  /** A movement that adds to wherever the knob is. Any after the first are its earlier takes. */
  layer(name: string, settings: Partial<LaneSettings>, ...movements: (readonly Waypoint[])[]): void {
    this.turn(name, movements[0]!)
    const takes = movements.slice(1).flatMap((waypoints) => {
      const take = new Take(this.beats, 0, this.instruments)
      take.turn(name, waypoints)
      return take
        .finish()
        .lanes.flatMap((lane) => (lane.kind === 'control' ? { times: lane.times, values: lane.values } : []))
    })
    this.layers.set(targetKey({ kind: 'channel', name }), { settings: { mode: 'add', ...settings }, takes })
  }

  finish(): Pattern {
    const builder = new PatternBuilder((target) => this.initials.get(targetKey(target)))
    for (const { position, gesture } of this.gestures.toSorted((a, b) => a.position - b.position))
      builder.add(position, gesture)
    const pattern = builder.finish('beats', this.beats)
    const lanes = pattern.lanes.map((lane) => {
      const layer = this.layers.get(laneKey(lane))
      return layer ? { ...lane, takes: layer.takes, settings: { ...lane.settings, ...layer.settings } } : lane
    })
    return { ...pattern, lanes }
  }

  private random(): number {
    this.noise = nextNoise(this.noise)
    return (this.noise >>> 0) / 2 ** 32
  }
}

function onTick(beat: number): number {
  return Math.round(beat / TICK) * TICK
}
