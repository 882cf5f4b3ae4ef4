import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { MUSIC_TABLES } from '../../src/core/script/music-tables'
import { hex, round } from '../support/engine'
import { play, readProjectFile } from './play'

const reference = JSON.parse(readProjectFile('tests/reference/norns-libraries.json'))
const rounded = (value) => (Array.isArray(value) ? value.map(rounded) : +value.toPrecision?.(10) || value)

/** What the bodies of functions return. */
async function results(...bodies) {
  const script = await play(bodies.map((body) => `print(JSON.stringify([(() => { ${body} })()]))`).join('\n'))
  expect(script.errors()).toEqual([])
  return script.texts().map((text) => JSON.parse(text)[0])
}
const values = (...expressions) => results(...expressions.map((each) => `return ${each}`))
const errorOf = async (source) => (await play(`\n${source}`)).errors(1)

test.each(reference)('as on norns: $code', async ({ code, value }) => {
  expect(rounded((await results(code))[0])).toEqual(rounded(value))
})

describe('a script with its own', () => {
  test.each([
    'var grid; if (!grid) grid = [7]; print(grid[0])',
    'if (true) { var util = util || { seven: 7 } } print(util.seven)',
    'const { metro, arc } = { metro: 3, arc: 4 }; print(metro + arc)',
    'function sequins() { return 7 } print(sequins())',
    'var song, scene, macro; print((song || scene || macro) ?? 7)',
    'engine = 7; print(engine)',
    'class lattice { static n = 7 } print(lattice.n)',
  ])('plays as before: %s', async (source) => {
    expect((await play(source)).texts()).toEqual(['7'])
  })

  test('clock or Math leaves the libraries working', async () => {
    const script = await play(`const clock = 1, Math = 2, Object = 3
      metro.init(() => print(util.round(1.6)), 1, 1).start()`)
    expect(script.prints(3)).toEqual([[1, '2']])
  })
})

test.each([
  ["engine.name = 'PolyPerc'", /^Knobloop has no engine\. .*schedule/],
  ['softcut.enable(1, 1)', /^Knobloop has no softcut\./],
  ['crow.output[1].volts = 1', /^Knobloop has no crow\. .*midi\.connect/],
  ['grid.connect()', /^Knobloop has no grid\./],
  ['arc.connect()', /^Knobloop has no arc\. .*enc/],
  ["util.file_exists('a')", /^Knobloop has no util\.file_exists\. .*tab\.load/],
  ['util.clamp(1, 2)', /^util\.clamp: max must be a number, not undefined/],
  [
    "musicutil.generate_scale(60, 'mayor')",
    /^musicutil\.generate_scale: scale_type must be .* 1 to 41, not 'mayor'/,
  ],
  ['musicutil.generate_chord(60, 0)', /chord_type must be .* 1 to 26, not 0/],
  ['musicutil.note_num_to_freq([60][1])', /^musicutil\.note_num_to_freq: .* not undefined/],
  ['sequins(1, 2, 3)', /^sequins: values must be an array, not 1/],
  ['sequins([1, 2])[2] = 5', /must be from 0 to 1/],
  ['metro.init(print, 0).start()', /^metro: time must be above 0, not 0/],
  ['lattice.new().new_sprocket({ division: 0 })', /^lattice: division must be above 0/],
  ['midi.connect().note_on(128)', /note must be from 0 to 127, not 128/],
  ['midi.connect(0)', /^midi\.connect: n must be from 1 to 16/],
  ['tab.count(7)', /^tab\.count: t must be an array or an object/],
])('%s names its cause and its line', async (source, message) => {
  expect(await errorOf(source)).toEqual([{ text: expect.stringMatching(message), line: 2 }])
})

