export function peakOf(samples: Float32Array): number {
  let peak = 0
  for (let index = 0; index < samples.length; index++) {
    const size = Math.abs(samples[index]!)
    if (size > peak) peak = size
  }
  return peak
}
