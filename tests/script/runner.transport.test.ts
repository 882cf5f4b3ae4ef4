import { describe, expect, test } from 'vitest'
import { emptySet } from '../../src/core/model/set/set'
import { simulate } from '../support/engine'
import { note, play } from './play'

const CALLBACKS = `
  print('top')
  function init() { print('init') }
  clock.transport.start = () => print('start', now())
  clock.transport.stop = () => print('stop')`
const MELODY = `
  function melody() { ${note(`iterArr([60, 61, 62, 63, 64], 'tune')`)}; schedule(melody, nextrh([1, 0.5])) }
  melody()`

describe('starting', () => {
  test('a set’s script waits for Play', async () => {
    const { engine, events, at } = await simulate({ script: CALLBACKS })
    at(5, { type: 'script.key', number: 1, pressed: true })
    expect(events).toEqual([])
    at(6, 'transport.play')
    at(7, 'transport.stop')
    at(8, 'transport.play')
    expect(events.flatMap(({ text }) => text ?? [])).toEqual(['top', 'init', 'start 0', 'stop', 'start 0'])
    expect(engine.live.script.running).toBe(true)
  })

  test('running while stopped starts the transport first; while playing it does not', async () => {
    const script = await play(`clock.transport.start = () => print('old')`)
    script.at(1, 'transport.stop')
    script.rerun(2.5, CALLBACKS)
    script.rerun(3.7)
    expect(script.texts()).toEqual(['old', 'top', 'init', 'start 0', 'top', 'init'])
    expect(script.engine.clock.beat).toBeCloseTo(1.2)
  })

  test('a run that is asked for while QuickJS loads is not lost', async () => {
    const { engine, events, at } = await simulate()
    at(0, { type: 'script.edit', source: `print('here')` })
    at(0, 'script.run')
    await engine.prepareScripts()
    expect(events).toContainEqual(expect.objectContaining({ text: 'here' }))
  })

  test('opening another set ends the script, and the new one waits for Play', async () => {
    const script = await play(`clock.run(async () => { for (;;) { await clock.sync(1); print('old') } })`)
    script.until(1.5)
    script.engine.open({ ...emptySet(), script: `print('new')` })
    script.at(5, 'transport.play')
    expect(script.prints(9)).toEqual([
      [1, 'old'],
      [5, 'new'],
    ])
  })

  test('a stopped script stays stopped through Play; after panic it comes back', async () => {
    const script = await play(`clock.run(async () => { for (;;) { print('tick'); await clock.sleep(1) } })`)
    script.at(0.5, 'panic')
    script.at(3, 'transport.play')
    script.at(3.5, 'script.stop')
    script.at(4, 'transport.stop')
    script.at(5, 'transport.play')
    expect(script.prints(9)).toEqual([
      [0, 'tick'],
      [3, 'tick'],
    ])
  })
})

describe('Stop and Play', () => {
  async function stopAndPlay(source) {
    const script = await play(source)
    script.at(2.2, 'transport.stop')
    script.at(10, 'transport.play')
    script.until(20)
    return script
  }

  test.each([
    ['a function that schedules itself', MELODY],
    [
      'one that begins off the beat',
      `function hat() { ${note(42)}; schedule(hat, tempodur(1)) }\nschedule(hat, onbeat(0.5))`,
    ],
    [
      'an anonymous one',
      `const step = (n) => { ${note(60)}; schedule(() => step(n + 1), nextbeat(0.5)) }\nstep(0)`,
    ],
    [
      'a bar of notes',
      `function bar() { for (const beat of [0, 1, 3]) ${note(60, 'onbeat(beat, 4)')}; schedule(bar, nextbeat(4)) }\nbar()`,
    ],
    [
      'a bar of calls',
      `const hit = () => ${note(60)}\nfunction bar() { for (const beat of [0, 1, 3]) schedule(hit, onbeat(beat, 4)); schedule(bar, nextbeat(4)) }\nbar()`,
    ],
    ['loopevent', `loopevent(1, { degrees: [0, 1, 2, 3], rhythm: [0.75, 0.5] })`],
  ])('Stop silences %s, and Play brings it back from beat 0', async (_, source) => {
    const uninterrupted = (await play(source)).notes(8)
    expect((await stopAndPlay(source)).notes(18)).toEqual([
      ...uninterrupted.filter(([time]) => time < 2.2),
      ...uninterrupted.map(([time, pitch]) => [time + 10, pitch]),
    ])
  })

  test('tasks carry on, their scheduled notes are silent, and a sync resumes at beat 0', async () => {
    const script = await stopAndPlay(
      `clock.run(async () => { for (;;) { await clock.sync(4); print(now()); ${note(60)} } })`,
    )
    expect(script.prints(15)).toEqual([
      [4, '4'],
      [8, '8'],
      [10, '0'],
      [14, '4'],
    ])
    expect(script.times(15)).toEqual([10, 14])
  })

  test('Stop lets go of sounding notes, and keys still play', async () => {
    const script = await play(`schedule('pad', 0, 60)\nfunction key() { ${note(70)} }`)
    script.at(1, 'transport.stop')
    script.key(2, 1, true)
    expect(script.before(3, 'release')).toMatchObject([{ time: 1 }])
    expect(script.notes(3)).toEqual([
      [0, 60],
      [2, 70],
    ])
  })

  test('a start without a stop goes back to the top too', async () => {
    const script = await play(MELODY)
    script.until(1.2)
    script.engine.clock.start()
    expect(script.notes(3)).toEqual([
      [0, 60],
      [1, 61],
      [1.2, 60],
      [2.2, 61],
      [2.7, 62],
    ])
  })
})

describe('an external clock', () => {
  const EVERY_BEAT = {
    sync: `clock.run(async () => { for (;;) { ${note(60)}; await clock.sync(1) } })`,
    schedule: `function f() { ${note(60)}; schedule(f, tempodur(1)) }\nf()`,
    loopevent: `loopevent(1, {})`,
  }

  test.each(Object.entries(EVERY_BEAT))(
    'after a jump, %s is on the beat, with no burst or gap',
    async (_, source) => {
      const script = await play(source)
      script.until(1.3)
      script.engine.clock.jumpTo(100.75)
      script.until(3)
      script.engine.clock.jumpTo(8.25)
      expect(script.beats(5)).toEqual([0, 1, 101, 102, 9, 10])
    },
  )

  test.each(Object.entries(EVERY_BEAT))('%s continues from a song position', async (_, source) => {
    const script = await play(source)
    script.at(1.3, 'transport.stop')
    script.until(7.77)
    script.engine.clock.start(4.25)
    expect(script.beats(10)).toEqual([0, 1, 5, 6])
  })
})
