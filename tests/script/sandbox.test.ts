import { describe, expect, test } from 'vitest'
import { note, play } from './play'
import { FATAL_RUNAWAYS, RUNAWAYS, withRunaway } from './runaways'

describe('a runaway', () => {
  test.each(Object.entries(RUNAWAYS))('%s ends alone, with a message', async (_, [source, message]) => {
    const script = await play(withRunaway(source))
    expect(script.errors(2).map(({ text }) => text)).toEqual([expect.stringMatching(message)])
    expect(script.texts().at(-1)).toBe('alive')
    script.at(200, 'transport.stop')
    expect(script.engine.nextDue()).toBe(Infinity)
  })

  test.each(Object.entries(FATAL_RUNAWAYS))(
    '%s stops the script, which can run again at once',
    async (_, [source, message]) => {
      const script = await play(withRunaway(`clock.run(() => ${source})`))
      expect(script.errors(2).map(({ text }) => text)).toEqual([expect.stringMatching(message)])
      expect(script.engine.live.script.running).toBe(false)
      script.rerun(2, `print('again')`)
      expect(script.texts()).toEqual(['again'])
    },
  )

  test('is reported on its line, while the rest of the script and the slots play on', async () => {
    const script = await play('// empty')
    script.at(0, 'slot.record')
    script.midi(0, '90 3C 64')
    script.midi(0.5, '80 3C 00')
    script.at(1, 'slot.record')
    script.rerun(1.2, `clock.run(async () => {\n  let n = 0\n  while (true) n++\n})\n${note(70, 1)}`)
    expect(script.errors()).toMatchObject([{ line: 3 }])
    expect(script.notes(3)).toEqual([[2.2, 70]])
    expect(script.heard(2, 3)).toEqual([
      [2, '90 3C 64'],
      [2.5, '80 3C 00'],
    ])
  })

  test('in a callback turns that callback off until code is run again', async () => {
    const script = await play(`midi.event = () => { print('in'); for (;;); }`)
    for (let time = 1; time < 9; time++) script.midi(time, 'B0 01 01')
    expect(script.texts()).toEqual(['in'])
    script.block(9, `midi.event = () => print('mended')`)
    script.midi(10, 'B0 01 02')
    expect(script.texts()).toEqual(['in', 'mended'])
  })
})

describe('limits', () => {
  test('memory stops short of 64 MB, however slowly it is taken', async () => {
    const script = await play(`
      clock.run(async () => { for (const kept = []; ; await clock.sleep(1)) print(kept.push(new ArrayBuffer(2 ** 20))) })
      schedule(() => print('alive'), 99)`)
    const texts = script.texts(100)
    expect(Number(texts.at(-2))).toBeGreaterThan(56)
    expect(Number(texts.at(-2))).toBeLessThanOrEqual(64)
    expect(texts.at(-1)).toBe('alive')
    expect(script.errors()).toMatchObject([{ text: expect.stringContaining('64 MB') }])
  })

  test('memory that the script holds on to stops it, and a re-run gets it all back', async () => {
    const script = await play(
      `const kept = []\nclock.run(async () => { for (;; await clock.sleep(1)) for (let i = 0; i < 100; i++) kept.push(new ArrayBuffer(20000)) })`,
    )
    expect(script.errors(100).at(-1).text).toMatch(/64 MB.*script was stopped/)
    script.rerun(
      100,
      `const kept = []\nfor (let i = 0; i < 12; i++) { kept.push(new ArrayBuffer(5e6)); await clock.sleep(1) }\nprint('room')`,
    )
    expect(script.texts(120)).toEqual(['room'])
  })

  test('10,000 tasks may wait, and no more', async () => {
    const script = await play(`
      clock.run(async () => {
        for (let made = 0; ; await clock.sleep(1)) {
          for (let i = 0; i < 100; i++, made++) clock.run(async () => { await clock.sleep(1000) })
          print(made)
        }
      })`)
    expect(script.errors(110)).toMatchObject([{ text: expect.stringContaining('10,000') }])
    expect(script.texts().at(-1)).toBe('10000')
    script.at(200, 'transport.stop')
    expect(script.engine.nextDue()).toBe(Infinity)
  })

  test('tasks that together ask for more than there is time for stop the script', async () => {
    const script = await play(
      `for (let i = 0; i < 100; i++) clock.run(async () => { for (;;) await clock.sleep(0.0005) })`,
    )
    expect(script.errors(5)).toMatchObject([{ text: expect.stringMatching(/more work.*script was stopped/) }])
  })

  test('what the host keeps for a script is bounded', async () => {
    const grow = (each) =>
      `const p = pattern_time.new(), big = 'x'.repeat(40000); p.rec_start()\nfor (let n = 0; ; n++) { ${each}; await clock.sleep(0.1) }`
    for (const [each, text] of [
      ['p.watch(big)', /watch: .*16 MB/],
      ['tab.save(big, `name ${n}`)', /tab.save: .*8 MB/],
      ['chnset(1, `name ${n}`)', /chnset: .*1000 channels/],
    ])
      expect((await play(grow(each))).errors(200)).toEqual([{ line: 2, text: expect.stringMatching(text) }])
  })

  test('a script of almost 1 MB runs', async () => {
    const script = await play(
      `const data = [${'1234.5678,'.repeat(50_000)}]\n${'// A comment\n'.repeat(40_000)}print(data.length)`,
    )
    expect(script.texts()).toEqual(['50000'])
  })

  test('busy but honest scripts are left alone', async () => {
    const script = await play(`
      clock.run(async () => { for (let n = 0; ; n++) { chnset(n, 'fast'); await clock.sleep(0.001) } })
      for (let voice = 0; voice < 64; voice++) loopevent(voice, { degrees: voice - 30, rhythm: 0.25 })
      for (let n = 0; n < 200; n++) schedule(print, 0, n)`)
    expect(script.errors(3)).toEqual([])
    expect(script.notes(3)).toHaveLength(64 * 12)
    expect(script.texts()).toHaveLength(200)
  })
})

test('a script finds no way to files, the network or Node', async () => {
  const script = await play(`
    const names = ['process', 'require', 'fetch', 'XMLHttpRequest', 'WebSocket', 'WebAssembly', 'std', 'os', 'setTimeout']
    print(names.filter((name) => name in globalThis), print.constructor('return typeof process')())
    await import('node:fs').then(() => print('loaded'), () => print('refused'))`)
  expect(script.texts()).toEqual(['[] undefined', 'refused'])
})
