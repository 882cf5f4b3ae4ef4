import { MAX_LOOP_LENGTH, type Pattern } from '../model/pattern/pattern'
import { LIMITS } from '../util/limits'
import { formatCount } from '../util/text'
import { UserError } from '../util/user-error'

const MEGABYTE = 1024 * 1024

export function overLimit(limit: number, things: string): UserError {
  return new UserError(`It holds more than ${formatCount(limit)} ${things}, which is the limit.`)
}

export function tooDeep(): UserError {
  return new UserError(`Its data is nested more than ${LIMITS.nesting} deep, which is the limit.`)
}

export function checkFileSize(bytes: number): void {
  if (bytes > LIMITS.fileBytes)
    throw new UserError(`It is larger than ${LIMITS.fileBytes / MEGABYTE} MB, the limit for a file.`)
}

export function checkScriptSize(size: number): void {
  if (size > LIMITS.scriptBytes)
    throw new UserError(`The script is larger than ${LIMITS.scriptBytes / MEGABYTE} MB, which is the limit.`)
}

export function checkTuningSize(bytes: number): void {
  if (bytes > MEGABYTE) throw new UserError('It is larger than 1 MB, the limit for a tuning.')
}

export function checkEventCount(events: number): void {
  if (events > LIMITS.events) throw overLimit(LIMITS.events, 'events')
}

/** Lanes and performances each cost far more memory than their few bytes in a file. */
export const MAX_LANES = 100_000

export function checkLaneCount(lanes: number): void {
  if (lanes > MAX_LANES) throw overLimit(MAX_LANES, 'lanes')
}

export function checkLoopLength(length: number, unit: Pattern['unit']): void {
  if (!(length <= MAX_LOOP_LENGTH))
    throw new UserError(`It is longer than ${formatCount(MAX_LOOP_LENGTH)} ${unit}, the limit for a loop.`)
}
