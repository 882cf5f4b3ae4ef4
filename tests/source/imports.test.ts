import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative, resolve } from 'node:path'
import { expect, test } from 'vitest'

const SOURCE = resolve(import.meta.dirname, '../../src')

type Graph = Map<string, string[]>

/** What each source file imports from the others: statically, lazily or only for types. */
function importGraph(): Graph {
  const paths = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.(ts|svelte)$/.test(file))
    .map((file) => join(SOURCE, file))
  const nameOf = (path: string) => relative(SOURCE, path).replaceAll('\\', '/')
  const importsOf = (path: string) =>
    [...readFileSync(path, 'utf8').matchAll(/(?:from |import |import\()'(\.[^'?]+)/g)]
      .map(([, specifier]) => resolve(dirname(path), specifier!))
      .map((target) => nameOf(existsSync(`${target}.ts`) ? `${target}.ts` : target))
  return new Map(paths.map((path) => [nameOf(path), importsOf(path)]))
}

function cyclesIn(graph: Graph): string[] {
  const cycles: string[] = []
  const finished = new Set<string>()
  function visit(file: string, trail: string[]) {
    if (finished.has(file)) return
    if (trail.includes(file)) return cycles.push([...trail.slice(trail.indexOf(file)), file].join(' → '))
    for (const imported of graph.get(file) ?? []) visit(imported, [...trail, file])
    finished.add(file)
  }
  for (const file of graph.keys()) visit(file, [])
  return cycles
}

const graph = importGraph()

test('a cycle is found, and a shared import is not one', () => {
  const example = new Map(Object.entries({ a: ['b', 'd'], b: ['c', 'd'], c: ['b'], d: [] }))
  expect(cyclesIn(example)).toEqual(['b → c → b'])
})

test('no file imports itself by way of others', () => {
  expect(graph.get('core/engine/engine.ts')).toContain('core/clock/clock.ts')
  expect(cyclesIn(graph)).toEqual([])
})

test.each([
  ['core/util', /^core\/util\//],
  ['core/clock', /^core\/(util|clock)\//],
  ['core/formats', /^core\/(?!engine|export|script|slots)/],
  ['main', /^(core|main|preload)\/|^\.\.\/package\.json/],
  ['preload', /^(core|preload)\//],
  ['renderer', /^(core|renderer)\/|^preload\/api|^\.\.\/resources\//],
])('%s imports only from the layers beneath it', (folder, allowed) => {
  const files = [...graph].filter(([file]) => file.startsWith(`${folder}/`))
  const upward = files.flatMap(([file, imports]) =>
    imports.filter((imported) => !allowed.test(imported)).map((imported) => `${file} → ${imported}`),
  )
  expect(files.length).toBeGreaterThan(0)
  expect(upward).toEqual([])
})
