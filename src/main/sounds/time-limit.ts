import { createContext, runInContext, type Context } from 'node:vm'
import { UserError } from '../../core/util/user-error'
import { errorCode } from '../files/file-errors'

/** Many times what a sound file needs, even on a busy computer. */
const LEAST_SECONDS = 20
const SECONDS_PER_MEGABYTE = 2

export function secondsToDecode(bytes: number): number {
  return Math.ceil(LEAST_SECONDS + (SECONDS_PER_MEGABYTE * bytes) / 2 ** 20)
}

/** Making one takes milliseconds. */
let context: Context | undefined

/** A file can be made to send the Vorbis decoder round for ever, and every other sound would wait behind it. */
export function decodeWithin<Result>(seconds: number, decode: () => Result): Result {
  context ??= createContext()
  context.decode = decode
  try {
    return runInContext('decode()', context, { timeout: Math.ceil(1000 * seconds) }) as Result
  } catch (error) {
    if (errorCode(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error
    throw new UserError(`It is damaged: decoding it had not ended after ${seconds} seconds.`)
  } finally {
    context.decode = null
  }
}
