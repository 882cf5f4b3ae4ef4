import { printJson } from '../json/print'
import { checkEventCount } from '../limits'
import { FORMAT_VERSION } from './versions'

/** More events than this could pass the limit on a file's size when written as digits, so they are packed. */
const MAX_EVENTS_AS_DIGITS = 2_000_000

export function printDocument(format: string, fields: object, events: number): Iterable<string> {
  checkEventCount(events)
  return printJson({ format, version: FORMAT_VERSION, ...fields }, events > MAX_EVENTS_AS_DIGITS)
}
