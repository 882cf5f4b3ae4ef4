import type { InputChannels } from '../worklet/protocol'

// Chromium has it, and TypeScript's DOM does not.
declare const MediaStreamTrackProcessor: new (options: {
  track: MediaStreamTrack
  maxBufferSize: number
}) => {
  readonly readable: ReadableStream<AudioData>
}

/** Ten seconds, so that a busy window loses nothing. */
const BUFFERS_KEPT = 1000

/**
 * Passes an input's sound to the main process until the returned function is called. It is taken straight from the
 * device, so that neither the output's clock nor its dropouts get into a recording.
 */
export function passOnInput(source: MediaStreamTrack, channels: InputChannels): () => void {
  const track = source.clone()
  const reader = new MediaStreamTrackProcessor({ track, maxBufferSize: BUFFERS_KEPT }).readable.getReader()
  void (async () => {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      const { sampleRate } = next.value
      window.knobloop.sendInput({ type: 'sound', sampleRate, samples: interleaved(next.value, channels) })
      next.value.close()
    }
  })().catch(() => window.knobloop.sendInput({ type: 'lost' }))
  return () => {
    void reader.cancel()
    track.stop()
  }
}

function interleaved(data: AudioData, channels: InputChannels): Float32Array {
  const plane = new Float32Array(data.numberOfFrames)
  const samples = new Float32Array(2 * plane.length)
  for (const side of [0, 1]) {
    const wanted = channels === 'stereo' ? side : channels === 'left' ? 0 : 1
    data.copyTo(plane, { planeIndex: Math.min(wanted, data.numberOfChannels - 1), format: 'f32-planar' })
    plane.forEach((sample, frame) => (samples[2 * frame + side] = sample))
  }
  return samples
}
