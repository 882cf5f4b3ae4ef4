import type { Recording } from '../export/plan'

/** Where an export lies in a recording of the audio input. */
export interface RecordedSpan {
  /** The recording's frame at the export's time 0. */
  readonly start: number
  /** The recording's frames in one of the export's seconds. */
  readonly rate: number
  /** The tail included. */
  readonly seconds: number
}

/** Fills `samples` with left and right in turn, from this frame on, and with zeros where there is no recording. */
export type ReadFrames = (frame: number, samples: Float32Array) => void

/** On each side of a sample, at the lower of the two rates. */
const REACH = 32
const PHASES = 256
/** As a share of the lower rate: the filter has closed by half of it. */
const BANDWIDTH = 0.455
const FADE_SECONDS = 0.05

/** A recording at the export's sample rate. A tail is faded at its end, where the input's own noise would stop dead. */
export function resampledRecording(
  span: RecordedSpan,
  sampleRate: number,
  fades: boolean,
  read: ReadFrames,
): Recording {
  const step = span.rate / sampleRate
  const frames = Math.round(span.seconds * sampleRate)
  // Where the rates agree, the samples are taken as they are.
  const start = step === 1 ? Math.round(span.start) : span.start
  const reach = step === 1 ? 1 : Math.ceil(REACH * Math.max(1, step))
  const weights = step === 1 ? linearWeights() : sincWeights(reach, BANDWIDTH / Math.max(1, step))
  const taps = 2 * reach
  let memory = new Float32Array(0)

  function fill(from: number, left: Float32Array, right: Float32Array): void {
    const first = Math.floor(start + from * step) - reach + 1
    const size = 2 * (Math.ceil(left.length * step) + taps + 1)
    if (memory.length < size) memory = new Float32Array(size)
    const samples = memory.subarray(0, size)
    read(first, samples)
    for (let index = 0; index < left.length; index++) {
      const position = start + (from + index) * step
      const whole = Math.floor(position)
      const phase = (position - whole) * PHASES
      const row = Math.floor(phase) * taps
      const share = phase % 1
      let at = 2 * (whole - reach + 1 - first)
      let leftSum = 0
      let rightSum = 0
      for (let tap = row; tap < row + taps; tap++) {
        const weight = weights[tap]! + share * (weights[tap + taps]! - weights[tap]!)
        leftSum += weight * samples[at++]!
        rightSum += weight * samples[at++]!
      }
      const toCome = frames - from - index
      const gain = toCome <= 0 ? 0 : fades ? Math.min(1, toCome / (FADE_SECONDS * sampleRate)) : 1
      left[index] = gain * leftSum
      right[index] = gain * rightSum
    }
  }
  return { frames, fill }
}

/** A row of weights for each of `PHASES + 1` places from one sample to the next. */
function weightTable(reach: number, weightAt: (distance: number) => number): Float64Array {
  const taps = 2 * reach
  return new Float64Array((PHASES + 1) * taps).map((_, index) =>
    weightAt((index % taps) - reach + 1 - Math.floor(index / taps) / PHASES),
  )
}

function linearWeights(): Float64Array {
  return weightTable(1, (distance) => 1 - Math.abs(distance))
}

/** A low-pass under a Blackman window. */
function sincWeights(reach: number, cutoff: number): Float64Array {
  return weightTable(reach, (distance) => {
    const angle = (Math.PI * distance) / reach
    const window = 0.42 + 0.5 * Math.cos(angle) + 0.08 * Math.cos(2 * angle)
    return (
      window *
      (distance === 0 ? 2 * cutoff : Math.sin(2 * Math.PI * cutoff * distance) / (Math.PI * distance))
    )
  })
}
