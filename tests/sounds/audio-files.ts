// Writes audio files byte by byte, so that a test can give them any oddity.

export const sine = (hertz: number, frames: number, rate = 48000, level = 0.5) =>
  Float32Array.from({ length: frames }, (_, frame) => level * Math.sin((2 * Math.PI * hertz * frame) / rate))

const numbers =
  (order: 'LE' | 'BE') =>
  (size: number, ...values: number[]) => {
    const bytes = Buffer.alloc(size * values.length)
    values.forEach((value, index) =>
      bytes[`write${value < 0 ? '' : 'U'}Int${order}`](value, index * size, size),
    )
    return bytes
  }
export const [little, big] = [numbers('LE'), numbers('BE')]

const chunkOf =
  (write: typeof little) =>
  (tag: string, ...parts: Uint8Array[]) => {
    const body = Buffer.concat(parts)
    return Buffer.concat([Buffer.from(tag), write(4, body.length), body, Buffer.alloc(body.length % 2)])
  }
export const [riffChunk, aiffChunk] = [chunkOf(little), chunkOf(big)]

export function pcm(channels: Float32Array[], size: number, write = little) {
  const frames = Array.from(channels[0], (_, frame) =>
    write(size, ...channels.map((samples) => Math.round(samples[frame] * 2 ** (8 * size - 1)))),
  )
  return Buffer.concat(frames)
}

export const wavFormat = ({ code = 1, channels = 1, rate = 48000, size = 2, bits = 8 * size } = {}) =>
  riffChunk('fmt ', little(2, code, channels), little(4, rate, 0), little(2, channels * size, bits))

export const riff = (...chunks: Uint8Array[]) => riffChunk('RIFF', Buffer.from('WAVE'), ...chunks)

export const wavFile = (channels: Float32Array[], ...more: Uint8Array[]) =>
  riff(wavFormat({ channels: channels.length }), riffChunk('data', pcm(channels, 2)), ...more)

/** `last` is the last frame in the loop. */
export const samplerChunk = (root: number, fraction = 0, loop?: [start: number, last: number]) =>
  riffChunk(
    'smpl',
    little(4, 0, 0, 0, root, fraction * 2 ** 32, 0, 0, loop ? 1 : 0, 0),
    loop ? little(4, 0, 0, ...loop, 0, 0) : Buffer.alloc(0),
  )

/** At 48 kHz. */
export const aiffCommon = (frames: number, bits: number, encoding = '') =>
  aiffChunk('COMM', big(2, 1), big(4, frames), big(2, bits, 0x400e, 48000, 0, 0, 0), Buffer.from(encoding))

export const aiffSound = (bytes: Uint8Array) => aiffChunk('SSND', big(4, 0, 0), bytes)

export const aiff = (form: 'AIFF' | 'AIFC', ...chunks: Uint8Array[]) =>
  aiffChunk('FORM', Buffer.from(form), ...chunks)
