const MAX_EXCERPT_LENGTH = 40
/** File systems allow 255 bytes in a name, and a character takes up to four. */
const LONGEST_NAME = 48

export function capitalise(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1)
}

/** Enough of a text to know it by, in a message. */
export function excerpt(text: string): string {
  return text.length > MAX_EXCERPT_LENGTH ? `${text.slice(0, MAX_EXCERPT_LENGTH)}…` : text
}

/** Such as "5 million" or "100,000". */
export function formatCount(count: number): string {
  if (count >= 1e6 && count % 1e6 === 0) return `${count / 1e6} million`
  // Not `toLocaleString`: the first use of a locale is slow enough to hold up the window's first frame.
  return String(count).replace(/(?<!\.\d*)\B(?=(\d{3})+(\.|$))/g, ',')
}

/** Such as "1 bar" or "2.33 beats". */
export function counted(count: number, thing: string): string {
  const rounded = Number(count.toFixed(2))
  return `${formatCount(rounded)} ${thing}${rounded === 1 ? '' : 's'}`
}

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

export function splitFileName(fileName: string): { stem: string; extension: string } {
  const base = fileName.slice(Math.max(fileName.lastIndexOf('/'), fileName.lastIndexOf('\\')) + 1)
  const dot = base.lastIndexOf('.')
  if (dot <= 0) return { stem: base, extension: '' }
  return { stem: base.slice(0, dot), extension: base.slice(dot + 1).toLowerCase() }
}
