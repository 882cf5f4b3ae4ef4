import { readdir } from 'node:fs/promises'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { capitalise } from '../core/util/text'

/** Built chunks lie flat in out/main, in a checkout and in a package alike. This file lies as deep, for the tests. */
function inProject(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url))
}

export const RESOURCES = {
  page: inProject('out/renderer'),
  preload: inProject('out/preload/index.cjs'),
  manual: inProject('out/manual'),
  generalMidi: inProject('out/sounds/general-midi.sf3'),
  icon: inProject('resources/icon.png'),
  /** By the settings' names for them: the loops of the first launch, and the demo that is a whole piece. */
  sets: { demo: inProject('resources/demo.knobloop'), piece: inProject('resources/first-light.knobloop') },
  patterns: inProject('resources/patterns'),
  profiles: inProject('resources/profiles'),
  examples: inProject('resources/examples'),
}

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
