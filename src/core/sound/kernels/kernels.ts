import { KERNELS_HEX } from './compiled'
import {
  BLOCK,
  EMPTY_SLOT,
  FROM,
  LANE_COEFFICIENTS,
  PLAIN_QUEUE,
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
]

/** See src/kernels. All arguments are integers. */
export interface KernelExports {
  readonly memory: { readonly buffer: ArrayBuffer }
  renderPiano(slot: number, frames: number, phase: number, increment: number, tineRatio: number): void
  filterQueues(count: number, plainCount: number, frames: number, remaining: number): void
  driveQueue(count: number, frames: number, remaining: number): void
  reverberate(start: number, end: number, remaining: number): void
  prepareZones(): void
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
  readonly targets = new Float32Array(8)
  readonly state: Float32Array
  private readonly from: Float32Array
  private readonly to: Float32Array

  constructor(
    memory: ArrayBuffer,
    readonly address: number,
  ) {
    this.samples = new Float64Array(memory, address + SAMPLES, BLOCK)
    this.from = new Float32Array(memory, address + FROM, 8)
    this.to = new Float32Array(memory, address + TO, 8)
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

  /** Over 0 frames they jump; otherwise they take the block. */
  beginRamps(frames: number, count = 8): void {
    const { from, to, targets } = this
    const start = frames > 0 ? to : targets
    for (let index = 0; index < count; index++) {
      from[index] = start[index]!
      to[index] = targets[index]!
    }
  }
}

/** One instrument's copy of the kernels, with room for 128 voices. */
export class Kernels {
  private readonly filterQueues: KernelExports['filterQueues']
  private readonly driveQueue: KernelExports['driveQueue']
  private readonly memory: ArrayBuffer
  private readonly addresses: Int32Array
  private queued = 0
  private plainQueued = 0
  private lastSlot = EMPTY_SLOT

  constructor() {
    const exports = instantiateKernels()
    this.filterQueues = exports.filterQueues
    this.driveQueue = exports.driveQueue
    this.memory = exports.memory.buffer
    this.addresses = new Int32Array(this.memory)
    new Float32Array(this.memory, LANE_COEFFICIENTS).set(
      DRIVE_COEFFICIENTS.flatMap((one) => [one, one, one, one]),
    )
  }

  newSlot(): VoiceMemory {
    return new VoiceMemory(this.memory, (this.lastSlot += SLOT_BYTES))
  }

  /** For the next `runLadders` or `runDrives`. */
  queue(slot: VoiceMemory): void {
    this.addresses[this.queued++] = slot.address
  }

  /** For the next `runLadders`, with no oversampling. */
  queuePlain(slot: VoiceMemory): void {
    this.addresses[PLAIN_QUEUE / 4 + this.plainQueued++] = slot.address
  }

  runLadders(frames: number, remaining: number): void {
    this.filterQueues(this.queued, this.plainQueued, frames, remaining)
    this.queued = this.plainQueued = 0
  }

  runDrives(frames: number, remaining: number): void {
    this.driveQueue(this.queued, frames, remaining)
    this.queued = 0
  }
}
