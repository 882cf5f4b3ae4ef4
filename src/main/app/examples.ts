import { readdir } from 'node:fs/promises'
import { join } from 'node:path'
import { capitalise } from '../../core/util/text'
import { RESOURCES } from './resources'

export interface Example {
  /** Its file's name, without the extension. */
  readonly id: string
  readonly name: string
  readonly path: string
}

/** `2-rising-tempo.js` is the second, and is called "Rising tempo". */
export async function listExamples(): Promise<Example[]> {
  const files = (await readdir(RESOURCES.examples).catch(() => [])).filter((file) => file.endsWith('.js'))
  return files.sort().map((file) => {
    const id = file.slice(0, -'.js'.length)
    const words = id.replace(/^\d+-/, '').replaceAll('-', ' ')
    return { id, name: capitalise(words), path: join(RESOURCES.examples, file) }
  })
}
