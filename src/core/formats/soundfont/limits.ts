import { UserError } from '../../util/user-error'

const MEGABYTE = 1024 * 1024
/** Just under what Node.js reads in one go. It also bounds the decoded samples of one preset. */
export const MAX_BANK_BYTES = 2000 * MEGABYTE
/** The parser holds such a bank three times over. Real ones are far smaller. */
export const MAX_DLS_BYTES = 256 * MEGABYTE
/** In one preset, and in one of its zones. */
export const MAX_PRESET_ZONES = 8192
export const MAX_ZONE_MODULATORS = 128

export function checkBankSize(bytes: number, limit = MAX_BANK_BYTES): void {
  const kind = limit === MAX_DLS_BYTES ? 'a DLS bank' : 'a bank'
  if (bytes > limit) throw new UserError(`It is larger than ${limit / MEGABYTE} MB, the limit for ${kind}.`)
}

export function damaged(cause: string): UserError {
  return new UserError(`The bank is damaged: ${cause}.`)
}
