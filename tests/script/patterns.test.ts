import { describe, expect, test } from 'vitest'
import { readDocument } from '../../src/core/formats/open'
import { loadPattern } from '../support/engine'
import { note, play, readProjectFile } from './play'

const { cases } = JSON.parse(readProjectFile('tests/reference/pattern-time.json'))

describe.each(['pattern_time.new()', 'slot(3)'])('what norns did, with %s', (make) => {
  test.each(cases)('$name', async ({ calls, until, processed, end }) => {
    const script = await play(`
      const p = ${make}
      p.process = (event) => print(event.value)
      clock.run(async () => {
        for (const [time, method, argument] of ${JSON.stringify(calls)}) {
          if (time > now()) await clock.sleep(time - now())
          p[method](method === 'watch' ? { value: argument } : argument)
        }
        await clock.sleep(${until} - now())
        const { rec, play, overdub, count, time_factor, time } = p
        print({ rec, play, overdub, count, time_factor, time })
      })`)
    const prints = script.prints(until + 1e-6).map(([time, text]) => [time, JSON.parse(text)])
    expect(script.errors()).toEqual([])
    expect(prints).toEqual([...processed, [until, end]])
  })
})

describe('pattern_time', () => {
  const NEW = `const p = pattern_time.new(); p.process = print\n`
  const fields = [`p.event = ['a', { b: [1] }]`, 'p.time = [0.25, 0.5]', 'p.count = 2', 'p.time_factor = 2']
  const orders = (list) =>
    list.length === 0
      ? [[]]
      : list.flatMap((first) =>
          orders(list.filter((other) => other !== first)).map((rest) => [first, ...rest]),
        )

  const OLDER = 'p.event = [1, 2, 3]; p.time = [1, 1, 1]; p.count = 3'
  const RECORDED = 'p.rec_start(); p.watch(1); await clock.sleep(0.25); p.rec_stop()'
  const pasts = [
    '',
    OLDER,
    `${OLDER}; p.start(); p.stop()`,
    `${OLDER}; p.start(); p.stop(); p.clear()`,
    `${OLDER}; p.start(); p.set_overdub(1); p.watch(4); p.stop()`,
    `${OLDER}; p.rec_start(); p.rec_stop()`,
    RECORDED,
    `${RECORDED}; p.start(); tab.save(p, 'old'); p.stop(); p.clear()`,
  ]

  describe.each(['pattern_time.new()', 'slot(1)'])('assigning the fields of %s in any order', (make) => {
    test.each(pasts)('loads it, after "%s"', async (past) => {
      const script = await play(`
        const p = ${make}
        for (const load of [${orders(fields).map((order) => `() => { ${order.join('; ')} }`)}]) {
          p.process = undefined; p.clear(); ${past}
          await clock.sync(1)
          p.process = print; load(); p.start()
          await clock.sleep(1.6)
        }`)
      expect(script.errors(100)).toEqual([])
      const prints = script.prints(100).slice(0, 24 * 3)
      expect(prints.map(([time, text], index) => [time - prints[index - (index % 3)][0], text])).toEqual(
        orders(fields).flatMap(() => [
          [0, 'a'],
          [0.5, '{"b":[1]}'],
          [1.5, 'a'],
        ]),
      )
    })
  })

  test('clear empties arrays that were filled in place', async () => {
    const script = await play(`${NEW}p.event.push(1); p.time.push(1); p.clear(); print(p); p.start()`)
    expect(script.texts(2)).toEqual(['{"event":[],"time":[],"count":0,"time_factor":1}'])
  })

  test('its arrays can be filled in place, as on norns', async () => {
    const script = await play(
      `${NEW}for (let i = 0; i < 2; i++) { p.event[i] = i; p.time[i] = 1 }\np.count = 2; p.start()`,
    )
    expect(script.prints(2.5)).toEqual([
      [0, '0'],
      [1, '1'],
      [2, '0'],
    ])
  })

  test.each([
    ['p.event = [1, 2]; p.time = [1]; p.start()', /count is 2, but event has 2 entries and time has 1/],
    ['p.time = [-1]', /time\[0\]/],
    ['p.event = [1]; p.time = [1]; p.start(); p.count = 0', /stop the pattern/],
    ['p.rec_start(); p.watch(undefined)', /watch: event/],
  ])('%s is refused', async (source, text) => {
    expect((await play(NEW + source)).errors()).toEqual([{ line: 2, text: expect.stringMatching(text) }])
  })

  test('events are copies, and a new factor acts from where it is', async () => {
    const script = await play(`
      const p = pattern_time.new(), event = { n: 1 }
      p.process = (played) => print(played.n++)
      p.rec_start(); p.watch(event); event.n = 2
      await clock.sleep(1); p.rec_stop(); p.start()
      await clock.sleep(0.5); p.set_time_factor(3)`)
    expect(script.prints(7)).toEqual([
      [1, '1'],
      [3, '1'],
      [6, '1'],
    ])
  })

  test('process may stop its own pattern', async () => {
    const script = await play(
      `${NEW}p.process = (n) => { print(n); p.stop() }; p.event = [1, 2]; p.time = [0, 1]; p.start()`,
    )
    expect(script.texts(5)).toEqual(['1'])
  })

  test('tab keeps copies in the set', async () => {
    const script = await play(
      `${NEW}${fields.join(';')}; tab.save(p, 'take'); print(tab.load('none'), tab.load('toString'))`,
    )
    expect(script.texts()).toEqual(['null null'])
    const { storage } = script.engine.set
    expect(storage).toEqual({
      take: { event: ['a', { b: [1] }], time: [0.25, 0.5], count: 2, time_factor: 2 },
    })
    const reopened = await play(
      `${NEW}tab.load('take').event[0] = 'z'; Object.assign(p, tab.load('take')); p.start()`,
      { storage },
    )
    expect(reopened.prints(1)).toEqual([
      [0, 'a'],
      [0.5, '{"b":[1]}'],
    ])
  })
})

