// Runs: background
import { expect, test } from '@playwright/test'
import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { ROOT } from '../support/app'

const CLI = join(ROOT, 'out/main/cli.js')
const SET = {
  format: 'knobloop-set',
  version: 1,
  scenes: [{ name: 'Verse', slots: [2] }],
  slots: [
    {
      name: 'Bass',
      destination: { instrument: 'bass' },
      pattern: {
        unit: 'beats',
        length: 2,
        lanes: [
          { kind: 'notes', times: [0], durations: [1], pitches: [36] },
          { kind: 'control', target: { kind: 'channel', name: 'bass.cutoff' }, times: [1.5], values: [1200] },
        ],
      },
    },
    {
      name: '../<b>Keys',
      playing: false,
      pattern: {
        unit: 'seconds',
        length: 0.5,
        lanes: [{ kind: 'notes', times: [0.1], durations: [0.2], pitches: [72] }],
      },
    },
  ],
}

let folder: string
const write = (name: string, text: string) => writeFileSync(join(folder, name), text)
const read = (name: string) => readFileSync(join(folder, name))
const start = (...args: string[]) => spawn(process.execPath, [CLI, ...args], { cwd: folder })

function run(...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    cwd: folder,
    encoding: 'utf8',
    timeout: 60_000,
  })
  return { status, stdout, stderr }
}

function succeed(...args: string[]) {
  const result = run(...args)
  expect(result.status, result.stderr).toBe(0)
  return result
}

const events = (...args: string[]) =>
  succeed('events', ...args)
    .stdout.split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line))

function wav(name: string) {
  const bytes = read(name)
  const format = bytes.indexOf('fmt ') + 8
  const frames = bytes.readUInt32LE(bytes.indexOf('data') + 4) / bytes.readUInt16LE(format + 12)
  return { rate: bytes.readUInt32LE(format + 4), bits: bytes.readUInt16LE(format + 14), frames }
}

test.beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'knobloop-cli-'))
  write('my sét.knobloop', JSON.stringify(SET))
})
test.afterEach(() => rmSync(folder, { recursive: true }))

test('events prints one pass as lines of JSON, and nothing else', () => {
  expect(run('events', 'my sét.knobloop')).toEqual({
    status: 0,
    stderr: '',
    stdout:
      '{"time":0,"beat":0,"from":"slot 1","type":"midi","bytes":[144,36,100]}\n' +
      '{"time":0.5,"beat":1,"from":"slot 1","type":"midi","bytes":[128,36,0]}\n' +
      '{"time":0.75,"beat":1.5,"from":"slot 1","type":"value","channel":"bass.cutoff","value":1200}\n',
  })
  expect(events('my sét.knobloop', '--scene', 'verse', '--seconds', '0.8').map(({ time }) => time)).toEqual([
    0.1, 0.3, 0.6,
  ])
})

test('--song plays the song to its end, in events, render and convert', () => {
  const scenes = [{ slots: [1] }, { slots: [2], tempo: 240, values: { 'keys.level': -6 } }]
  const song = [1, 2].map((scene) => ({ scene, bars: 1 }))
  write('song.knobloop', JSON.stringify({ ...SET, version: 3, scenes, song }))
  const late = events('song.knobloop', '--song').filter(({ time }) => time >= 2)
  expect(late.map(({ time, from }) => `${time} ${from}`)).toEqual([
    '2 scene',
    ...[2.1, 2.3, 2.6, 2.8].map((time) => `${time} slot 2`),
  ])
  succeed('render', 'song.knobloop', '--song', '--tail', 'cut', '-o', 'song.wav')
  expect(wav('song.wav').frames).toBe(3 * 48000)
  succeed('convert', 'song.knobloop', 'song.mid', '--song')
  expect(read('song.mid').includes('Scene 2')).toBe(true)
  expect(run('events', 'my sét.knobloop', '--song').stderr).toContain('It has no song.')
})

