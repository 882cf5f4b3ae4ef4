import { PatternBuilder } from '../../src/core/model/pattern/build'
import type { Gesture } from '../../src/core/model/pattern/gesture'
import type { Pattern } from '../../src/core/model/pattern/pattern'
import { targetKey, targetRange, type ControlTarget } from '../../src/core/model/pattern/target'
import { BUILT_IN_ONLY } from '../../src/core/model/sound/instruments'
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
  private noise = 0x1f123bb5

  /** `looseness` is the most, in beats, by which a note is late. */
  constructor(
    private readonly beats: number,
    private readonly looseness = 0,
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
    const range = targetRange(target, BUILT_IN_ONLY)!
    let last: number | undefined
    for (let position = 0; position < this.beats; position += SCAN) {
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

  finish(): Pattern {
    const builder = new PatternBuilder((target) => this.initials.get(targetKey(target)))
    for (const { position, gesture } of this.gestures.toSorted((a, b) => a.position - b.position))
      builder.add(position, gesture)
    return builder.finish('beats', this.beats)
  }

  private random(): number {
    this.noise = nextNoise(this.noise)
    return (this.noise >>> 0) / 2 ** 32
  }
}

function onTick(beat: number): number {
  return Math.round(beat / TICK) * TICK
}
