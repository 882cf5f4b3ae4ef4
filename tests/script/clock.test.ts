import { describe, expect, test } from 'vitest'
import { note, play } from './play'

const loop = (body) => `clock.run(async () => { for (;;) { ${body} } })`

describe('clock.run and cancel', () => {
  test('runs at once, with its arguments, up to the first wait', async () => {
    const script = await play(`
      const id = clock.run(async (a, b) => { print(a, b); await clock.sleep(1); print('later') }, 'x', [1])
      print(typeof id)`)
    expect(script.prints(2)).toEqual([
      [0, 'x [1]'],
      [0, 'number'],
      [1, 'later'],
    ])
  })

  test.each([
    ['a plain wait', `await clock.sleep(2)`],
    [
      'a nested function',
      `await (async () => { await clock.sleep(0.5); await clock.sync(2); print('inner') })()`,
    ],
    [
      'Promise.all',
      `await Promise.all([clock.sleep(0.5), (async () => { await clock.sync(2); print('inner') })()])`,
    ],
    ['a wait that follows another promise', `await null; await clock.sleep(2)`],
    ['a promise that another task settles', `await shared; await clock.sleep(0.1)`],
    ['try and finally', `try { await clock.sleep(2) } finally { print('finally') }`],
    ['then', `clock.sleep(2).then(() => print('then')); await clock.sleep(3)`],
  ])('a task cancelled in %s never resumes', async (_, wait) => {
    const script = await play(`
      let settle
      const shared = new Promise((resolve) => (settle = resolve))
      const id = clock.run(async () => { ${wait}; print('resumed') })
      clock.run(async () => { await clock.sleep(1); clock.cancel(id); await clock.sleep(1); settle(); print('done') })`)
    expect(script.texts(9)).toEqual(['done'])
    expect(script.errors()).toEqual([])
  })

  test('a task that another wakes stays its own task', async () => {
    const script = await play(`
      let settle
      clock.run(async () => { await new Promise((resolve) => (settle = resolve)); await clock.sleep(2); print('mine') })
      const waker = clock.run(async () => { await clock.sleep(1); settle(); await clock.sleep(9) })
      schedule(() => clock.cancel(waker), 2)`)
    expect(script.prints(20)).toEqual([[3, 'mine']])
  })

  test('a task may cancel itself, and odd ids are harmless', async () => {
    const script = await play(`
      const id = clock.run(async () => { await clock.sleep(1); clock.cancel(id); print('on'); await clock.sleep(1); print('never') })
      const done = clock.run(() => {})
      for (const other of [done, 999, -1, undefined, null, 'x']) clock.cancel(other)`)
    expect(script.texts(5)).toEqual(['on'])
    expect(script.errors()).toEqual([])
  })

  test('tasks due together run in the order in which they began to wait', async () => {
    const script = await play(`
      clock.run(async () => { await clock.sleep(0.7); await clock.sync(1); print('d') })
      clock.run(async () => { await clock.sync(1); print('a') })
      clock.run(async () => { await clock.sleep(1); print('b') })
      schedule(() => print('c'), 1)`)
    expect(script.texts(2)).toEqual(['a', 'b', 'c', 'd'])
  })
})

describe('waits', () => {
  test('sleep ignores the tempo, and sync follows it', async () => {
    const script = await play(`
      clock.run(async () => { await clock.sleep(4); print('sleep') })
      clock.run(async () => { await clock.sync(4); print('sync', clock.get_beats(), clock.get_beat_sec()) })`)
    script.at(1, { type: 'transport.tempo', bpm: 120 })
    expect(script.prints(9)).toEqual([
      [2.5, 'sync 4 0.5'],
      [4, 'sleep'],
    ])
  })

  test.each([
    ['1', [1, 2, 3]],
    ['1, 0.25', [0.25, 1.25, 2.25, 3.25]],
    ['2, -0.5', [1.5]],
    ['1, 2.5', [0.5, 1.5, 2.5]],
    ['4 / 3', [1.333333, 2.666667]],
  ])('sync(%s) resumes strictly after now', async (args, beats) => {
    expect((await play(loop(`await clock.sync(${args}); ${note(60)}`))).beats(3.4)).toEqual(beats)
  })

  test('nothing drifts, even on a clock that has run for a month', async () => {
    const start = 30 * 86_400
    const script = await play('', { tempo: 97 })
    await script.engine.prepareScripts()
    script.at(0, 'transport.stop')
    script.rerun(
      start,
      `
      clock.run(async () => { for (let i = 0; i < 10000; i++) await clock.sleep(0.1); print('slept') })
      let left = 9000
      function third() { if (left-- > 0) schedule(third, tempodur(1 / 3)); else print(now()) }
      third()`,
    )
    const [slept, scheduled] = script.before(start + 2000, 'print')
    expect(Math.abs(slept.time - start - 1000)).toBeLessThan(1e-9)
    expect(scheduled.text).toBe('3000')
  })

  test('the top level may wait, and init follows it', async () => {
    const script = await play(`function init() { print('init') }\nawait clock.sync(2)\nprint('top')`)
    expect(script.prints(3)).toEqual([
      [2, 'top'],
      [2, 'init'],
    ])
  })
})

