/** File systems allow 255 bytes in a name, and a character takes up to four. */
const LONGEST_NAME = 48
/** Path separators, markup, what Windows forbids, and characters that are invisible or turn the text round. */
const UNSAFE = /[/\\<>:"|?*\p{Cc}\p{Cf}\p{Cs}]+|\.{2,}/gu

/** Any text as one plain, visible part of a file's name. It may be empty. */
export function safeFileName(text: string, longest = LONGEST_NAME): string {
  const words = text
    .replace(UNSAFE, ' ')
    .replace(/\s+/g, ' ')
    .replace(/^[ .]+/, '')
  return [...words].slice(0, longest).join('').trim()
}
