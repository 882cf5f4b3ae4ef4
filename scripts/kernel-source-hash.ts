import { createHash } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'

/** Shows whether the compiled kernels are those of today's source. */
export function kernelSourceHash(): string {
  const files = readdirSync('src/kernels').map((name) => `src/kernels/${name}`)
  const texts = [...files.sort(), 'src/core/sound/kernels/layout.ts'].map((file) =>
    readFileSync(file, 'utf8'),
  )
  return createHash('sha256').update(texts.join('').replaceAll('\r', '')).digest('hex')
}