describe('util and tab', () => {
  test('give what the manual of norns describes', async () => {
    expect(
      await values(
        'util.s_to_hms(3723.9)',
        "util.acronym('keep on turning')",
        'util.wrap_max(-3, 1, 8)',
        'util.wrap_max(10, 1, 8)',
        'util.dbamp(-20)',
        "tab.key(['a', 'b'], 'b')",
        'tab.contains([5], 5)',
        'tab.count({ a: 1, b: null, c: 0 })',
        'tab.sort({ b: 1, a: 2 })',
        "tab.invert(['x', 'y'])",
        'tab.gather([1, 2, 3], [9, null, 8, 7])',
        'tab.update({ a: 1 }, { b: 2 })',
        'tab.select_values({ a: 1, b: 5 }, (value) => value > 2)',
        "tab.split('a,b', ',')",
      ),
    ).toEqual([
      '1:02:03',
      'kot',
      1,
      2,
      0.1,
      1,
      true,
      2,
      ['a', 'b'],
      { x: 0, y: 1 },
      [9, 2, 8],
      { a: 1, b: 2 },
      [5],
      ['a', 'b'],
    ])
  })
})

describe('musicutil', () => {
  test('every listed scale and chord has notes of its own', () => {
    const { scales, chords } = MUSIC_TABLES
    expect([scales.length, chords.length]).toEqual([41, 26])
    expect(new Set(scales.map(({ intervals }) => `${intervals}`)).size).toBe(41)
    for (const { intervals } of scales)
      expect([intervals[0], intervals.at(-1), intervals.length > 5]).toEqual([0, 12, true])
    for (const { intervals } of chords) expect([intervals[0], intervals.length > 2]).toEqual([0, true])
  })

  test('takes numbers from 1, other names and numerals', async () => {
    const roman = (numeral) => `musicutil.generate_chord_roman(60, 'major', '${numeral}')`
    expect(
      await values(
        'musicutil.generate_scale(62, 5)',
        "musicutil.generate_scale(57, 'Aeolian')",
        "musicutil.generate_chord(60, 'm7')",
        "musicutil.generate_chord(60, 'M7')",
        "musicutil.generate_chord(48, 'Thirteenth')",
        ...['IV', 'ii7', 'IM7', 'vii*', 'viiø7', 'Vb', 'III+'].map(roman),
        "musicutil.chord_types_for_note(71, 60, 'major')",
        'musicutil.snap_notes_to_array([59, 63], [60, 62, 65])',
      ),
    ).toEqual([
      [62, 64, 65, 67, 69, 71, 72, 74],
      [57, 59, 60, 62, 64, 65, 67, 69],
      [60, 63, 67, 70],
      [60, 64, 67, 71],
      [48, 52, 55, 58, 62, 65, 69],
      [65, 69, 72],
      [62, 65, 69, 72],
      [60, 64, 67, 71],
      [71, 74, 77],
      [71, 74, 77, 81],
      [71, 74, 79],
      [64, 68, 72],
      ['Diminished', 'Half Diminished 7'],
      [60, 62],
    ])
  })
})

describe('sequins', () => {
  const eight = (made, between = '') =>
    `const q = ${made}; return Array.from({ length: 8 }, (_, i) => { if (i === 2) { ${between} } return q() ?? null })`

  test('can be changed as it runs', async () => {
    expect(
      await results(
        eight('sequins([1, 2, 3, 4])', 'q.select(1)'),
        eight('sequins([1, 2, 3])', 'q.settable([5, 6, 7, 8])'),
        eight('sequins([1, 2, 3])', 'q[0] = q.ix * 10 + q.length'),
        eight('sequins([1, sequins([8, 9]).once()])', 'q.reset()'),
        eight('sequins([1, 2, 3, 4, 5]).step(sequins([1, 2]))'),
        eight('sequins([1, 2]).map((value, by) => value + by, 60)'),
      ),
    ).toEqual([
      [1, 2, 1, 2, 3, 4, 1, 2],
      [1, 2, 7, 8, 5, 6, 7, 8],
      [1, 2, 3, 23, 2, 3, 23, 2],
      [1, 8, 1, 8, 1, 1, 1, 1],
      [1, 2, 4, 5, 2, 3, 5, 1],
      [61, 62, 61, 62, 61, 62, 61, 62],
    ])
  })

  test('keeps a turn through several levels, and gives nothing once all have passed', async () => {
    expect(
      await results(
        eight('sequins([1, sequins([2, sequins([3, 4]).all()])])'),
        eight('sequins([1, sequins([8, 9]).condr(sequins([1, 1, 1, 0]))])'),
        eight('sequins([sequins([1, 2]).times(3)])'),
      ),
    ).toEqual([
      [1, 2, 1, 3, 4, 1, 2, 1],
      [1, 8, 9, 8, 1, 9, 8, 9],
      [1, 2, 1, null, null, null, null, null],
    ])
  })
})

