/** Messages written as in a MIDI manual: `90 3C 64, 80 3C 00`. */
export function bytesOf(messages: string) {
  return messages.split(',').map((message) =>
    message
      .trim()
      .split(' ')
      .map((byte) => parseInt(byte, 16)),
  )
}

export function hexOf(bytes: readonly number[]) {
  return bytes.map((byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join(' ')
}
