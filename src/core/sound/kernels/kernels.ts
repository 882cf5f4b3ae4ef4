import { KERNELS_HEX } from './compiled'
import {
  BLOCK,
  EMPTY_SLOT,
  FROM,
  LANE_COEFFICIENTS,
  RAMPS,
  SAMPLES,
  SLOT_BYTES,
  STATE,
  STATE_WORDS,
  TO,
} from './layout'

/** As a share of the sample rate: 19 kHz at 44.1 kHz. */
const LOW_PASS_CUTOFF = 0.43

/** One of the two sections of a fourth-order Butterworth filter. */
function lowPass(damping: number): number[] {
  const tangent = Math.tan(Math.PI * LOW_PASS_CUTOFF)
  const square = tangent * tangent
  const scale = 1 / (1 + damping * tangent + square)
  return [square * scale, 2 * (1 - square) * scale, (damping * tangent - 1 - square) * scale]
}

/**
 * In the order that layout.ts gives. The all-passes make elliptic half-band filters, whose transition bands are 0.06,
 * 0.28 and 0.38 of the higher rate wide, and which stop 85, 68 and 96 dB.
 */
const DRIVE_COEFFICIENTS: readonly number[] = [
  ...[0.05421753, 0.19679797, 0.38308733, 0.57313641, 0.74872094, 0.91429371],
  ...[0.12945672, 0.57059273],
  ...[0.11191817, 0.53976379],
  ...lowPass(1.84775907),
  ...lowPass(0.76536686),
].flatMap((one) => [one, one, one, one])

/** See src/kernels. All arguments are integers. */
export interface KernelExports {
  readonly memory: { readonly buffer: ArrayBuffer }
  preparePiano(): void
  renderPiano(slot: number, frames: number, phase: number, increment: number, tineRatio: number): void
  renderBass(count: number, plainCount: number, frames: number, remaining: number): void
  driveQueue(count: number, frames: number, remaining: number): void
  mixStrip(start: number, frames: number, remaining: number): void
  mixReturn(bus: number, start: number, end: number, remaining: number): void
  limit(start: number, end: number, remaining: number): void
  reverberate(start: number, end: number, remaining: number): void
  prepareZones(): void
  fillWindow(from: number, to: number, count: number, frameBytes: number): void
  renderZones(lanes: number, frames: number): void
  sumZones(frames: number): void
}

// Every host has WebAssembly, but its types come only with those of the DOM.
const { WebAssembly: wasm } = globalThis as unknown as {
  WebAssembly: {
    Module: new (bytes: Uint8Array) => object
    Memory: new (pages: { initial: number }) => object
    Instance: new (module: object, imports: object) => { readonly exports: KernelExports }
  }
}

let compiled: object | undefined

const PAGE_BYTES = 65536
const LEAST_PAGES = 2

/** With a memory of their own, of at least this size. It never grows: that would slow V8's every typed array for good. */
export function instantiateKernels(bytes = 0): KernelExports {
  compiled ??= new wasm.Module(Uint8Array.from(KERNELS_HEX.match(/\w\w/g)!, (byte) => parseInt(byte, 16)))
  const memory = new wasm.Memory({ initial: Math.max(LEAST_PAGES, Math.ceil(bytes / PAGE_BYTES)) })
  return new wasm.Instance(compiled, { env: { memory } }).exports
}

/** A voice's part of the kernels' memory. */
export class VoiceMemory {
  readonly samples: Float64Array
  /** Set these, then `beginRamps`. */
  readonly targets = new Float32Array(RAMPS)
  readonly state: Float32Array
  private readonly from: Float32Array
  private readonly to: Float32Array

  constructor(
    memory: ArrayBuffer,
    readonly address: number,
  ) {
    this.samples = new Float64Array(memory, address + SAMPLES, BLOCK)
    this.from = new Float32Array(memory, address + FROM, RAMPS)
    this.to = new Float32Array(memory, address + TO, RAMPS)
    this.state = new Float32Array(memory, address + STATE, STATE_WORDS)
  }

  clearState(): void {
    this.state.fill(0)
  }

  /** Makes one of its ramps run as this one does, from now to the end of the block. */
  follow(index: number, ramp: { readonly target: number; readonly step: number }): void {
    this.from[index] = ramp.target - ramp.step * BLOCK
    this.to[index] = ramp.target
  }

  /** Begins the first `count`. Over 0 frames they jump; otherwise they take the block. */
  beginRamps(frames: number, count: number): void {
    const { from, to, targets } = this
    const start = frames > 0 ? to : targets
    for (let index = 0; index < count; index++) {
      from[index] = start[index]!
      to[index] = targets[index]!
    }
  }
}

/** One instrument's copy of the kernels, with room for `SLOTS` voices. */
export class Kernels {
  protected readonly exports: KernelExports
  protected readonly memory: ArrayBuffer
  protected readonly integers: Int32Array
  protected queued = 0
  private lastSlot = EMPTY_SLOT

  constructor(bytes = 0) {
    this.exports = instantiateKernels(bytes)
    this.memory = this.exports.memory.buffer
    this.integers = new Int32Array(this.memory)
    new Float32Array(this.memory, LANE_COEFFICIENTS).set(DRIVE_COEFFICIENTS)
  }

  newSlot(): VoiceMemory {
    return new VoiceMemory(this.memory, (this.lastSlot += SLOT_BYTES))
  }

  /** For the next run. */
  queue(slot: VoiceMemory): void {
    this.integers[this.queued++] = slot.address
  }

  runDrives(frames: number, remaining: number): void {
    this.exports.driveQueue(this.queued, frames, remaining)
    this.queued = 0
  }
}
