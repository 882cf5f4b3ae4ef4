import { expect, test } from 'vitest'
import { Redraws } from '../../src/main/live/engine/redraws'
import { play, readProjectFile } from './play'

const marksOf = (script) => script.engine.live.screen?.flatMap((text) => JSON.parse(text))

test('marks carry their own settings, and text moves the pen', async () => {
  const script = await play(`
    screen.level(7); screen.line_width(2)
    screen.move(1, 2); screen.line_rel(3, 4); screen.stroke()
    screen.level(99); screen.pixel(5, 6); screen.fill()
    screen.move(64, 10); screen.text_right('ab'); screen.text(7)
    screen.update()
    print(screen.text_extents('ab'), util.trim_string_to_width('abcdefgh', 20))`)
  expect(marksOf(script)).toMatchObject([
    {
      level: 7,
      width: 2,
      stroke: [
        ['moveTo', 1, 2],
        ['lineTo', 4, 6],
      ],
    },
    {
      level: 15,
      fill: [
        ['moveTo', 5, 6],
        ['rect', 5, 6, 1, 1],
      ],
    },
    { text: 'ab', x: 64, y: 10, shift: -8 },
    { text: '7', x: 64, shift: 0 },
  ])
  expect(script.texts()).toEqual(['8 abc...'])
})

test('what is drawn stays until a clear, shows only on update, and goes with the script', async () => {
  const script = await play(`function enc(n) {
    if (n === 2) screen.clear()
    screen.text(n)
    if (n !== 3) screen.update()
  }`)
  const after = (encoder) => (script.turn(0, encoder, 1), marksOf(script)?.map(({ text }) => text))
  expect([3, 1, 1, 2, 3].map(after)).toEqual([undefined, ['3', '1'], ['3', '1', '1'], ['2'], ['2']])
  script.at(1, 'script.stop')
  expect(script.engine.live.screen).toBeNull()
})

test('a screen that is never cleared keeps its newest marks, within bounds', async () => {
  const script = await play(
    `metro.init((tick) => { screen.text('x'.repeat(2000) + tick); screen.update() }, 0.01, 400).start()`,
  )
  script.until(5)
  expect(script.engine.live.screen.join('').length).toBeLessThan(300_000)
  expect(marksOf(script).at(-1).text).toMatch(/x400$/)
})

test('redraw only asks, and the music is the same whether or not anyone draws', async () => {
  const source = `let drawn = 0
    function redraw() { screen.clear(); screen.text(++drawn + ' ' + Math.random()); screen.update() }
    function init() { metro.init(redraw, 0.1).start() }
    clock.run(async () => { for (;;) { redraw(); print(Math.random()); await clock.sync(1) } })`
  const [windowed, unseen] = [await play(source), await play(source)]
  const before = marksOf(unseen)
  for (let time = 0.5; time < 4; time++) {
    windowed.until(time)
    expect(windowed.engine.wantsRedraw).toBe(true)
    windowed.engine.redraw()
    expect(windowed.engine.wantsRedraw).toBe(false)
  }
  expect(windowed.prints(4)).toEqual(unseen.prints(4))
  expect(marksOf(unseen)).toEqual(before)
  expect(marksOf(windowed)[0].text).toMatch(/^5 /)
})

test('a block that defines redraw anew is drawn', async () => {
  const script = await play(`function redraw() { screen.text('old'); screen.update() }`)
  script.block(1, `function redraw() { screen.text('new'); screen.update() }`)
  script.engine.redraw()
  expect(marksOf(script).map(({ text }) => text)).toEqual(['new'])
})

test.each([
  "const screen = { text: print }; function redraw() { screen.text('drawn') }",
  "function redraw() { print('drawn') } // no screen.text here",
])('a script whose redraw is its own business calls it as before: %s', async (source) => {
  const script = await play(`${source}\nfunction init() { redraw(); print('after') }`)
  expect([script.texts(), script.engine.wantsRedraw]).toEqual([['drawn', 'after'], false])
})

test('a redraw that fails or runs away names its line, and the notes go on', async () => {
  const script = await play(`loopevent('a', {})\nfunction redraw() {\n screen.move(1)\n }`)
  script.engine.redraw()
  expect(script.errors()).toEqual([{ text: 'screen.move: y must be a number, not undefined', line: 3 }])
  script.block(0.5, 'function redraw() { for (;;) screen.level(1) }')
  script.engine.redraw()
  expect(script.errors()).toHaveLength(2)
  expect(script.times(3)).toEqual([0, 1, 2])
})

test('the encoder recorder draws what it has recorded', async () => {
  const script = await play(readProjectFile('resources/examples/6-encoder-recorder.js'))
  script.key(1, 1, true)
  for (const time of [2, 3, 4]) script.turn(time, 1, 5)
  script.engine.redraw()
  expect(marksOf(script).flatMap(({ text }) => text ?? [])).toEqual(
    expect.arrayContaining(['recording', '3 moves', '55']),
  )
  expect(marksOf(script).filter(({ fill }) => fill)).toHaveLength(3)
})

test('a heavy redraw has room made for it, and is drawn less often', () => {
  const [rooms, starts] = [[], []]
  let now = 0
  const redraw = () => (starts.push(now), (now += 0.02))
  const redraws = new Redraws(
    { wantsRedraw: true, redraw },
    { now: () => now, makeRoom: (seconds) => rooms.push(seconds) },
  )
  for (; now < 2; now += 1 / 30) redraws.drawIfDue()
  expect(starts.length * 0.02).toBeLessThanOrEqual(0.2)
  expect(starts.length).toBeGreaterThan(7)
  expect(Math.min(...rooms.slice(1))).toBeGreaterThan(0.02)
})
