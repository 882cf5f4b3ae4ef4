import { existsSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'

const ROOT = resolve(import.meta.dirname, '../..')
const page = readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8')

test('every path that the architecture page names exists', () => {
  const paths = [...page.matchAll(/`([\w.-]+(?:\/[\w.-]+)+)`/g)].map(([, path]) => path)
  expect(paths).toContain('src/core/engine/engine.ts')
  expect(paths.filter((path) => !existsSync(join(ROOT, path)))).toEqual([])
})

test('every npm script that it names exists', () => {
  const { scripts } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))
  const names = [...page.matchAll(/`npm run ([\w:]+)/g)].map(([, name]) => name)
  expect(names).toContain('test:system')
  expect(names.filter((name) => !(name in scripts))).toEqual([])
})
