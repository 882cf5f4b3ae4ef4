import { readdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import { round } from '../support/engine'
import { play, readProjectFile } from './play'

const FILES = readdirSync('resources/examples').sort()

const example = (number, fields) => play(readProjectFile(`resources/examples/${FILES[number - 1]}`), fields)
const cutoffs = (script, end) =>
  script.before(end, 'value').filter(({ channel }) => channel === 'bass.cutoff')

test.each(FILES)('%s begins with its title, and plays for a minute without an error', async (file) => {
  const source = readProjectFile(`resources/examples/${file}`)
  expect(source.split('\n')[0].toLowerCase()).toBe(`// ${file.slice(2, -3).replaceAll('-', ' ')}`)
  const script = await play(source)
  expect(script.errors(60)).toEqual([])
  expect(script.notes(60).length).toBeGreaterThan(50)
})

test('1: a tune on an uneven rhythm', async () => {
  const script = await example(1)
  const beats = [0, 0.25, 0.4, 0.4 + 1 / 3, 0.9 + 1 / 3, 1.15 + 1 / 3]
  expect(script.notes(1)).toEqual(
    [60, 67, 64, 72, 69, 67].map((pitch, index) => [round((beats[index] * 60) / 90), pitch]),
  )
})

test('2: every note is exactly on a beat, once, while the tempo climbs and wraps', async () => {
  const script = await example(2)
  const beats = script.before(120, 'note').map(({ beat }) => beat)
  expect(beats.length).toBeGreaterThan(300)
  expect(beats).toEqual(beats.map((_, index) => index))
  expect(
    script
      .notes(120)
      .slice(0, 9)
      .map(([, pitch]) => pitch),
  ).toEqual([60, 60, 60, 60, 62, 62, 62, 62, 67])
  const tempos = script.events.flatMap(({ bpm }) => bpm ?? [])
  expect(tempos).toEqual(tempos.map((_, index) => 60 + ((3 * (index + 1)) % 450)))
})

test('3: a bar repeats', async () => {
  const bar = [0, 1.75, 2, 2.5, 3]
  expect((await example(3)).beats((12 * 60) / 110)).toEqual(
    [0, 4, 8].flatMap((start) => bar.map((beat) => start + beat)),
  )
})

test('4: a bass line, whose cutoff slides to a new value each bar', async () => {
  const script = await example(4)
  const bar = (4 * 60) / 112
  expect(script.beats(bar)).toEqual([0, 0.5, 0.75, 1.5, 2, 2.25, 2.75, 3, 3.5])
  expect(script.before(bar, 'note')[0]).toMatchObject({ instrument: 'bass', frequency: 55 })
  const moves = cutoffs(script, 8 * bar)
  const ends = [1, 2, 3, 4, 5, 6, 7].map((n) => moves.findLast(({ beat }) => beat <= 4 * n + 0.5).value)
  expect(new Set(ends).size).toBe(7)
  expect(moves.length).toBeGreaterThan(500)
  expect(moves.filter(({ value }) => value < 150 || value > 4000)).toEqual([])
})

test('5: the transport starts and cancels a task with an argument', async () => {
  const script = await example(5)
  script.at(1.2, 'transport.stop')
  script.at(5, 'transport.play')
  expect(script.notes(5.7)).toEqual([
    [0, 57],
    [0.5, 60],
    [1, 64],
    [5, 57],
    [5.5, 60],
  ])
  expect(script.texts()).toEqual(['playing', 'stopped', 'playing'])
})

test('6: three keys record, overdub, save, load and erase an encoder', async () => {
  const positions = (script, from, to) =>
    cutoffs(script, to).flatMap(({ time, value }) =>
      time >= from ? [[round(time), round(20 * Math.log2(value / 150))]] : [],
    )
  const tap = (script, time, number) => [true, false].forEach((pressed) => script.key(time, number, pressed))
  const script = await example(6)
  tap(script, 1, 1)
  script.turn(2, 1, 10)
  script.turn(2.5, 1, 10)
  tap(script, 3, 1)
  script.key(4.1, 3, true)
  script.turn(4.75, 1, 5)
  script.key(4.9, 3, false)
  tap(script, 5.9, 1)
  expect(positions(script, 5, 9)).toEqual([
    [5, 50],
    [5.5, 60],
    [5.75, 65],
  ])

  const reopened = await example(6, { storage: script.engine.set.storage })
  tap(reopened, 1, 1)
  tap(reopened, 2.2, 2)
  expect(positions(reopened, 1, 9)).toEqual([
    [1, 50],
    [1.5, 60],
    [1.75, 65],
    [2, 50],
  ])
  expect(reopened.engine.set.storage.encoder.count).toBe(0)
})
