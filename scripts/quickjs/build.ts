import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname } from 'node:path'
import { runInNewContext } from 'node:vm'
import { meter } from './meter.ts'

/** package.json gives it the name `#metered-quickjs`, and src/core/script/sandbox/metered-quickjs.d.ts its types. */
const OUTPUT = 'out/quickjs/metered.js'
const LOADER = '@jitl/quickjs-singlefile-mjs-release-sync/emscripten-module'
/** The loader holds the binary as a string with one character for each byte. */
const BINARY_LITERAL = /(['"])\0asm.*?(?<!\\)(?:\\\\)*\1/s

/** Writes QuickJS's loader and its metered binary as one module. The configurations of the build and of Vitest call it. */
export function buildQuickJs(): void {
  const loader = readFileSync(createRequire(import.meta.url).resolve(LOADER), 'utf8')
  const literal = BINARY_LITERAL.exec(loader)?.[0]
  if (!literal) throw new Error(`There is no WebAssembly binary in ${LOADER}`)
  const { binary, checkpointImport } = meter(Buffer.from(runInNewContext(literal), 'latin1'))
  const { module, name } = WebAssembly.Module.imports(new WebAssembly.Module(binary))[checkpointImport]!
  const text = `// Written by scripts/quickjs/build.ts.
${loader.replace(literal, "''")}
export const CHECKPOINT_IMPORT = ${JSON.stringify({ module, name })}
export const readBinary = () => Buffer.from('${Buffer.from(binary).toString('base64')}', 'base64')
`
  mkdirSync(dirname(OUTPUT), { recursive: true })
  // Another test run may be reading it.
  writeFileSync(`${OUTPUT}.${process.pid}`, text)
  renameSync(`${OUTPUT}.${process.pid}`, OUTPUT)
}
