import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { namedTuning } from '../../src/core/model/sound/tuning'
import { round } from '../support/engine'
import { note, play, readProjectFile } from './play'

const reference = JSON.parse(readProjectFile('tests/reference/rhythm.json'))

/** The value of an expression at a beat. */
async function valueAt(beat, expression, tempo = 60) {
  const script = await play(`schedule(() => print(JSON.stringify(${expression})), tempodur(${beat}))`, {
    tempo,
  })
  return JSON.parse(script.texts(1000)[0])
}
const several = (count, expression) => `Array.from({ length: ${count} }, () => ${expression})`

describe('what cslc and Csound returned', () => {
  test.each(reference.iterArr)(
    'iterArr by $direction in [$start, $end)',
    async ({ array, direction, start, end, yields }) => {
      const call = `iterArr([${array}], 'a', ${direction}, ${start}, ${end})`
      expect(await valueAt(0, several(yields.length, call))).toEqual(yields)
    },
  )

  test.each(reference.onbeat)(
    'onbeat($beat, $barLength) at $now',
    async ({ tempo, now, beat, barLength, seconds }) => {
      expect(await valueAt(now, `onbeat(${beat}, ${barLength})`, tempo)).toBeCloseTo(seconds, 10)
    },
  )

  test.each(reference.nextbeat)('nextbeat($beats) at $now', async ({ tempo, now, beats, seconds }) => {
    expect(await valueAt(now, `nextbeat(${beats})`, tempo)).toBeCloseTo(seconds, 10)
  })

  test.each(reference.curve)(
    'a slide with curve $curve',
    async ({ start, destination, curve, at, values }) => {
      const script = await play(`
      linslide('x', 4, ${destination}, 0, ${curve}, 0, ${start})
      for (const progress of [${at}, 1]) schedule(() => print(chnget('x')), 4 * progress)`)
      const read = script.texts(5).map(Number)
      values.forEach((value, index) => expect(read[index]).toBeCloseTo(value, 3))
      expect(read.at(-1)).toBe(destination)
    },
  )
})

describe('waits on the grid', () => {
  test.each([
    [0.3, '', 0.7],
    [0.3, '3.5', 3.2],
    [0.3, '0.75', 0.7],
    [0.4, '1 / 3', 0.266667],
    [0.3, '0', 0],
    [0.3, 'Math.PI', 3.141593],
  ])('at %d, nextbeat(%s) is %d', async (beat, n, wait) => {
    expect(round(await valueAt(beat, `nextbeat(${n})`))).toBe(wait)
  })

  test.each([`, 'id'`, ''])('nextrh(rhythm%s) finds the grid, then takes the values whole', async (id) => {
    const script = await play(`
      clock.run(async () => {
        await clock.sleep(0.1)
        for (;;) { await clock.sleep(nextrh([0.25, 0.5, 0.75, 0.5]${id})); ${note(60)} }
      })`)
    expect(script.beats(2.3)).toEqual([0.25, 0.75, 1.5, 2, 2.25])
  })

  test('each function has a nextrh position of its own, from its first direct call on', async () => {
    const script = await play(`
      function low() { ${note(40)}; schedule(low, nextrh([1, 0.5])) }
      function high() { ${note(80)}; schedule(high, nextrh([0.75, 0.25, 1], undefined, -1)) }
      function init() { low(); high() }`)
    const timesOf = (wanted) => script.notes(3.1).flatMap(([time, pitch]) => (pitch === wanted ? [time] : []))
    expect(timesOf(40)).toEqual([0, 1, 1.5, 2.5, 3])
    expect(timesOf(80)).toEqual([0, 0.75, 1.75, 2, 2.75])
  })

  test('iterArr begins at start, takes tenths exactly, and survives a changed array', async () => {
    expect(await valueAt(0, several(4, `iterArr(['a', 'b', 'c', 'd'], 1, 1, 1, 3)`))).toEqual([
      'b',
      'c',
      'b',
      'c',
    ])
    expect((await valueAt(0, several(11, `iterArr([0, 1], 1, 0.1)`))).join('')).toBe('00000000001')
    expect(await valueAt(0, `[[1, 2, 3], [4, 5, 6], [7, 8]].map((array) => iterArr(array, 1))`)).toEqual([
      1, 5, 7,
    ])
  })

  test('a scheduled event stays on its beat through any changes of tempo', async () => {
    const script = await play('// empty')
    const change = fc.record({
      after: fc.double({ min: 0, max: 1, noNaN: true }),
      bpm: fc.integer({ min: 30, max: 999 }),
    })
    fc.assert(
      fc.property(fc.array(change, { maxLength: 12 }), (changes) => {
        let time = script.engine.clock.now
        script.at(time, 'transport.stop')
        script.events.length = 0
        script.rerun(time, `function f() { ${note(60, 'onbeat(0.5)')}; schedule(f, nextbeat(1)) }\nf()`)
        for (const { after, bpm } of changes) script.at((time += after), { type: 'transport.tempo', bpm })
        const beats = script.before(time + 4, 'note').map(({ beat }) => beat)
        expect(beats.length).toBeGreaterThan(1)
        expect(beats).toEqual(beats.map((_, index) => index + 0.5))
      }),
      { seed: 3, numRuns: 25 },
    )
  })
})

