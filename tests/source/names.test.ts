import { readdirSync, readFileSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { expect, test } from 'vitest'

const ROOT = resolve(import.meta.dirname, '../..')
const pathsIn = (folder: string) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' }).map((path) => join(folder, path))
const subjectOf = (path: string) => basename(path).split('.')[0]

test('no type or class is defined twice, but for each component’s Props', () => {
  const names = pathsIn('src')
    .filter((path) => /\.(ts|svelte)$/.test(path))
    .flatMap((path) => [
      ...readFileSync(join(ROOT, path), 'utf8').matchAll(
        /^ *(?:export )?(?:abstract )?(?:(?:interface|class) ([A-Z]\w*)|type ([A-Z]\w*)(?:<.*>)? =)/gm,
      ),
    ])
    .map(([, declared, alias]) => declared ?? alias)
  expect(names).toContain('Engine')
  expect(names.filter((name, index) => name !== 'Props' && names.indexOf(name) !== index)).toEqual([])
})

test('each unit test is named after a file or a folder of the product', () => {
  const subjects = new Set(['src', 'scripts', 'resources'].flatMap(pathsIn).map(subjectOf))
  // Those beside this one test the project itself.
  const tests = pathsIn('tests').filter(
    (path) => path.endsWith('.test.ts') && !path.startsWith(join('tests', 'source')),
  )
  expect(tests.length).toBeGreaterThan(100)
  expect(tests.filter((path) => !subjects.has(subjectOf(path)))).toEqual([])
})
