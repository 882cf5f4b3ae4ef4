import { parse } from 'node:path'
import { readDeviceList } from '../../core/formats/device-list'
import { readFailure } from './file-errors'
import { readFileBytes } from './plain-file'

/** A refusal is a `UserError` that begins with the path. */
export async function readDeviceListFile(path: string): Promise<ReturnType<typeof readDeviceList>> {
  const bytes = await readFileBytes(path)
  try {
    return readDeviceList(bytes, parse(path).name)
  } catch (error) {
    throw readFailure(path, error)
  }
}
