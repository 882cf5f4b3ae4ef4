import { expect, onTestFinished, test } from 'vitest'
import { readDocument } from '../../src/core/formats/open'
import { writeSet } from '../../src/core/formats/native/set-file'
import { declaredIn } from '../../src/core/model/set/declared'
import { formatParameter, parameterNamed, parseParameter } from '../../src/core/model/sound/parameters'
import { round, simulate } from '../support/engine'
import { play, readProjectFile } from './play'

const channel = (name) => ({ kind: 'channel', name })
const turn = (script, time, name, value) =>
  script.at(time, { type: 'hand.control', target: channel(name), value })
const DEPTH = `params.add_control('depth', 'Depth', controlspec.new(1, 100, 'exp', 0, 10, 'ms'))
  params.set_action('depth', (value) => print(util.round(value, 1 / 64)))`

test('each type keeps to its range, and reads as on norns', async () => {
  const script = await play(`
    params.add_number('n', 'N', 1, 4, 2, null, true)
    params.add_option('o', 'O', ['a', 'b', 'c'])
    params.add({ type: 'control', id: 'c', controlspec: controlspec.def({ min: 30, max: 400, step: 1, default: 200, units: 'hz' }) })
    params.add_binary('b', 'B', 'toggle')
    params.add_number('free')
    const turned = (id, ...steps) => print(id, steps.map((step) => (params.delta(id, step), params.string(id))).join())
    turned('n', 1, 2, -1); turned('o', 1, 5, -9); turned('c', 1, 1, 1, 999); turned('b', 1, 1); turned('free', -5000)
    turned('clock_tempo', 2); turned('bass.cutoff', -100); turned('own', 3)
    params.set('n', 2.6); params.set('o', 7); print(params.get('n'), params.get('o'), chnget('o'))`)
  expect(script.errors()).toEqual([])
  expect(script.texts()).toEqual([
    'n 3,1,4',
    'o b,c,a',
    'c 204 hz,207 hz,211 hz,400 hz',
    'b 1,0',
    'free -5000',
    'clock_tempo 62',
    expect.stringMatching(/^bass.cutoff \d+(\.\d)? Hz$/),
    'own 3',
    '3 3 3',
  ])
})

test('an action is called once for each change, at once, and not when silent', async () => {
  const script = await play(`
    params.add({ type: 'number', id: 'n', min: 0, max: 9, action: (n) => print('action', n) })
    params.set('n', 3); print('after'); params.set('n', 3); params.set('n', 4, true)
    await clock.sleep(1)
    chnset(5, 'n')`)
  turn(script, 2, 'n', 7.4)
  expect(script.prints(3)).toEqual([
    [0, 'action 3'],
    [0, 'after'],
    [1, 'action 5'],
    [2, 'action 7'],
  ])
})

test('a trigger acts on each press, never on bang, and its note sounds while stopped', async () => {
  const script = await play(`
    params.add({ type: 'trigger', id: 't', action: () => schedule('keys', 0) })
    params.add_binary('m', 'M', 'momentary'); params.set_action('m', print)
    params.bang()`)
  script.at(0.5, 'transport.stop')
  for (const [time, value] of [
    [1, 1],
    [1, 0],
    [2, 1],
    [2.1, 1],
    [2.2, 0],
  ])
    for (const id of 'tm') turn(script, time, id, value)
  expect(script.times(3)).toEqual([1, 2])
  expect(script.texts().slice(-2)).toEqual(['1', '0'])
})

test('the window gets names, headings and texts', async () => {
  const script = await play(`
    params.add_separator('Notes')
    params.add_number('root', 'Root', 60, 62, 61, (param) => musicutil.note_num_to_name(param.get()))
    params.add_group('Inner', 1); params.add_option('o', 'O', ['Up', 'Down'])
    ${DEPTH}; params.hide('depth')`)
  script.until(1)
  const { set } = script.engine
  const [root, option, depth] = set.params.map(({ id }) => parameterNamed(id, declaredIn(set)))
  expect(set.params.map(({ heading, hidden }) => [heading, hidden])).toEqual([
    ['Notes', false],
    ['Inner', false],
    ['Notes', true],
  ])
  expect([formatParameter(root, 61), formatParameter(option, 2), formatParameter(depth, 12.34)]).toEqual([
    'C#',
    'Down',
    '12.3 ms',
  ])
  expect([parseParameter(root, 'd'), parseParameter(option, 'up'), parseParameter(depth, '20 MS')]).toEqual([
    62, 1, 20,
  ])
})

