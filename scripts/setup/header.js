import { readFileSync } from 'node:fs'

/** The words of a comment such as "// Needs: sox, lua5.3" in a spec or a benchmark. */
export function headerWords(file, label) {
  const lines = readFileSync(file, 'utf8').matchAll(new RegExp(`^// ${label}: (.*)`, 'gm'))
  return [...lines].flatMap(([, words]) => words.match(/[^,\s]+/g) ?? [])
}
