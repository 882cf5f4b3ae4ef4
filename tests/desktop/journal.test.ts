import fc from 'fast-check'
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { afterEach, beforeEach, describe, expect, test } from 'vitest'
import { diffSets } from '../../src/core/model/set/patch'
import { emptySet, type KnobSet } from '../../src/core/model/set/set'
import { Journal } from '../../src/main/store/journal'
import { decodeJournal, encodeHeader, encodeRecord } from '../../src/main/store/journal-format'
import { longTake, notes, patternOf, setWith, sweep } from './sets'
import { openSet, sample } from '../formats/support'

let folder: string
let file: string
let failures: string[]
let journal: Journal

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'knobloop-journal-'))
  file = join(folder, 'recovery', 'journal')
  failures = []
  journal = new Journal(file, (cause) => failures.push(cause))
})

afterEach(async () => {
  await journal.discard()
  rmSync(folder, { recursive: true })
})

const change = (set: KnobSet) => journal.apply(diffSets(journal.set, set)!)
const recover = () => new Journal(file, () => {}).recover()
const take = (events: number) => setWith([{ pattern: patternOf(4, sweep(events, 4)) }])

describe('journal', () => {
  test('writes nothing until there is unsaved work', async () => {
    change(take(10))
    await journal.flush()
    expect(await recover()).toBeNull()
  })

  test('gives back the set, its later changes and its file, without being flushed', async () => {
    journal.follow(take(10))
    journal.keep(null)
    await expect.poll(recover).toMatchObject({ path: null, set: take(10) })
    journal.keep('/sets/Night.knobloop')
    change({ ...take(50), name: 'Night' })
    await expect
      .poll(recover)
      .toMatchObject({ path: '/sets/Night.knobloop', set: { ...take(50), name: 'Night' } })
  })

  test('grows by the change, not by the set', async () => {
    journal.follow(setWith([longTake(100_000)]))
    journal.keep(null)
    await journal.flush()
    const before = statSync(file).size
    change({ ...journal.set, tempo: 99 })
    await journal.flush()
    expect(statSync(file).size - before).toBeLessThan(200)
  })

  test('is compacted, and loses nothing by it', async () => {
    journal.keep(null)
    let largest = 0
    for (let step = 0; step < 40; step++) {
      change(take(30_000 + step))
      await journal.flush()
      largest = Math.max(largest, statSync(file).size)
    }
    // The changes come to 10 MB.
    expect(largest).toBeLessThan(5.5e6)
    expect((await recover())!.set).toEqual(journal.set)
  })

  test('keeps changes that come during a write', async () => {
    journal.keep(null)
    const writes = []
    for (let step = 1; step <= 30; step++) {
      change(take(step))
      writes.push(journal.flush())
      await new Promise(setImmediate)
    }
    await Promise.all(writes)
    expect((await recover())!.set).toEqual(take(30))
  })

  test('is gone after a save, even with a write under way, and starts again with the next change', async () => {
    journal.keep(null)
    void journal.flush()
    await journal.discard()
    expect(existsSync(file)).toBe(false)
    change(take(5))
    journal.keep(null)
    await journal.flush()
    expect((await recover())!.set).toEqual(take(5))
    expect(failures).toEqual([])
  })

  test('says once that it cannot write, and catches up when it can', async () => {
    journal.keep(null)
    await journal.flush()
    rmSync(dirname(file), { recursive: true })
    writeFileSync(dirname(file), 'in the way')
    for (const events of [1, 2, 3]) {
      change(take(events))
      await journal.flush()
    }
    expect(failures).toHaveLength(1)
    rmSync(dirname(file))
    await journal.flush()
    expect((await recover())!.set).toEqual(take(3))
  })

  test.each([
    ['a newer version', Buffer.from('KNOBJRNL\x04\0\0\0', 'latin1'), /newer Knobloop \(journal version 4\)/],
    ['something else', Buffer.from('hello, this is no journal'), /not a Knobloop journal/],
    ['a damaged beginning', Buffer.concat([encodeHeader(), Buffer.alloc(64, 7)]), /damaged/],
  ])('moves %s aside, whole', async (_name, bytes, cause) => {
    mkdirSync(dirname(file))
    writeFileSync(file, bytes)
    await expect(recover()).rejects.toThrow(cause)
    const [aside, ...others] = readdirSync(dirname(file))
    expect([aside, others]).toEqual([expect.stringMatching(/\.unread$/), []])
    expect(readFileSync(join(dirname(file), aside!))).toEqual(bytes)
  })
})

describe('journal format', () => {
  const states = [emptySet(), take(3), take(8), { ...take(8), tempo: 90 }, setWith([{}, longTake(10)])]
  const records = states
    .slice(1)
    .map((set, index) => encodeRecord({ path: null, patches: [diffSets(states[index]!, set)!] }))
  const bytes = Buffer.concat([encodeHeader(), ...records])
  const ends = records.map(
    (_, index) => Buffer.concat([encodeHeader(), ...records.slice(0, index + 1)]).length,
  )
  const stateBefore = (offset: number) => states[ends.filter((end) => end <= offset).length]
  const offsets = (max: number) => fc.integer({ min: ends[0]!, max })

  test('a torn tail costs only the last record, also when zeros follow it', () => {
    fc.assert(
      fc.property(offsets(bytes.length), fc.constantFrom(0, 4096), (cut, zeros) => {
        const torn = Buffer.concat([bytes.subarray(0, cut), Buffer.alloc(zeros)])
        let intact = cut
        while (intact < bytes.length && torn[intact] === bytes[intact]) intact++
        expect(decodeJournal(torn).set).toEqual(stateBefore(intact))
      }),
      { seed: 1, numRuns: 200 },
    )
  })

  test('a damaged byte ends the replay before its record', () => {
    fc.assert(
      fc.property(offsets(bytes.length - 1), fc.integer({ min: 1, max: 255 }), (offset, flip) => {
        const damaged = Buffer.from(bytes)
        damaged[offset]! ^= flip
        expect(decodeJournal(damaged).set).toEqual(stateBefore(offset))
      }),
      { seed: 2, numRuns: 200 },
    )
  })

  test.each([2, 3])('the frozen sample of version %i reads as the set of that version', (version) => {
    const { set } = decodeJournal(readFileSync(join(import.meta.dirname, `version-${version}.journal`)))
    expect(set).toEqual(openSet(sample(`version-${version}.knobloop`)))
  })

  test('the frozen sample of version 1 still reads', () => {
    const { path, set } = decodeJournal(readFileSync(join(import.meta.dirname, 'version-1.journal')))
    expect(path).toBe('/sets/Frozen.knobloop')
    expect(set).toMatchObject({ name: 'Frozen', tempo: 96, turning: { needsReturn: false, length: 'beats' } })
    expect(set.slots[0]!.launch).toBe('fromTop')
    expect(set.slots[0]!.pattern).toMatchObject(patternOf(4, notes(8, 4)))
  })
})
