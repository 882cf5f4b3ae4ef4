import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, beforeEach, expect, test } from 'vitest'
import { GESTURES } from '../../scripts/patterns/gestures'
import { safeFileName } from '../../src/core/util/text'
import { fileService } from '../../src/main/store/file-service'
import { drawThumbnail, summarise } from '../../src/main/store/thumbnail'
import { search } from '../../src/renderer/ui/search'
import { notes, patternOf, sweep } from './sets'

let folder: string
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'knobloop-library-'))))
afterEach(() => rmSync(folder, { recursive: true }))

const lone = (seconds: number) => ({
  pattern: patternOf(seconds, notes(4, seconds), sweep(9, seconds)),
  name: 'x',
  speed: 1,
})
const list = async (path = folder) => (await fileService.listLibrary(path)).map(({ entry }) => entry)

test('lists patterns by name, subfolders last, and says why a file cannot be loaded', async () => {
  await fileService.addToLibrary(join(folder, 'Bass'), 'Walk', lone(2))
  await fileService.savePattern(join(folder, 'Take 10.KNOBPATTERN'), lone(3))
  await fileService.savePattern(join(folder, 'Take 9.knobpattern'), lone(1.5))
  writeFileSync(join(folder, 'Broken.knobpattern'), '')
  writeFileSync(join(folder, 'notes.txt'), 'not a pattern')
  mkdirSync(join(folder, '.git'))
  expect(await list()).toMatchObject([
    { name: 'Broken', problem: 'The file is empty.' },
    { name: 'Take 9', summary: '1.5 s · Notes, CC 74', problem: null },
    { name: 'Take 10', summary: '3 s · Notes, CC 74' },
    { name: 'Bass / Walk', thumbnail: [{ kind: 'notes' }, { kind: 'control' }] },
  ])
})

test('the built-in patterns all load, and only those that turn one control are gestures', async () => {
  const entries = (await fileService.listBuiltIn('resources/patterns')).map(({ entry }) => entry)
  expect(entries.filter(({ problem }) => problem)).toEqual([])
  expect(
    entries
      .filter(({ isGesture }) => isGesture)
      .map(({ name }) => name)
      .sort(),
  ).toEqual(Object.keys(GESTURES).sort())

  await fileService.addToLibrary(folder, 'Sweep up', lone(2))
  const [own] = await list()
  expect(own).toMatchObject({ name: 'Sweep up', isGesture: false })
  expect(entries.map(({ id }) => id)).not.toContain(own.id)
})

test('notices a changed file, keeps its id, and leaves its previous version out', async () => {
  const path = join(folder, 'Take.knobpattern')
  await fileService.savePattern(path, lone(2))
  const [before] = await list()
  await fileService.savePattern(path, lone(25))
  expect(await list()).toMatchObject([{ id: before!.id, summary: '25 s · Notes, CC 74' }])
})

test('lists a MIDI file by any of the extensions that Open offers', async () => {
  for (const extension of ['mid', 'midi', 'rmi', 'smf', 'kar'])
    writeFileSync(join(folder, `Song.${extension}`), '')
  expect(await list()).toHaveLength(5)
})

test('names a control as the timeline does', () => {
  const target = { kind: 'nrpnFine', midiChannel: 1, number: 3 } as const
  expect(summarise(patternOf(2, { ...sweep(9, 2), target }))).toBe('2 s · NRPN 3 fine')
})

test('a folder that is not there yet is empty', async () => {
  expect(await list(join(folder, 'later'))).toEqual([])
})

test('saving never replaces a pattern', async () => {
  for (const name of ['Walk', 'walk', 'Walk']) await fileService.addToLibrary(folder, name, lone(1))
  expect(readdirSync(folder).sort()).toEqual(['Walk 3.knobpattern', 'Walk.knobpattern', 'walk 2.knobpattern'])
})

test('a name stays one visible file name', () => {
  expect(safeFileName('../../<b>a</b>\\c:\n.')).toBe('b a b c .')
  expect(safeFileName('.hidden')).toBe('hidden')
  expect(Buffer.byteLength(safeFileName('🎹'.repeat(200)))).toBeLessThan(200)
})

test('a thumbnail of a long take is small and keeps a lone peak', () => {
  const lane = sweep(100_000, 10)
  lane.values.fill(0)[50_001] = 127
  const { points } = drawThumbnail(patternOf(10, lane))[0]!
  expect(points.length).toBeLessThanOrEqual(128)
  expect(points.filter(([, y]) => y === 1)).toEqual([[expect.closeTo(0.5, 3), 1]])
})

test('search needs every word, in the name or the summary, whatever the case and accents', () => {
  const entries = [
    { id: '1', name: 'Été', summary: '4 beats · Cutoff', thumbnail: [], problem: null },
    { id: '2', name: 'Winter', summary: '4 beats · Notes', thumbnail: [], problem: null },
  ]
  const found = (query: string) => search(entries, query).map(({ id }) => id)
  expect([found(' '), found('CUT ete'), found('winter cutoff')]).toEqual([['1', '2'], ['1'], []])
})