test('a value outlasts a re-run and the file, and reaches its action after init', async () => {
  const script = await play(`function init() { ${DEPTH} }`)
  turn(script, 1, 'depth', 50)
  script.until(2)
  const { params } = script.engine.set
  script.rerun(2)
  expect(script.prints(3)).toEqual([
    [1, '50'],
    [2, '50'],
  ])
  expect(script.engine.set.params).toBe(params)

  script.engine.takeUpdate()
  script.engine.flush()
  const { set } = readDocument(
    new TextEncoder().encode([...writeSet(script.engine.set)].join('')),
    'a.knobloop',
  )
  expect(set.params).toEqual(params)
  const reopened = await simulate(set)
  onTestFinished(() => reopened.engine.shutdown())
  reopened.at(0, 'transport.play')
  reopened.until(1)
  expect(reopened.events.filter(({ type }) => type === 'print').map(({ text }) => text)).toEqual(['50'])
})

test('a param that the script no longer adds goes, unless the script failed on the way', async () => {
  const script = await play(`params.add_number('a'); params.add_number('b')`)
  const ids = (time, source) => (
    script.rerun(time, source),
    script.until(time + 0.5),
    script.engine.set.params.map(({ id }) => id)
  )
  expect(ids(1, `params.add_number('c'); oops()`)).toEqual(['c', 'a', 'b'])
  expect(ids(2, `params.add_number('b')`)).toEqual(['b'])
  expect(ids(3, `print(1)`)).toEqual([])
})

test.each([
  ['depth', [20, 40, 80, 40, 20, 10]],
  ['mode', [2, 3, 4, 3, 2, 1]],
])('Keep turning loops %s, and its action follows the loop', async (id, values) => {
  const script = await play(
    `${DEPTH}; params.add({ type: 'option', id: 'mode', options: [...'abcd'], action: print })`,
    { keepTurning: true },
  )
  values.forEach((value, index) => turn(script, 1 + index * 0.15, id, value))
  const later = script
    .prints(14)
    .filter(([time]) => time > 6)
    .map(([, text]) => Number(text))
  expect([Math.min(...later), Math.max(...later)]).toEqual([values.at(-1), values[2]])
})

test('a scene glides a param along its own curve', async () => {
  const script = await play(DEPTH, { scenes: [{ name: 'A', slots: [], values: { depth: 1 }, glide: 2 }] })
  turn(script, 1, 'depth', 100)
  script.at(3, { type: 'scene.launch', scene: 1 })
  script.until(5)
  expect(round(script.engine.channelValue('depth'), 0)).toBe(10)
  expect(script.texts(7).at(-1)).toBe('1')
})

test('an action that runs away is ended alone, and two that feed each other end too', async () => {
  const script = await play(`
    params.add({ type: 'number', id: 'bad', action() { for (;;); } })
    params.add({ type: 'number', id: 'good', action: print })
    params.add({ type: 'number', id: 'ping', action: (n) => chnset(n + 1, 'ping') })`)
  for (const time of [1, 2]) for (const id of ['bad', 'ping', 'good']) turn(script, time, id, time)
  expect([script.errors(3).length, script.texts(3)]).toEqual([2, ['1', '2']])
})

test.each([
  ["params.add_number('bass.cutoff')", /'bass\.cutoff' is one of Knobloop’s own/],
  ["params.add_option('o', 'O', [])", /options must be an array with something in it/],
  ["params.add({ type: 'file', id: 'f' })", /type must be number, option.* not 'file'/],
  ["params.add_control('c', 'C', controlspec.new(0, 1, 'exp'))", /'exp' range must be above 0, not 0/],
  ["params.set_action('nope', print)", /id must be one that was added, not 'nope'/],
  ['params.add_number(7)', /id must be a name in quotes, not 7/],
])('%s names its cause', async (source, message) => {
  expect((await play(source)).errors()).toEqual([{ text: expect.stringMatching(message), line: 1 }])
})

test('the lattice sequencer follows its params', async () => {
  const script = await play(readProjectFile('resources/examples/7-lattice-sequencer.js'))
  for (const [id, value] of Object.entries({ density: 100, rate: 1, swing: 50, root: 60, scale: 1 }))
    turn(script, 3.9, id, value)
  const melody = script.before(12, 'note').filter(({ instrument, time }) => instrument === 'keys' && time > 6)
  expect(new Set(melody.slice(1).map(({ time }, index) => round(time - melody[index].time)))).toEqual(
    new Set([1]),
  )
  for (const [time, pitch] of script.notes(12))
    if (time > 4) expect([0, 2, 4, 5, 7, 9, 11]).toContain(pitch % 12)
  script.engine.redraw()
  expect([script.errors(), script.engine.live.screen.join()]).toEqual([
    [],
    expect.stringContaining('C3 Major'),
  ])
})
