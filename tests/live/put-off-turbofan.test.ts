import { spawnSync } from 'node:child_process'
import { expect, it } from 'vitest'

// V8 only complains of a flag that it does not know, and a flag that it takes changes this tag.
it('V8 takes the flag where it has Maglev, and is left alone where it has not', () => {
  const program = `
    import { cachedDataVersionTag } from 'node:v8'
    import { putOffTurboFan } from './src/main/live/put-off-turbofan.ts'
    const before = cachedDataVersionTag()
    putOffTurboFan()
    console.log(String(cachedDataVersionTag() !== before))`
  const args = ['--no-warnings', '--import', 'tsx', '--input-type=module', '--eval', program]
  const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' })
  expect([stdout.trim(), stderr]).toEqual([String(parseInt(process.versions.node) >= 24), ''])
})
