import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative, resolve } from 'node:path'
import { expect, test } from 'vitest'

const SOURCE = resolve(import.meta.dirname, '../../src')

type Graph = Map<string, string[]>

/** Static, lazy or only for types. */
const ANY_IMPORT = /(?:from |import |import\()'(\.[^'?]+)/g
const LOADED_AT_ONCE = /^(?:import|export) (?!type )(?:[^']* from )?'(\.[^'?]+)/gm

/** What each source file imports from the others. */
function importGraph(imports = ANY_IMPORT): Graph {
  const paths = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.(ts|svelte)$/.test(file))
    .map((file) => join(SOURCE, file))
  const nameOf = (path: string) => relative(SOURCE, path).replaceAll('\\', '/')
  const importsOf = (path: string) =>
    [...readFileSync(path, 'utf8').matchAll(imports)]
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

/** Each import, as one between the two files or folders at which its paths part. */
function betweenSiblings(graph: Graph): Graph {
  const siblings: Graph = new Map()
  for (const [file, imports] of graph) {
    for (const imported of imports) {
      const [from, to] = [file.split('/'), imported.split('/')]
      const depth = from.findIndex((part, index) => part !== to[index]) + 1
      const [source, target] = [from, to].map((parts) => parts.slice(0, depth).join('/'))
      siblings.set(source, [...new Set(siblings.get(source)).add(target)])
    }
  }
  return siblings
}

const graph = importGraph()

test('a cycle is found, and a shared import is not one', () => {
  const example = new Map(Object.entries({ a: ['b', 'd'], b: ['c', 'd'], c: ['b'], d: [] }))
  expect(cyclesIn(example)).toEqual(['b → c → b'])
})

test('no file imports itself by way of others', () => {
  expect(graph.get('core/engine/engine.ts')).toContain('core/time/clock.ts')
  expect(cyclesIn(graph)).toEqual([])
})

test('two folders that import each other through different files are a cycle', () => {
  const example = new Map(Object.entries({ 'x/a/1': ['x/b/1'], 'x/b/2': ['x/a/2'], 'x/c': ['x/a/1'] }))
  expect(cyclesIn(example)).toEqual([])
  expect(cyclesIn(betweenSiblings(example))).toEqual(['x/a → x/b → x/a'])
})

test('no folder of the core or the main process, at any depth, imports itself by way of others', () => {
  const files = new Map([...graph].filter(([file]) => /^(core|main)\//.test(file)))
  expect(cyclesIn(betweenSiblings(files))).toEqual([])
})

/** What each folder holds, from the bottom up. */
const LAYERS = {
  core: ['util', 'time', 'model', 'formats', 'sound', 'looping', 'midi', 'script', 'engine'],
  main: [
    'resources.ts',
    'system',
    'threads',
    'files',
    'sounds',
    'relay',
    'live',
    'store',
    'export',
    'cli',
    'app',
    'entries',
  ],
  'main/live': [
    'live-clock.ts',
    'ports',
    'listener',
    'sender',
    'link',
    'osc',
    'engine',
    'port-thread.ts',
    'engine-thread.ts',
  ],
}

test.each(Object.entries(LAYERS))(
  '%s holds its layers alone, and they import only downwards',
  (folder, layers) => {
    expect(readdirSync(join(SOURCE, folder)).sort()).toEqual(layers.toSorted())
    const levelOf = (file: string) =>
      layers.findIndex((layer) => `${file}/`.startsWith(`${folder}/${layer}/`))
    const upward = [...graph]
      .filter(([file]) => levelOf(file) >= 0)
      .flatMap(([file, imports]) =>
        imports
          .filter((imported) => levelOf(imported) > levelOf(file))
          .map((imported) => `${file} → ${imported}`),
      )
    expect(upward).toEqual([])
  },
)

test.each<[string, RegExp]>([
  ['core', /^core\//],
  ['main', /^(core|main|preload)\/|^\.\.\/package\.json/],
  ['preload', /^(core|preload)\//],
  ['renderer', /^(core|renderer)\/|^preload\/api|^\.\.\/resources\//],
])('%s imports only from the parts that it may know', (folder, allowed) => {
  const files = [...graph].filter(([file]) => file.startsWith(`${folder}/`))
  const forbidden = files.flatMap(([file, imports]) =>
    imports.filter((imported) => !allowed.test(imported)).map((imported) => `${file} → ${imported}`),
  )
  expect(files.length).toBeGreaterThan(0)
  expect(forbidden).toEqual([])
})

test('the window opens without waiting for the engine, the synthesiser or the readers of files to load', () => {
  const atOnce = importGraph(LOADED_AT_ONCE)
  const loaded = new Set(['main/app/launch.ts'])
  for (const file of loaded) for (const imported of atOnce.get(file) ?? []) loaded.add(imported)
  expect(loaded).toContain('core/model/set/set.ts')
  const large = ['engine/engine', 'sound/synth', 'formats/open', 'formats/detect']
  expect(large.filter((name) => loaded.has(`core/${name}.ts`))).toEqual([])
})
