import type { Stem } from './survey'

/** File systems allow 255 bytes in a name, and a character takes up to four. */
const LONGEST_LABEL = 32
/** Path separators, markup, what Windows forbids, and characters that are invisible or turn the text round. */
const UNSAFE = /[/\\<>:"|?*\p{Cc}\p{Cf}\p{Cs}]+/gu

/** Such as `bass (Filter walk)`. Whatever the slots are called, it is one plain part of a file name. */
export function stemName({ instrument, slotNames }: Stem): string {
  const words = slotNames
    .join(', ')
    .replace(UNSAFE, ' ')
    .replace(/\.{2,}/g, ' ')
    .replace(/\s+/g, ' ')
    .trim()
  const label = [...words].slice(0, LONGEST_LABEL).join('').trim()
  return label ? `${instrument} (${label})` : instrument
}
