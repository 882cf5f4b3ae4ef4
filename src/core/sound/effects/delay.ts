import type { Buses } from '../dsp/buses'
import { DelayLine, DENORMAL_GUARD } from '../dsp/delay-line'
import { beginRamps, Ramp } from '../dsp/ramp'
import type { SmoothedParameters } from '../dsp/smoothed-parameter'
import { BLOCK } from '../kernels/layout'
import { Effect } from './effect'

/** A longer time is halved until it fits, and so stays on the beat. */
const LONGEST_SECONDS = 5
const CROSSFADE_SECONDS = 0.05
/** A tempo that follows an external clock wavers by less than this share. */
const TOLERANCE = 0.0005
/** Echoes shed their lowest octaves, which would pile up into mud. */
const LOW_CUT_HERTZ = 70

/** A ping-pong delay. A new time is reached by crossfading to a second tap, so the echoes keep their pitch. */
export class Delay extends Effect {
  bpm = 120
  private readonly left: DelayLine
  private readonly right: DelayLine
  private frames = 1
  private oldFrames = 1
  /** The share that still comes from the old tap. */
  private readonly old = new Ramp()
  private readonly feedback = new Ramp()
  private readonly spread = new Ramp()
  private readonly highCut = new Ramp()
  private readonly ramps = [this.old, this.feedback, this.spread, this.highCut]
  /** The low-pass and the low cut of the left side, then of the right. */
  private readonly filters = new Float64Array(4)

  constructor(
    private readonly named: SmoothedParameters<'delay'>,
    sampleRate: number,
    buses: Buses,
  ) {
    super(named, sampleRate, buses, buses.delay)
    this.left = new DelayLine(LONGEST_SECONDS * sampleRate)
    this.right = new DelayLine(LONGEST_SECONDS * sampleRate)
  }

  protected clear(): void {
    this.left.clear()
    this.right.clear()
    this.filters.fill(0)
  }

  protected aim(frames: number): void {
    const { named, old, sampleRate } = this
    let seconds = (named.time.value * 60) / this.bpm
    while (seconds > LONGEST_SECONDS) seconds /= 2
    const wanted = Math.max(1, Math.round(seconds * sampleRate))
    if (frames === 0) {
      this.frames = this.oldFrames = wanted
      old.reached = 0
    } else if (old.reached === 0 && Math.abs(wanted - this.frames) > TOLERANCE * wanted) {
      this.oldFrames = this.frames
      this.frames = wanted
      old.reached = 1
    }
    old.target = Math.max(0, old.reached - BLOCK / (CROSSFADE_SECONDS * sampleRate))
    this.memory = Math.max(this.frames, this.oldFrames) + BLOCK
    this.feedback.target = named.feedback.value
    this.spread.target = named.spread.value
    this.highCut.target = 1 - Math.exp((-2 * Math.PI * named.tone.value) / sampleRate)
    beginRamps(this.ramps, frames)
  }

  protected filter(start: number, end: number): void {
    const { bus, filters, frames, oldFrames } = this
    const lowCut = (2 * Math.PI * LOW_CUT_HERTZ) / this.sampleRate
    for (let i = start; i < end; i++) {
      const old = (this.old.value += this.old.step)
      const highCut = (this.highCut.value += this.highCut.step)
      const feedback = (this.feedback.value += this.feedback.step)
      const spread = (this.spread.value += this.spread.step)
      filters[0]! +=
        (this.left.read(frames) * (1 - old) + this.left.read(oldFrames) * old - filters[0]!) * highCut
      filters[2]! +=
        (this.right.read(frames) * (1 - old) + this.right.read(oldFrames) * old - filters[2]!) * highCut
      const left = filters[0]! - (filters[1]! += (filters[0]! - filters[1]!) * lowCut)
      const right = filters[2]! - (filters[3]! += (filters[2]! - filters[3]!) * lowCut)
      // The sides swap on each repeat. Spread moves the input over to the left, so that the swap is heard.
      const moved = spread * bus.right[i]!
      const leftInput = (bus.left[i]! + moved) * (1 - 0.3 * spread)
      this.left.write(leftInput + feedback * right + DENORMAL_GUARD)
      this.right.write(bus.right[i]! - moved + feedback * left + DENORMAL_GUARD)
      bus.left[i] = left
      bus.right[i] = right
    }
  }
}