describe('slides and channels', () => {
  const sampled = (source, beats) =>
    play(`${source}\nfor (const beat of [${beats}]) schedule(() => print(chnget('x')), beat)`)

  test('a slide waits for the next beat, and may return to where it began', async () => {
    const script = await sampled(`chnset(10, 'x'); linslide('x', 2, 20, 1, 0, 1)`, [0.5, 2, 2.5, 3.5])
    expect(script.texts(9)).toEqual(['10', '15', '17.5', '10'])
  })

  test.each([
    ['chnset', `chnset(1, 'x')`, '1'],
    ['a new slide', `linslide('x', 1, 0, 8)`, '25'],
  ])('%s ends a slide at once', async (_, call, value) => {
    const script = await sampled(`linslide('x', 4, 100, 0)\nschedule(() => ${call}, 1)`, [2, 5])
    expect(script.texts(6)).toEqual([value, value])
  })

  test('a hand ends a slide', async () => {
    const script = await sampled(`linslide('x', 4, 100, 0)`, [5])
    script.at(1, { type: 'hand.control', target: { kind: 'channel', name: 'x' }, value: 3 })
    expect(script.texts(6)).toEqual(['3'])
  })

  test('patchsig sets the sends', async () => {
    const script = await play(
      `patchsig('pad', 'reverb', 0.4); patchsig('pad', 'delay'); patchsig('pad', 'outs', 0)`,
    )
    expect(['reverb', 'delay', 'dry'].map((bus) => script.engine.channelValue(`pad.${bus}`))).toEqual([
      40, 100, 0,
    ])
  })
})

describe('loopevent', () => {
  test('loops degrees over a rhythm with rests', async () => {
    const script = await play(
      `loopevent('a', { instrument: 'pad', degrees: [0, -1, 7], rhythm: [1, -0.5, 0.5], duration: 2, amplitude: [1, 0.25] })`,
      { tempo: 120 },
    )
    expect(script.notes(2.1)).toEqual([
      [0, 60],
      [0.75, 59],
      [1, 72],
      [1.75, 60],
      [2, 59],
    ])
    expect(script.before(1, 'note')).toMatchObject([
      { instrument: 'pad', duration: 1, amplitude: 1 },
      { amplitude: 0.25 },
    ])
  })

  test('the same id replaces it in time, even on a beat, and the id alone ends it', async () => {
    const script = await play(`loopevent(1, { notes: [40], rhythm: [1] })`)
    script.block(1, `loopevent(1, { notes: [50, 51, 52], rhythm: [1], direction: -1 })`)
    script.block(2.3, `loopevent(1, { notes: [60], rhythm: [0.5] })`)
    script.block(3.2, `loopevent(1)`)
    expect(script.notes(9)).toEqual([
      [0, 40],
      [1, 40],
      [2, 51],
      [2.5, 60],
      [3, 60],
    ])
  })

  test('chance leaves out notes, the same ones each time', async () => {
    const beats = async () => (await play(`loopevent(1, { chance: 0.25 })`)).beats(400)
    const first = await beats()
    expect(first.length).toBeGreaterThan(70)
    expect(first.length).toBeLessThan(130)
    expect(await beats()).toEqual(first)
  })
})

describe('scales and helpers', () => {
  const MIDDLE_C = 261.6255653
  test.each([
    ['', [-1, 0, 2, 7], [2 ** (-1 / 12), 1, 2 ** (4 / 12), 2]],
    [`scale('minor', 48)`, [0, 2], [0.5, 2 ** (3 / 12) / 2]],
    [`scale([1, 5 / 4, 3 / 2])`, [-1, 1, 3], [0.75, 1.25, 2]],
    [`scale([5 / 3, 3])`, [1, 2, 3], [5 / 3, 3, 5]],
    [`scale('! a.scl\\nTwo\\n 2\\n 3/2\\n 1200.0\\n')`, [1, 3], [1.5, 3]],
    [`scale('set')`, [1], [2 ** (1 / 19)]],
  ])('cpstuni after %s', async (source, degrees, ratios) => {
    const script = await play(`${source}\nfor (const degree of [${degrees}]) print(cpstuni(degree))`, {
      tuning: namedTuning('19edo'),
    })
    expect(script.texts().map((text) => round(text / MIDDLE_C))).toEqual(ratios.map((ratio) => round(ratio)))
  })

  test('euclidean, wrap and print', async () => {
    const script = await play(`
      print(euclidean(3, 8), euclidean(0, 2), euclidean(5, 3))
      print(wrap(513, 60, 510), wrap(-1, 0, 4), wrap(4, 0, 4), wrap(2, 1, 1))
      const ring = { n: NaN }; ring.self = ring
      console.log('é🎹', ring, undefined, null, new Set([1]))`)
    expect(script.texts()).toEqual([
      '[1,0,0,1,0,0,1,0] [0,0] [1,1,1]',
      '63 3 0 1',
      'é🎹 {"n":NaN,"self":…} undefined null [1]',
    ])
  })

  test('randomness comes from the set’s seed, and Date from the engine’s clock', async () => {
    const source = `schedule(() => print(Math.random(), random(5, 6), Date.now(), +new Date()), 2)`
    const [a, b, other] = await Promise.all(
      [1, 1, 2].map(async (seed) => (await play(source, { seed })).texts(3)[0]),
    )
    expect(a).toMatch(/^0\.\d+ 5\.\d+ 2000 2000$/)
    expect(b).toBe(a)
    expect(other).not.toBe(a)
  })

  test('a script may use the API’s names, and the language’s, for its own', async () => {
    const script = await play(`
      const scale = [0, 2], now = 5, Promise = null, JSON = 1
      let random = () => 7
      function wrap(x) { return [x] }
      class slot {}
      clock.run(async () => { await null; await clock.sleep(1); print(scale, now, random(), wrap(1), slot.name, clock.get_beats()) })`)
    expect(script.texts(2)).toEqual(['[0,2] 5 7 [1] slot 1'])
  })
})
