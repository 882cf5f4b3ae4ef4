import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { followEdit } from '../../src/core/script/follow-edit'
import { note, play, readProjectFile } from './play'

const TUNE = `iterArr([60, 62, 64, 65, 67], 'tune')`
const PIECES = {
  nextbeat: `function f() { ${note(TUNE)}; schedule(f, nextbeat(1)) }\nf()`,
  nextrh: `function f() { ${note(TUNE)}; schedule(f, nextrh([1 / 4, 0.15, 1 / 3, 1 / 2], 'r')) }\nf()`,
  'nextrh without an id': `function f() { ${note(TUNE)}; schedule(f, nextrh([0.5, 0.25, 1])) }\nfunction init() { f() }`,
  'a plain wait': `function f() { ${note(TUNE)}; ${note(40, 0.2)}; schedule(f, 0.7) }\nf()`,
  'a note on the next beat': `function f() { ${note(TUNE, 'nextbeat(1)')}; schedule(f, nextbeat(1)) }\nf()`,
  'a scheduled start': `function f() { ${note(TUNE)}; schedule(f, nextbeat(0.5)) }\nschedule(f, nextbeat(1))`,
  'two voices': `function f(pitch, wait) { ${note('pitch')}; schedule(f, nextbeat(wait), pitch, wait) }\nf(50, 1)\nf(70, 0.75)`,
  'a bar of notes': readProjectFile('resources/examples/3-bar-of-beats.js').replace('110', '60'),
  'a bar of calls': `const hit = () => ${note(60)}\nfunction bar() { for (const beat of [0, 1.75, 3]) schedule(hit, onbeat(beat, 4)); schedule(bar, nextbeat(4)) }\nbar()`,
  'note, then sync': `clock.run(async () => { for (;;) { ${note(TUNE)}; await clock.sync(0.5) } })`,
  'sync, then note': `clock.run(async () => { for (;;) { await clock.sync(0.5); ${note(TUNE)} } })`,
  'note, then sleep': `clock.run(async () => { for (;;) { ${note(TUNE)}; await clock.sleep(nextrh([0.5, 0.3])) } })`,
  'a task begun by Play': `clock.transport.start = () => clock.run(async () => { for (;;) { ${note(TUNE)}; await clock.sync(1) } })`,
  loopevent: `loopevent('a', { degrees: [0, 1, 2], rhythm: [0.5, -0.25, 0.75] })`,
}
const sorted = (notes) => notes.toSorted((a, b) => a[0] - b[0] || a[1] - b[1])

describe('running the script again', () => {
  test.each(Object.entries(PIECES))('is not heard at all when nothing changed: %s', async (_, source) => {
    const script = await play(source)
    const undisturbed = sorted(script.notes(12))
    const moments = fc.array(fc.integer({ min: 0, max: 200 }), { minLength: 1, maxLength: 4 })
    let start = 12
    fc.assert(
      fc.property(moments, (twentieths) => {
        script.at((start += 16), 'script.stop')
        script.at(start, 'transport.stop')
        script.events.length = 0
        script.rerun(start)
        for (const moment of twentieths.toSorted((a, b) => a - b)) script.rerun(start + moment / 20)
        const notes = script
          .notes(start + 12)
          .map(([time, pitch]) => [Number((time - start).toFixed(6)), pitch])
        expect(sorted(notes)).toEqual(undisturbed)
      }),
      { seed: 7, numRuns: 8 },
    )
  })

  test('plays the new code from the next note', async () => {
    const source = (pitch) =>
      `function f() { ${note(pitch)}; ${note(pitch + 1, 'onbeat(0.5)')}; schedule(f, nextbeat(1)) }\nf()`
    const script = await play(source(60))
    script.rerun(1.3, source(70))
    expect(script.notes(2.6)).toEqual([
      [0, 60],
      [0.5, 61],
      [1, 60],
      [1.5, 71],
      [2, 70],
      [2.5, 71],
    ])
  })

  test('a shorter wait takes effect without waiting out the old one', async () => {
    const script = await play(`function f() { ${note(60)}; schedule(f, nextbeat(16)) }\nf()`)
    script.rerun(1.3, `function f() { ${note(60)}; schedule(f, nextbeat(1)) }\nf()`)
    expect(script.beats(3.5)).toEqual([0, 2, 3])
  })

  test('ends what the new script no longer has, and keeps channels', async () => {
    const script = await play(`
      chnset(7, 'x'); loopevent(1, {}); ${note(60, 5)}; var left = 1
      clock.run(async () => { for (;;) { await clock.sync(1); print('task') } })
      const p = pattern_time.new(); p.event = [1]; p.time = [1]; p.process = () => print('pattern'); p.start()
      function key() { print('key') }`)
    script.rerun(0.5, `print(chnget('x'), typeof left); ${note(72)}`)
    script.key(1, 1, true)
    expect(script.texts(9)).toEqual(['pattern', '7 undefined'])
    expect(script.notes(9)).toEqual([
      [0, 60],
      [0.5, 72],
    ])
  })

  test.each([
    ['function f( {', 2],
    ['const a = 1\nconst a = 2', 3],
    [`import fs from 'fs'`, 2],
  ])('%j does not parse, and leaves the old script playing', async (source, line) => {
    const script = await play(PIECES.nextbeat)
    script.rerun(1.5, `\n${source}`)
    script.block(1.6, source, 12)
    expect(script.errors()).toMatchObject([
      { line, text: expect.stringContaining('SyntaxError') },
      { line: line + 10 },
    ])
    expect(script.notes(3.5)).toEqual([
      [0, 60],
      [1, 62],
      [2, 64],
      [3, 65],
    ])
  })

  test('odd but valid syntax means what it did', async () => {
    const script = await play(
      `#!/usr/bin/env knobloop\r\n'use strict'\r\nlet a, b = 1;const {c} = {c: 2};class D { static e = 3 }[1].map(print)
      outer: for (let i = 0; i < 2; i++) while (true) continue outer
      if (b) for (;b < 3;) b++; else print('no')
      do b++; while (b < 5) print(await(b),await await c, D?.e, (function () { return this })())`,
    )
    expect(script.errors()).toEqual([])
    expect(script.texts()).toEqual(['1 0 [1]', '5 2 3 undefined'])
  })
})

