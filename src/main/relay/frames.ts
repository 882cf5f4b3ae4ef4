import { deserialize, serialize } from 'node:v8'
import type { AudioPacket } from '../../core/model/events/events'

const LENGTH_BYTES = 4

/** A length, and the packet in V8's own encoding. Both ends run the same binary, so they agree on it. */
export function frame(packet: AudioPacket): Buffer {
  const payload = serialize(packet)
  const bytes = Buffer.allocUnsafe(LENGTH_BYTES + payload.length)
  bytes.writeUInt32LE(payload.length)
  payload.copy(bytes, LENGTH_BYTES)
  return bytes
}

/** Returns the function that takes a stream of frames, however it is cut up. */
export function readFrames(onPacket: (packet: AudioPacket) => void): (chunk: Buffer) => void {
  let unread: Buffer = Buffer.alloc(0)
  return (chunk) => {
    unread = unread.length > 0 ? Buffer.concat([unread, chunk]) : chunk
    while (unread.length >= LENGTH_BYTES) {
      const end = LENGTH_BYTES + unread.readUInt32LE()
      if (unread.length < end) return
      onPacket(deserialize(unread.subarray(LENGTH_BYTES, end)))
      unread = unread.subarray(end)
    }
  }
}