describe('slot', () => {
  test('hears the controllers, rounds to its sync, and plays on through a re-run and a stop of the script', async () => {
    const script = await play(`
      slot(2).sync = 4
      slot(2).rec_start()
      schedule(() => { slot(2).rec_stop(); slot(2).start() }, 3.9)
      schedule(() => print(slot(2) === slot(2), slot(2).sync, slot(2).play, slot(2).count), 5)`)
    script.midi(1, '90 3C 64')
    script.midi(2, '80 3C 00')
    script.rerun(6, '// nothing')
    script.at(7, 'script.stop')
    expect(script.texts()).toEqual(['true 4 1 2'])
    expect(script.heard(4, 10)).toEqual([
      [5, '90 3C 64'],
      [6, '80 3C 00'],
      [9, '90 3C 64'],
    ])
  })

  test('a take that a script begins includes its notes and slides, and can be copied', async () => {
    const script = await play(`
      slot(1).rec_start()
      ${note(64)}; ${note(67, 1)}; linslide('bass.cutoff', 1, 2000, 0)
      await clock.sleep(2)
      slot(1).rec_stop()
      tab.save(slot(1), 'take'); Object.assign(slot(2), tab.load('take')); slot(2).start()`)
    script.until(5.5)
    const copied = script.events.filter(({ from }) => from === 'slot 2')
    expect(script.errors()).toEqual([])
    expect(copied.filter(({ type }) => type === 'note').map(({ time }) => Math.round(time * 1000))).toEqual([
      2000, 3000, 4000, 5000,
    ])
    expect(Math.max(...copied.map(({ value = 0 }) => value))).toBe(2000)
  })

  test('the events of a norns pattern reach process whole', async () => {
    const text = `return {{["event"]={2},["time"]={3},["count"]=2,["time_factor"]=1},{{4},"rest"},{0.5,1},{["x"]=3,["name"]="a"}}`
    const { pattern, name, speed } = readDocument(new TextEncoder().encode(text), 'take.data')
    const script = await play(
      `slot(1).process = print\nfunction key() { print(slot(1).count); slot(1).start() }`,
    )
    script.at(0, 'transport.stop')
    loadPattern(script.engine, 1, pattern, name, speed)
    script.at(0, { type: 'slot.stop', slot: 1 })
    script.key(1, 1, true)
    expect(script.prints(2.6)).toEqual([
      [1, '2'],
      [1, '{"x":3,"name":"a"}'],
      [1.5, 'rest'],
      [2.5, '{"x":3,"name":"a"}'],
    ])
  })
})