describe('running a block', () => {
  const melody = (pitch) => `function melody() { ${note(pitch)}; schedule(melody, nextbeat(1)) }`

  test('redefines a function, a const and a let in place', async () => {
    const script = await play(`const ROOT = 60\nlet step = 0\n${melody('ROOT + step')}\nmelody()`)
    script.block(0.5, 'const ROOT = 40')
    script.block(1.5, 'let step = 2', 2)
    script.block(2.5, melody('ROOT - step'), 3)
    expect(script.notes(3.5)).toEqual([
      [0, 60],
      [1, 40],
      [2, 42],
      [3, 38],
    ])
  })

  test('that starts its function again does not double it, or touch the others', async () => {
    const script = await play(
      `${melody(60)}\nmelody()\n\n${PIECES['sync, then note'].replace(TUNE, 30).replace('0.5', '2')}`,
    )
    script.block(0.4, `${melody(70)}\nmelody()`)
    script.block(1.4, 'melody()', 2)
    expect(sorted(script.notes(3.5))).toEqual([
      [0, 60],
      [1, 70],
      [2, 30],
      [2, 70],
      [3, 70],
    ])
  })

  test('replaces the task that its lines began, after they have moved too', async () => {
    const task = (pitch) => `clock.run(async () => {\n  for (;;) { ${note(pitch)}; await clock.sync(1) }\n})`
    const script = await play(`${task(40)}\n\n${task(60)}`)
    script.at(0.2, { type: 'script.edit', source: `\n\n\n\n${task(40)}\n\n${task(60)}` })
    script.block(0.5, task(41), 5)
    expect(sorted(script.notes(1.5))).toEqual([
      [0, 40],
      [0, 60],
      [1, 41],
      [1, 60],
    ])
  })

  test('reports errors on the lines of the editor', async () => {
    const script = await play('// empty')
    script.block(0, `schedule(() => {\n  missing()\n}, 1)`, 20)
    expect(script.errors(2)).toMatchObject([{ line: 21 }])
  })

  test('starts the transport, and works with no script running', async () => {
    const script = await play(`print('whole')`)
    script.at(1, 'script.stop')
    script.at(1, 'transport.stop')
    script.block(2, note(60, 'nextbeat(1)'))
    expect(script.notes(9)).toEqual([[3, 60]])
    expect(script.texts()).toEqual(['whole'])
  })

  test('lines follow an edit', () => {
    expect([1, 2, 3].map(followEdit('a\nb\nc', 'a\nnew\nb\nc'))).toEqual([1, 3, 4])
    expect([1, 2, 3, 4].map(followEdit('a\nb\nc\nd', 'a\nx\nd'))).toEqual([1, 2, 2, 3])
  })
})
