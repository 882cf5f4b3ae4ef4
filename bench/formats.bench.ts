// Reading and writing each format at two sizes, and how soon and in how much memory oversized files are refused.
import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { writeNorns } from '../src/core/formats/norns/write'
import { readDocument } from '../src/core/formats/open'
import { asPlayableSet } from '../src/core/formats/playable'
import { writeSet } from '../src/core/formats/native/set-file'
import { writeMidiFile } from '../src/core/engine/export/midi-file'
import { emptyControlLane } from '../src/core/model/pattern/curves'
import { emptyNoteLane } from '../src/core/model/pattern/notes'
import type { Lane } from '../src/core/model/pattern/pattern'
import { LIMITS } from '../src/core/util/limits'

const MOST_GROWTH = 2
const HEAP_CAP_MB = 512
const HOSTILE_BYTES = 200 * 1024 * 1024
const folder = mkdtempSync(join(tmpdir(), 'knobloop-bench-'))

const column = (count: number, value: (index: number) => number) =>
  new Float64Array(count).map((_, index) => value(index))
const bytesOf = (chunks: Iterable<string | Uint8Array>) =>
  Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk)))

function documentOf(lane: Lane) {
  const pattern = { unit: 'seconds' as const, length: lane.times.length / 97, window: null, lanes: [lane] }
  return { kind: 'pattern' as const, pattern, name: 'Bench', speed: 1, notes: [] }
}

function sweep(count: number) {
  const lane = emptyControlLane({ kind: 'cc', midiChannel: 1, number: 74 }, null)
  return documentOf({
    ...lane,
    times: column(count, (index) => index / 97),
    values: column(count, (index) => index % 128),
  })
}

/** In processor time, which other programs disturb less than they do the clock. */
async function timed<Result>(work: () => Result | Promise<Result>): Promise<[Result, number]> {
  const before = process.cpuUsage()
  const result = await work()
  const { user, system } = process.cpuUsage(before)
  return [result, (user + system) / 1000]
}

function report(line: string, met: boolean) {
  console.log(`${line}${met ? '' : '  MISSED'}`)
  if (!met) process.exitCode = 1
}

const writers = {
  set: async (count: number) => bytesOf(writeSet(asPlayableSet(sweep(count)))),
  MIDI: async (count: number) =>
    bytesOf((await writeMidiFile(asPlayableSet(sweep(count)), { kind: 'set' })).chunks),
  norns: async (count: number) => bytesOf(writeNorns(sweep(count / 4))),
}

console.log('Milliseconds for 100,000 and 1 million events (a norns event with three numbers counts as four)')
for (const [name, write] of Object.entries(writers)) {
  const [writing, reading]: number[][] = [[], []]
  readDocument(await write(20_000), 'warm-up')
  for (const count of [100_000, 1_000_000]) {
    const [bytes, milliseconds] = await timed(() => write(count))
    writing.push(milliseconds)
    reading.push((await timed(() => readDocument(bytes, name)))[1])
  }
  for (const [verb, [small, large]] of Object.entries({ write: writing, read: reading })) {
    const growth = large / small / 10
    report(
      `  ${verb} ${name}: ${small.toFixed(0)}, ${large.toFixed(0)}; ${growth.toFixed(2)}× for each event`,
      growth <= MOST_GROWTH,
    )
  }
}

/** Opens a file in the built command, as a whole process with a capped heap. */
function openCapped(label: string, content: Uint8Array, expected: RegExp, size = content.length) {
  const path = join(folder, 'file')
  writeFileSync(path, content)
  truncateSync(path, size)
  const peak = `data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))`
  const start = performance.now()
  const { stderr } = spawnSync(
    // A direct child would inherit this process's peak memory.
    'sh',
    [
      '-c',
      '"$@"; true',
      'sh',
      process.execPath,
      `--max-old-space-size=${HEAP_CAP_MB}`,
      '--import',
      peak,
      'out/main/cli.js',
      'events',
      path,
      '--seconds',
      '0.001',
    ],
    { encoding: 'utf8' },
  )
  const seconds = ((performance.now() - start) / 1000).toFixed(1)
  const megabytes = (Number(/peak (\d+)/.exec(stderr)?.[1]) / 1024).toFixed(0)
  report(
    `  ${label} (${(size / 2 ** 20).toFixed(0)} MB): ${seconds} s, ${megabytes} MB resident`,
    expected.test(stderr),
  )
}

const flood = (head: string, unit: string) =>
  Buffer.concat([Buffer.from(head, 'latin1'), Buffer.alloc(HOSTILE_BYTES, unit, 'latin1')])
const SET_HEAD = '{"format":"knobloop-set","version":1,"storage":{"a":['
const MIDI_HEAD = 'MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\x0c\x80\0\x04\0\x90\x3c\x40'

console.log(`Whole processes, with the heap capped at ${HEAP_CAP_MB} MB`)
try {
  const fractions = column(LIMITS.events, (index) => index / 97)
  const jitter = column(LIMITS.events, (index) => 60 + Math.sin(index))
  const notes = {
    ...emptyNoteLane(1, 'keys'),
    times: fractions,
    durations: jitter,
    pitches: jitter,
    velocities: jitter,
    releases: new Float64Array(LIMITS.events),
  }
  openCapped(
    'open the largest set, 5 million notes',
    bytesOf(writeSet(asPlayableSet(documentOf(notes)))),
    /^peak/,
  )
  openCapped('refuse a file past the limit', Buffer.from(SET_HEAD), /256 MB/, 2 ** 32)
  for (const unit of ['[],', '0,', '[']) openCapped(`refuse a set of ${unit}`, flood(SET_HEAD, unit), /limit/)
  for (const unit of ['{},', '{1,1,1,1,1,1,1,1},'])
    openCapped(`refuse a norns file of ${unit}`, flood('return {', unit), /limit/)
  openCapped('refuse a MIDI file of notes', flood(MIDI_HEAD, '\0\x3c\x40'), /limit/)
  openCapped('refuse a take of clock ticks', flood('', '{"time":0,"bytes":[248]}\n'), /limit/)
} finally {
  rmSync(folder, { recursive: true })
}