describe('tempo', () => {
  test('params clamps to 1–300 and temposet to 1–999; other names are channels', async () => {
    const script = await play(`
      for (const bpm of [500, 0]) { params.set('clock_tempo', bpm); print(params.get('clock_tempo')) }
      for (const bpm of [5000, -3, 500]) { temposet(bpm); print(tempoget(), clock.get_tempo()) }
      params.set('mine', 7); print(chnget('mine'), params.get('mine'), params.get('unset'))`)
    expect(script.texts()).toEqual(['300', '1', '999 999', '1 1', '500 500', '7 7 0'])
  })

  test('the handler hears every source, and the position does not jump', async () => {
    const script = await play(`
      clock.tempo_change_handler = (bpm) => print(bpm, now())
      schedule(() => temposet(120), 1)`)
    script.at(2, { type: 'transport.tempo', bpm: 80 })
    expect(script.texts()).toEqual(['120 1', '80 3'])
  })
})

describe('errors', () => {
  test.each([
    [
      'a task',
      `clock.run(async () => {\n await clock.sleep(1)\n missing()\n})`,
      4,
      /'missing' is not defined/,
    ],
    [
      'a nested function',
      `async function inner() {\n await clock.sync(1)\n null.x\n}\nclock.run(async () => { await inner() })`,
      4,
      /TypeError/,
    ],
    ['a scheduled function', `schedule(() => {\n throw new Error('no')\n}, 1)`, 3, /^no$/],
    [
      'a promise that nobody awaits',
      `async function f() {\n await clock.sleep(1)\n throw new RangeError('far')\n}\nf()`,
      4,
      /RangeError: far/,
    ],
    ['a rejection', `\nPromise.reject(new Error('refused'))`, 3, /refused/],
    ['init', `function init() {\n\n nextbeat(-1)\n}`, 4, /nextbeat: n/],
    ['the top level', `\n\nthrow 'a string'`, 4, /a string/],
  ])('one in %s ends that alone, with its line', async (_, source, line, text) => {
    const script = await play(`${loop(`await clock.sync(1); ${note(60)}`)}\n${source}`)
    expect(script.errors(3.5)).toEqual([{ line, text: expect.stringMatching(text) }])
    expect(script.beats(3.5)).toEqual([1, 2, 3])
  })

  test('one that the script catches is not reported', async () => {
    const script = await play(`
      const fail = async () => { await clock.sleep(1); throw new Error('caught') }
      clock.run(async () => { try { await fail() } catch (error) { print(error.message) } })
      fail().catch(() => print('too'))`)
    expect(script.texts(2).sort()).toEqual(['caught', 'too'])
    expect(script.errors()).toEqual([])
  })

  test.each([
    [`clock.sleep(-1)`, 'clock.sleep: seconds'],
    [`clock.sleep('1')`, `clock.sleep: seconds must be a number, not '1'`],
    [`clock.sync(0)`, 'clock.sync: beats must be above 0'],
    [`clock.sync(1, NaN)`, 'clock.sync: offset must be a number, not NaN'],
    [`clock.run(3)`, 'clock.run: fn'],
    [`temposet()`, 'temposet: bpm must be a number, not undefined'],
    [`tempodur(() => 1)`, 'tempodur: beats must be a number, not a function'],
    [`onbeat(0, 0)`, 'onbeat: barLength'],
    [`nextrh([])`, 'nextrh: rhythm must be an array of numbers, not an empty array'],
    [`nextrh([1, -1])`, 'nextrh: rhythm[1]'],
    [`nextrh([1, Infinity])`, 'nextrh: rhythm[1] must be a number, not Infinity'],
    [`iterArr([], 'a')`, 'iterArr: array'],
    [`iterArr([1], 'a', 'up')`, 'iterArr: direction'],
    [`iterArr([1, 2], 'a', 1, 2)`, 'iterArr: start'],
    [`linslide('a', -1, 0)`, 'linslide: beats'],
    [`linslide('a', 1, NaN)`, 'linslide: destination'],
    [`chnset('a', 1)`, 'chnset: value'],
    [`schedule('keys', -1)`, 'schedule: seconds'],
    [`schedule(() => {}, NaN)`, 'schedule: seconds'],
    [
      `schedule('flute', 0)`,
      `schedule: instrument must be one of 'keys', 'bass', 'pad', 'drums', not 'flute'`,
    ],
    [`schedule('keys', 0, 1, 1, NaN)`, 'schedule: frequency'],
    [`loopevent(1, { degrees: [] })`, 'loopevent: degrees'],
    [`loopevent(1, { rhythm: [1, 0] })`, 'loopevent: rhythm[1]'],
    [`loopevent(1, { degree: [1] })`, `not 'degree'`],
    [`scale('sad')`, 'scale: scale must be a mode (major'],
    [`cpstuni('C')`, 'cpstuni: degree'],
    [`patchsig('keys', 'moon')`, 'patchsig: destination'],
    [`midi.send([0x90, 60])`, 'midi.send: bytes must be one whole MIDI message'],
    [`midi.note(200)`, 'midi.note: note'],
    [`midi.cc(1, 1, 17)`, 'midi.cc: channel'],
    [`euclidean(3, 0)`, 'euclidean: steps'],
    [`random(1, 'x')`, 'random: high'],
    [`wrap(NaN, 0, 1)`, 'wrap: x'],
    [`slot(17)`, 'slot: n must be from 1 to 16'],
    [`pattern_time.new().set_time_factor(0)`, 'set_time_factor: factor must be above 0'],
    [`const loop = {}; loop.self = loop; tab.save(loop, 'a')`, 'tab.save: data'],
  ])('%s names the function and the argument', async (source, text) => {
    expect((await play(`\n${source}`)).errors()).toEqual([{ line: 2, text: expect.stringContaining(text) }])
  })
})
