import { toBinaryString } from './text'

/** The four letters that name a format or a chunk. */
export function tagAt(bytes: Uint8Array, offset: number): string {
  return toBinaryString(bytes.subarray(offset, offset + 4))
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
}