describe('metro', () => {
  test('counts its stages in seconds, and does not drift', async () => {
    const script = await play(`temposet(200)
      metro.init({ event: print, time: 0.5, count: 3 }).start()
      metro.init((stage) => stage === 1000 && print('last'), 0.01).start()`)
    expect(script.prints(11)).toEqual([
      [0.5, '1'],
      [1, '2'],
      [1.5, '3'],
      [10, 'last'],
    ])
  })

  test('can be retimed, restarted and stopped from its own event', async () => {
    const script = await play(`
      let ticks = 0
      const m = metro.init((stage) => {
        print(stage)
        if (++ticks === 1) m.time = 2
        else if (ticks === 2) m.start(0.5, -1, 7)
        else if (ticks === 4) metro.free(m.id)
      })
      m.start()`)
    expect(script.prints(20)).toEqual([
      [1, '1'],
      [3, '2'],
      [3.5, '7'],
      [4, '8'],
    ])
  })

  test('a one-shot that is started again and again waits only once, and its note rings on', async () => {
    const script = await play(`
      const m = metro.init(() => midi.connect().note_on(60), 1, 1)
      function enc() { m.start() }`)
    for (const time of [0.1, 0.5, 1.2]) script.turn(time, 1, 1)
    expect(script.before(5, 'midi').map(({ time, bytes }) => [round(time), hex(bytes)])).toEqual([
      [2.2, '90 3C 64'],
    ])
  })

  test('an event that runs away ends its metro alone', async () => {
    const script = await play(`metro.init(() => { for (;;); }, 1).start()
      metro.init(print, 2, 2).start()`)
    expect(script.errors(5)).toHaveLength(1)
    expect(script.texts(5)).toEqual(['1', '2'])
  })
})

describe('lattice', () => {
  const sequencer = (options) => `const l = lattice.new()
    const s = l.new_sprocket({ action: (t) => print(t), ...${JSON.stringify(options)} })
    l.start()`

  test('follows the beat clock through a change of tempo', async () => {
    const script = await play(sequencer({ division: 1 / 4 }))
    script.at(2, { type: 'transport.tempo', bpm: 120 })
    expect(script.prints(3.1)).toEqual([
      [0, '0'],
      [1, '96'],
      [2, '192'],
      [2.5, '288'],
      [3, '384'],
    ])
  })

  const reruns = fc.record({
    division: fc.constantFrom(1 / 16, 1 / 12, 1 / 8, 1 / 5, 3 / 16),
    swing: fc.constantFrom(50, 66, 30),
    delay: fc.constantFrom(0, 0.25, 1),
    time: fc.integer({ min: 1, max: 300 }).map((hundredths) => hundredths / 100 + 0.001),
  })
  test.each(fc.sample(reruns, { seed: 1, numRuns: 12 }))(
    'run again at $time, it plays what it would have played',
    async ({ time, ...sprocket }) => {
      const [plain, again] = [await play(sequencer(sprocket)), await play(sequencer(sprocket))]
      again.rerun(time)
      expect(again.prints(4)).toEqual(plain.prints(4))
    },
  )

  test('sprockets go in their order, and can change and restart from an action', async () => {
    const [order, shorter, restarted] = await results(
      `const l = lattice.new({ auto: false }), o = []
      for (const order of [5, 1, 3]) l.new_sprocket({ order, action: () => o.push(order) })
      l.start(); l.pulse(); return o`,
      `const l = lattice.new({ auto: false }), o = []
      const s = l.new_sprocket({ division: 1, action: (t) => o.push(t) })
      l.start()
      for (let i = 0; i < 200; i++) { if (i === 100) s.set_division(1 / 8); l.pulse() }
      return o`,
      `const l = lattice.new({ auto: false }), o = []
      l.new_sprocket({ action: (t) => o.push(t) })
      l.start()
      for (let i = 0; i < 250; i++) { if (i === 100) l.hard_restart(); l.pulse() }
      return o`,
    )
    expect([order, shorter, restarted]).toEqual([
      [1, 3, 5],
      [0, 100, 144, 192],
      [0, 96, 0, 96],
    ])
  })

  test('an action that restarts it keeps the beat', async () => {
    const script = await play(`const l = lattice.new()
      l.new_sprocket({ action: (t) => (t === 192 ? l.hard_restart() : print(t)) })
      l.start()`)
    expect(script.prints(4.5)).toEqual([
      [0, '0'],
      [1, '96'],
      [2, '0'],
      [3, '96'],
      [4, '0'],
    ])
  })
})

