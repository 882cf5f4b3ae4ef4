import { GENERATOR, GENERATOR_COUNT } from '../../model/sound/generators'
import { CURVE, SOURCE, SOURCE_FLAG } from '../../model/sound/modulators'
import type { SampleZone } from '../../model/sound/sampled'
import { SPAN } from '../kernels/layout'
import { BEND } from '../playing/midi-channels'
import { EXPRESSION_SECONDS, NO_CHANNEL } from '../playing/voice'

/** As a share of 96 dB, the loss of a level that goes with the square of 1 − x. */
function concave(x: number): number {
  return Math.min(1, (-40 / 96) * (Math.log(1 - x) / Math.LN10))
}

function shape(source: number, value: number): number {
  const falling = source & SOURCE_FLAG.falling
  const bipolar = source & SOURCE_FLAG.bipolar
  const curve = source & CURVE.switch
  if (curve === CURVE.switch) return value >= 64 === !falling ? 1 : bipolar ? -1 : 0
  const rising = bipolar ? (value - 64) / (value > 64 ? 63 : 64) : value / 127
  const x = !falling ? rising : bipolar ? -rising : 1 - rising
  if (curve === CURVE.linear) return x
  return Math.sign(x) * (curve === CURVE.concave ? concave(Math.abs(x)) : 1 - concave(1 - Math.abs(x)))
}

/** For each of the sixteen shapes that a source's upper byte can give, what each 7-bit value becomes. */
const SHAPES = new Float32Array(16 * 128).map((_, index) => shape((index >> 7) << 8, index & 0x7f))

/** The pitch wheel, in semitones, has a place after the generators. */
export const WHEEL = GENERATOR_COUNT

/** Where a step would be heard. */
const GLIDING = Uint8Array.of(
  WHEEL,
  GENERATOR.attenuation,
  GENERATOR.pan,
  GENERATOR.cutoff,
  GENERATOR.resonance,
  GENERATOR.fineTune,
  GENERATOR.vibratoToPitch,
  GENERATOR.modLfoToPitch,
  GENERATOR.modLfoToCutoff,
  GENERATOR.modLfoToVolume,
)

/** Voices work one after another, so they can share this. */
const SUMS = new Float32Array(GENERATOR_COUNT + 1)

/** A zone's generators, as its modulators move them for one note. */
export class Modulation {
  /** By `GENERATOR`, and `WHEEL`. */
  readonly values = new Float32Array(GENERATOR_COUNT + 1)
  /** Some of them have yet to arrive. */
  gliding = false
  // The sources. Each number is of 7 bits.
  channel = NO_CHANNEL
  key = 0
  velocity = 0
  keyPressure = 0
  private readonly goals = new Float32Array(GLIDING.length)
  private readonly smoothing: number

  constructor(sampleRate: number) {
    this.smoothing = 1 - Math.exp(-SPAN / (EXPRESSION_SECONDS * sampleRate))
  }

  /** Reads the sources anew. */
  follow(zone: SampleZone, jump: boolean): void {
    const { values, goals } = this
    const { modulators } = zone
    SUMS.set(zone.generators)
    SUMS[WHEEL] = this.channel.expression[BEND]!
    for (let index = 0; index < modulators.length; index++) {
      const { source, amountSource, destination, amount, absolute } = modulators[index]!
      const scale = (amountSource & 0xff) === SOURCE.none ? 1 : SHAPES[this.placeOf(amountSource)]!
      const product = amount * SHAPES[this.placeOf(source)]! * scale
      SUMS[destination]! += absolute ? Math.abs(product) : product
    }
    for (let index = 0; index < GLIDING.length; index++) {
      const generator = GLIDING[index]!
      goals[index] = SUMS[generator]!
      if (!jump) SUMS[generator] = values[generator]!
    }
    values.set(SUMS)
    this.gliding = !jump
  }

  /** Moves on by one span. */
  glide(): void {
    const { values, goals } = this
    this.gliding = false
    for (let index = 0; index < GLIDING.length; index++) {
      const generator = GLIDING[index]!
      const goal = goals[index]!
      const distance = goal - values[generator]!
      const arrived = Math.abs(distance) < 1e-4 * (1 + Math.abs(goal))
      values[generator] = arrived ? goal : goal - distance * (1 - this.smoothing)
      if (!arrived) this.gliding = true
    }
  }

  /** In `SHAPES`. */
  private placeOf(source: number): number {
    return (((source >> 8) & 0xf) << 7) | this.read(source & 0xff)
  }

  private read(source: number): number {
    const { channel } = this
    if (source & SOURCE_FLAG.controller) return channel.controller(source & 0x7f)
    switch (source) {
      case SOURCE.velocity:
        return this.velocity
      case SOURCE.key:
        return this.key
      // In an MPE zone, a member's pressure is that of one finger.
      case SOURCE.keyPressure:
        return Math.max(this.keyPressure, channel.manager ? Math.round(127 * channel.pressure) : 0) | 0
      case SOURCE.pressure:
        return Math.round(127 * (channel.manager ?? channel).pressure) | 0
      case SOURCE.bend:
        return Math.min(127, Math.round(64 + 64 * channel.bend)) | 0
      case SOURCE.bendRange:
        return Math.min(127, channel.bendRange) | 0
      default:
        return 127
    }
  }
}
