import FFT from 'fft.js'

interface Wav {
  sampleRate: number
  bitDepth: number
  frames: number
  channels: Float32Array[]
}

/** 16-bit, 24-bit or float. */
export function readWav(bytes: Uint8Array): Wav {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)
  const chunks = new Map<string, Buffer>()
  for (let at = 12; at + 8 <= file.length;) {
    const size = file.readUInt32LE(at + 4)
    chunks.set(file.toString('latin1', at, at + 4), file.subarray(at + 8, at + 8 + size))
    at += 8 + size + (size % 2)
  }
  const format = chunks.get('fmt ')
  const data = chunks.get('data')
  if (!format || !data) throw new Error('Not a WAV file')
  const channelCount = format.readUInt16LE(2)
  const bitDepth = format.readUInt16LE(14)
  const width = bitDepth / 8
  const frames = data.length / width / channelCount
  const sampleAt = (at: number) =>
    bitDepth === 32 ? data.readFloatLE(at) : data.readIntLE(at, width) / 2 ** (bitDepth - 1)
  const channels = Array.from({ length: channelCount }, (_, channel) =>
    new Float32Array(frames).map((_, frame) => sampleAt((frame * channelCount + channel) * width)),
  )
  return { sampleRate: format.readUInt32LE(4), bitDepth, frames, channels }
}

/** The part between two times in seconds. */
export function slice(samples: Float32Array, sampleRate: number, from: number, to: number) {
  return samples.subarray(Math.round(from * sampleRate), Math.round(to * sampleRate))
}

export function decibels(ratio: number) {
  return 20 * Math.log10(ratio)
}

/** NaN if any sample is. */
export function peak(samples: Float32Array) {
  return samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0)
}

export function rms(samples: Float32Array) {
  return Math.sqrt(samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length)
}

export function mean(samples: Float32Array) {
  return samples.reduce((sum, sample) => sum + sample, 0) / samples.length
}

/** The index of the first sample above the threshold, or −1. */
export function firstSound(samples: Float32Array, threshold = 0) {
  return samples.findIndex((sample) => Math.abs(sample) > threshold)
}

/** The largest difference between neighbouring samples: a click stands out in it. */
export function largestStep(samples: Float32Array) {
  return peak(samples.subarray(1).map((sample, index) => sample - samples[index]!))
}

/** Amplitudes by bin, through a Blackman-Harris window, whose leakage is below −92 dB beyond four bins. */
export function spectrum(samples: Float32Array, sampleRate: number) {
  const size = 2 ** Math.ceil(Math.log2(samples.length))
  const windowed = new Float64Array(size)
  samples.forEach((sample, index) => {
    const angle = (2 * Math.PI * index) / samples.length
    const weight =
      0.35875 - 0.48829 * Math.cos(angle) + 0.14128 * Math.cos(2 * angle) - 0.01168 * Math.cos(3 * angle)
    windowed[index] = (sample * weight * 2) / (0.35875 * samples.length)
  })
  const bins = new Float64Array(2 * size)
  new FFT(size).realTransform(bins, windowed)
  const amplitudes = new Float64Array(size / 2).map((_, bin) =>
    Math.hypot(bins[2 * bin]!, bins[2 * bin + 1]!),
  )
  return { amplitudes, binWidth: sampleRate / size }
}

/** Brightness, in Hz. Bins 80 dB below the strongest are left out, so that dither does not count. */
export function spectralCentroid(samples: Float32Array, sampleRate: number) {
  const { amplitudes, binWidth } = spectrum(samples, sampleRate)
  const floor = amplitudes.reduce((most, amplitude) => Math.max(most, amplitude)) * 1e-4
  let moment = 0
  let total = 0
  amplitudes.forEach((amplitude, bin) => {
    if (amplitude < floor) return
    moment += amplitude * bin * binWidth
    total += amplitude
  })
  return total ? moment / total : 0
}

/** The strongest partial between two frequencies, placed between the bins by a parabola. */
export function strongestPartial(samples: Float32Array, sampleRate: number, low = 15, high = sampleRate / 2) {
  const { amplitudes, binWidth } = spectrum(samples, sampleRate)
  let best = Math.max(1, Math.ceil(low / binWidth))
  const last = Math.min(amplitudes.length - 2, high / binWidth)
  for (let bin = best; bin <= last; bin++) if (amplitudes[bin]! > amplitudes[best]!) best = bin
  const level = (offset: number) => Math.log(amplitudes[best + offset]!)
  const offset = (level(-1) - level(1)) / (2 * (level(-1) - 2 * level(0) + level(1)))
  return { frequency: (best + offset) * binWidth, amplitude: amplitudes[best]! }
}

export function dominantFrequency(samples: Float32Array, sampleRate: number, low?: number, high?: number) {
  return strongestPartial(samples, sampleRate, low, high).frequency
}

export function centsBetween(frequency: number, reference: number) {
  return 1200 * Math.log2(frequency / reference)
}
