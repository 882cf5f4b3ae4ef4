import { SAW_BITS } from '../kernels/layout'

// A phase is a 32-bit integer, which wraps by itself and keeps its pitch for ever.
export const CYCLE = 2 ** 32

/** Engines differ in the last bit of `Math.sin`, but agree on `Math.tan`; an export must be the same on all. */
export function exactSine(cycles: number): number {
  const tangent = Math.tan(Math.PI * cycles)
  return (2 * tangent) / (1 + tangent * tangent)
}

/** 1024 pairs of a value and its slope. Interpolating between them is right to −106 dB. */
const SINE = new Float64Array(2048)
for (let index = 0; index < 1024; index++) {
  SINE[2 * index] = exactSine(index / 1024)
  SINE[2 * index + 1] = (exactSine((index + 1) / 1024) - exactSine(index / 1024)) / 2 ** 22
}

export function sine(phase: number): number {
  const index = (phase >>> 22) << 1
  return SINE[index]! + SINE[index + 1]! * (phase & 0x3fffff)
}

const SAW_SIZE = 1 << SAW_BITS
const MOST_HARMONICS = 640

/** Saws of ever more harmonics, from none and one on. `prepareSaws` fills it. */
export const SAWS = [new Float64Array(SAW_SIZE + 1)]
/** More than there will be, for memory that is set aside before they are made. */
export const MOST_SAWS = 64
/** For each number of harmonics that fits below half the sample rate, the saw with no more than that. */
const SAW_OF_HARMONICS = new Uint8Array(MOST_HARMONICS + 1)

/** The first voice that needs them calls this. Live, that is made before anything plays. */
export function prepareSaws(): void {
  if (SAWS.length > 1) return
  const fundamental = new Float64Array(SAW_SIZE).map((_, index) => exactSine(index / SAW_SIZE))
  const sum = new Float64Array(SAW_SIZE + 1)
  for (let harmonic = 1, stored = 0; harmonic <= MOST_HARMONICS; harmonic++) {
    addHarmonic(sum, fundamental, harmonic)
    // With a table every two semitones, what is left out lies above 20 kHz at 48 kHz.
    if (harmonic > stored * 1.12) {
      stored = harmonic
      SAWS.push(sum.slice())
    }
    SAW_OF_HARMONICS[harmonic] = SAWS.length - 1
  }
}

function addHarmonic(sum: Float64Array, fundamental: Float64Array, harmonic: number): void {
  const amplitude = 2 / (Math.PI * harmonic)
  for (let i = 0; i < SAW_SIZE; i++) sum[i]! += amplitude * fundamental[(i * harmonic) & (SAW_SIZE - 1)]!
}

/** In `SAWS`. `increment` is the phase's step for each frame. */
export function sawIndex(increment: number): number {
  return SAW_OF_HARMONICS[Math.min(MOST_HARMONICS, Math.floor((0.495 * CYCLE) / increment))]!
}

export function saw(table: Float64Array, phase: number): number {
  const index = phase >>> 21
  const value = table[index]!
  return value + (table[index + 1]! - value) * ((phase & 0x1fffff) / 0x200000)
}

/** The next state of a xorshift generator. As a signed integer, it is white noise. */
export function nextNoise(state: number): number {
  state ^= state << 13
  state ^= state >>> 17
  return state ^ (state << 5)
}

/** A wave close to a sine, for vibrato and the like, moved on a block at a time. */
export class SlowWave {
  hertz = 0
  /** From 0 to 1. */
  phase = 0
  /** From −1 to 1. */
  value = 0

  constructor(private readonly sampleRate: number) {}

  advance(frames: number): void {
    this.phase += (this.hertz * frames) / this.sampleRate
    this.phase -= Math.floor(this.phase)
    const x = 1 - 2 * this.phase
    const parabola = 4 * x * (1 - Math.abs(x))
    this.value = parabola * (0.775 + 0.225 * Math.abs(parabola))
  }
}
