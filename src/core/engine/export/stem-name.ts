import { safeFileName } from '../../util/file-name'
import type { Stem } from './survey'

/** Leaves room in the file's name for the one that the user chose. */
const LONGEST_LABEL = 32

/** Such as `bass (Filter walk)`. */
export function stemName({ strip, slotNames }: Stem): string {
  const label = safeFileName(slotNames.join(', '), LONGEST_LABEL)
  return label ? `${strip} (${label})` : strip
}