test('events runs a script, with a take played in', () => {
  write(
    'a.js',
    "clock.run(async () => { await clock.sync(1); schedule('keys', 0, 0.25, 0.5, 440); print('so true') })",
  )
  write('take.jsonl', '{"time":0.25,"bytes":[176,74,20]}\n')
  expect(events('a.js', '--seconds', '1', '--input', 'take.jsonl')).toEqual(
    expect.arrayContaining([
      { time: 0.25, beat: 0.5, from: 'input', type: 'midi', bytes: [176, 74, 20] },
      {
        time: 0.5,
        beat: 1,
        from: 'script',
        type: 'note',
        instrument: 'keys',
        frequency: 440,
        amplitude: 0.5,
        duration: 0.25,
      },
      { time: 0.5, beat: 1, from: 'script', type: 'print', text: 'so true' },
    ]),
  )
})

test('events follows the MIDI clock in a take', () => {
  const ticks = Array.from({ length: 24 * 12 }, (_, tick) => ({ time: 1 + (tick * 0.6) / 24, bytes: [0xf8] }))
  write('take.jsonl', [{ time: 1, bytes: [0xfa] }, ...ticks].map((line) => JSON.stringify(line)).join('\n'))
  const starts = events('my sét.knobloop', '--input', 'take.jsonl', '--clock', 'midi').filter(
    ({ bytes }) => bytes?.[0] === 0x90,
  )
  expect(starts.at(-1).beat).toBeCloseTo(10, 6)
  expect(starts.at(-1).time).toBeCloseTo(1 + 10 * 0.6, 2)
})

test('a task that fails ends alone, and the exit status still says so', () => {
  write('one.js', "schedule(() => missing(), 1)\nschedule(() => print('after'), 2)")
  expect(run('events', 'one.js', '--seconds', '3')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('after'),
  })
})

test('a set that was saved with every slot stopped plays them all', () => {
  const demo = readFileSync(join(ROOT, 'resources/demo.knobloop'), 'utf8')
  write('stopped.knobloop', demo.replace(/"playing": ?true/g, '"playing": false'))
  expect(run('events', 'stopped.knobloop', '--seconds', '1')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('"slot 1"'),
    stderr: expect.stringContaining('every slot stopped'),
  })
})

test('a script that fails or never ends is an error with its file and line', () => {
  write('bad.js', "print('before')\nclock.run(async () => {\n  await clock.sleep(1)\n  missing()\n})")
  const failed = run('events', 'bad.js', '--seconds', '9')
  expect(failed).toMatchObject({ status: 1, stdout: expect.stringContaining('before') })
  expect(failed.stderr).toMatch(/^knobloop: bad\.js: .*line 4.*missing/)
  write('endless.js', 'for (;;) {}')
  expect(run('render', 'endless.js', '-o', 'a.wav', '--seconds', '1')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('endless.js'),
  })
  expect(readdirSync(folder).filter((name) => name.includes('a.wav'))).toEqual([])
})

test('events ends quietly when its reader does', async () => {
  const child = start('events', 'my sét.knobloop', '--seconds', '1e9')
  const errors = child.stderr.toArray()
  await once(child.stdout, 'data')
  child.stdout.destroy()
  expect([await once(child, 'exit'), await errors]).toEqual([[0, null], []])
})

test('render writes the length and format that were asked for', () => {
  succeed(
    'render',
    'my sét.knobloop',
    '-o',
    'a.wav',
    '--bars',
    '1',
    '--sample-rate',
    '44100',
    '--bit-depth',
    '16',
  )
  expect(wav('a.wav')).toEqual({ rate: 44100, bits: 16, frames: 88200 })
  const { stderr } = succeed('render', 'my sét.knobloop', '-o', 'b.wav', '--tail', 'wrap', '--normalise')
  expect(wav('b.wav')).toEqual({ rate: 48000, bits: 24, frames: 48000 })
  expect(stderr).toBe('Wrote b.wav: 1.00 s, peak -1.0 dBFS.\n')
})

test('render keeps stems in the folder, whatever a slot is called, and lets the tail ring', () => {
  succeed('render', 'my sét.knobloop', '-o', 'a.wav', '--slot', '2', '--stems')
  const stems = readdirSync(folder).filter((name) => name.endsWith('.wav'))
  expect(stems).toEqual([expect.stringMatching(/^a-[^<>]*keys[^<>]*$/)])
  expect(wav(stems[0]).frames).toBeGreaterThan(24000)
})