describe('midi.connect', () => {
  test('sends with the defaults of norns, to the main output or an instrument', async () => {
    const script = await play(`const m = midi.connect()
      m.note_on(60); m.note_off(60, 0); m.cc(74, 20.4, 2); m.pitchbend(8193, 3); m.program_change(5); m.start()
      m.send({ type: 'channel_pressure', val: 300 })
      print(midi.vports.map(({ name }) => name).slice(0, 6))
      midi.connect(3).note_on(40); midi.connect(16).note_on(41)`)
    const sent = script.before(1, 'midi').map(({ to, bytes }) => `${to.instrument ?? ''}${hex(bytes)}`)
    expect(sent).toEqual([
      '90 3C 64',
      '80 3C 00',
      'B1 4A 14',
      'E2 01 40',
      'C0 05',
      'FA',
      'D0 7F',
      'bass90 28 64',
    ])
    expect(script.texts()).toEqual(['["main output","keys","bass","pad","drums","none"]'])
  })

  test('takes null for an argument that is left out, as norns takes nil', async () => {
    const script = await play(`const m = midi.connect()
      m.note_on(60, null, 2); m.note_off(60, null, 2); m.send({ type: 'cc', cc: 1, val: 2, ch: null })
      metro.init(() => m.stop(), null, 1).start()`)
    expect(script.before(3, 'midi').map(({ bytes }) => hex(bytes))).toEqual([
      '91 3C 64',
      '81 3C 64',
      'B0 01 02',
      'FC',
    ])
  })

  test('port 1 hears every input, and a named one its own', async () => {
    const script = await play(`
      for (const port of [1, 2, 'Pads']) midi.connect(port).event = (data) => print(port, midi.to_msg(data).note)`)
    script.engine.midiReceived.emit('Keys', [0x90, 60, 1])
    script.engine.midiReceived.emit('Pads', [0x90, 36, 1])
    expect(script.texts()).toEqual(['1 60', '1 36', 'Pads 36'])
  })

  test('to_data undoes to_msg', async () => {
    const messages = [
      [0x85, 1, 2],
      [0x9f, 60, 3],
      [0xa0, 4, 5],
      [0xb2, 7, 8],
      [0xc3, 9],
      [0xd4, 10],
      [0xe5, 11, 12],
      [0xf2, 1, 2],
      [0xf3, 4],
      [0xf8],
      [0xfb],
    ]
    expect(await values(...messages.map((bytes) => `midi.to_data(midi.to_msg([${bytes}]))`))).toEqual(
      messages,
    )
  })
})

test('a pattern’s step is the number of the event that plays, through an overdub', async () => {
  const script = await play(`const p = pattern_time.new()
    p.process = (event) => print(event, p.step, p.event[p.step - 1])
    Object.assign(p, { event: ['a', 'b'], time: [1, 1], count: 2, step: 2 })
    p.start()
    await clock.sleep(0.5)
    p.set_overdub(1); p.watch('x'); p.set_overdub(0)`)
  expect(script.texts(4.2)).toEqual(['a 1 a', 'b 3 b', 'a 1 a', 'x 2 x', 'b 3 b', 'a 1 a'])
})
