// Compiles src/kernels. The result is kept in the source, so that nothing else needs the compiler.
import asc from 'assemblyscript/asc'
import { writeFileSync } from 'node:fs'
import { kernelSourceHash } from './kernel-source-hash'

const FLAGS = '-O3 --enable simd --runtime stub --noAssert --importMemory --initialMemory 2 --outFile kernels'

let binary = new Uint8Array()
const { error, stderr } = await asc.main(['src/kernels/index.ts', ...FLAGS.split(' ')], {
  writeFile: (_name, contents) => void (binary = contents as typeof binary),
})
if (error) throw new Error(stderr.toString())

const rows = Buffer.from(binary)
  .toString('hex')
  .match(/.{1,104}/g)!
writeFileSync(
  'src/core/sound/kernels/compiled.ts',
  `// Written by scripts/build-kernels.ts, from sources whose SHA-256 is
// ${kernelSourceHash()}

export const KERNELS_HEX = \`
${rows.join('\n')}
\`
`,
)