test('render says first which slots play to a MIDI port', () => {
  const slots = [{ ...SET.slots[0], destination: { kind: 'port', port: 'volca', midiChannel: 1 } }]
  write('port.knobloop', JSON.stringify({ ...SET, slots }))
  const { stderr } = succeed('render', 'port.knobloop', '-o', 'a.wav')
  expect(stderr).toMatch(/^port.knobloop: Bass plays to the MIDI port “volca”\.\n.*cannot be rendered/)
})

test('Ctrl-C cancels a render and keeps the older file', async () => {
  test.skip(process.platform === 'win32', 'Signals cannot be sent on Windows.')
  write('a.wav', 'older')
  const child = start('render', 'my sét.knobloop', '-o', 'a.wav', '--seconds', '9000')
  await expect
    .poll(() =>
      readdirSync(folder).some((name) => name.endsWith('.tmp') && statSync(join(folder, name)).size > 1000),
    )
    .toBe(true)
  child.kill('SIGINT')
  expect(await once(child, 'exit')).toEqual([130, null])
  expect([readdirSync(folder).sort(), read('a.wav').toString()]).toEqual([
    ['a.wav', 'my sét.knobloop'],
    'older',
  ])
})

test('convert goes from a set through MIDI and a pattern to norns and back', () => {
  expect(succeed('convert', 'my sét.knobloop', 'a.MID').stderr).toContain('CC 74 = bass.cutoff')
  succeed('convert', 'a.MID', 'a.knobpattern')
  expect(events('a.knobpattern').map(({ time, bytes }) => [time, ...bytes.slice(0, 2)])).toEqual([
    [0, 144, 36],
    [0.5, 128, 36],
    [0.75, 176, 74],
  ])
  succeed('convert', 'a.knobpattern', 'pattern-1', '--to', 'norns')
  succeed('convert', 'pattern-1', 'b.knobloop')
  expect(JSON.parse(read('b.knobloop').toString()).slots[0].pattern.lanes.at(-1).events[0]).toEqual({
    type: 'note_on',
    note: 36,
    vel: 100,
    ch: 1,
  })
})

test('events shows the fields of a norns pattern', () => {
  cpSync(join(ROOT, 'tests/formats/samples/norns/encoder.data'), join(folder, 'encoder.data'))
  expect(
    events('encoder.data')
      .slice(0, 3)
      .map(({ time, channel, value }) => [time, channel, value]),
  ).toEqual([
    [0, 'value', 0],
    [0.125, 'value', 1],
    [0.25, 'value', 3],
  ])
})

test('mistakes give the file, the cause and the remedy, with no stack trace', () => {
  write('a.js', 'print(1)')
  const cases: [string[], RegExp][] = [
    [['events', 'missing.mid'], /missing\.mid: There is no such file\. Check/],
    [['events', 'a.js'], /a\.js: .*--seconds/],
    [['events', 'a.js', '--seconds', '1,5'], /--seconds.*number above 0/],
    [['events', 'my sét.knobloop', '--slot', '9'], /no slot "9".*1 \(Bass\), 2/],
    [['convert', 'my sét.knobloop', 'a.knobpattern'], /one pattern.*--slot/],
    [['convert', 'my sét.knobloop', 'a.txt'], /a\.txt: .*--to/],
    [['render', 'a.js', '-o', 'a.js', '--seconds', '1'], /file being read/],
    [['render', 'a.js', '-o', 'a.wav', '--seconds', '99999'], /4 GB/],
    [['rendr'], /Did you mean render/],
  ]
  for (const [args, message] of cases) {
    const { status, stdout, stderr } = run(...args)
    expect([status, stdout]).toEqual([1, ''])
    expect(stderr).toMatch(/^knobloop: /)
    expect(stderr).toMatch(message)
    expect(stderr).not.toMatch(/^\s+at /m)
  }
})
