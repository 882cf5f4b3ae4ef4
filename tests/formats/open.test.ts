import { gzipSync } from 'node:zlib'
import { describe, expect, it } from 'vitest'
import { Simulation } from '../../src/core/engine/export/simulate'
import { readDocument } from '../../src/core/formats/open'
import { asPlayableSet } from '../../src/core/formats/playable'
import { readProfile } from '../../src/core/formats/native/profile-file'
import { readMidiLog } from '../../src/core/formats/midi-log'
import {
  end,
  midiFile,
  off,
  on,
  open,
  openPattern,
  openSet,
  refusal,
  sample,
  setJson,
  tempo,
} from './support'

const TAKE = '{"time":0.5,"bytes":[144,60,100]}\n{"time":1,"bytes":[128,60,0]}\n'
const TEXTS = {
  set: setJson({ name: 'Café 🎹' }).replaceAll(',', ',\n'),
  script: '// café\nprint(`a\nb`)\n',
  norns: sample('norns/mixed.data').toString(),
  tuning: '! a.scl\nQuinte juste é\n2\n3/2\n2/1\n',
  take: TAKE,
}
const utf16 = (text: string) => Buffer.from(text, 'utf16le')
const SPELLINGS = {
  'a byte-order mark': (text: string) => `\ufeff${text}`,
  CRLF: (text: string) => text.replaceAll('\n', '\r\n'),
  CR: (text: string) => text.replaceAll('\n', '\r'),
}
const OTHER_ENCODINGS = {
  'UTF-16 with CRLF': (text: string) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'big-endian UTF-16': (text: string) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 with no mark': utf16,
}

describe('files as people have them', () => {
  describe.each(Object.entries(TEXTS))('a %s with no extension', (_, text) => {
    it.each(Object.entries(SPELLINGS))('reads the same in %s', (_, respell) => {
      expect(open(respell(text))).toEqual(open(text))
    })

    it.each(Object.entries(OTHER_ENCODINGS))('is refused in %s, with the cure', (_, encode) => {
      expect(refusal(encode(text))).toContain('not UTF-8 text. Save it as UTF-8')
    })
  })

  it('opens a Scala file in Latin-1, and says what became of its description', () => {
    expect(open(Buffer.from(TEXTS.tuning, 'latin1'))).toMatchObject({
      tuning: { ...open(TEXTS.tuning).tuning, name: 'Quinte juste \ufffd' },
      notes: [expect.stringContaining('not written in UTF-8')],
    })
  })

  it('does not take a keyboard map for a scale', () => {
    const map = Buffer.from('! Five keys\n5\n4\n108\n60\n69\n440.0\n5\n')
    expect(() => readDocument(map, 'Five.KBM')).toThrow(/It is a Scala keyboard map/)
  })

  it('opens a set that has a name from such a file', () => {
    expect(openSet(setJson({ name: 'Fl\ufffdte' })).name).toBe('Fl\ufffdte')
  })

  it('goes by the content, not the extension', () => {
    const kinds = Object.values(TEXTS).map((text) => open(text, 'Überraschung 1.MID').kind)
    expect(kinds).toEqual(['set', 'script', 'pattern', 'tuning', 'pattern'])
    expect(open(midiFile([[on(0), off(100), end()]]), 'C:\\Songs\\Déjà vu.KNOBLOOP')).toMatchObject({
      kind: 'pattern',
      name: 'Déjà vu',
    })
  })

  it('opens a script that does not parse, to be mended, if its name says what it is', () => {
    expect(open('{ oops(', 'A.JS')).toMatchObject({ kind: 'script', source: '{ oops(' })
  })

  it.each([
    ['', 'a.knobloop', 'empty'],
    [' \r\n', 'a', 'empty'],
    [Buffer.alloc(4096), 'a.knobloop', 'zeros'],
    [Buffer.from(TEXTS.script + TEXTS.script, 'latin1'), 'a.js', 'not UTF-8'],
    [Buffer.from(setJson({ name: 'Café' }), 'latin1'), 'a', 'not UTF-8'],
    [Buffer.from('! a.scl\nFifth\n1\n3\xa0/2\n', 'latin1'), 'a', 'not a pitch'],
    [Buffer.from('RIFF\xc3\xa9\0\0WAVEfmt ', 'latin1'), 'a', 'audio'],
    [gzipSync(TAKE), 'a', 'archive'],
    ['RIFF\0\0\0\0WAVEfmt ', 'a.mid', 'audio'],
    ['PK\x03\x04', 'a.knobloop', 'archive'],
    ['<html>Not found</html>', 'a.mid', 'not a Standard MIDI File'],
    ['hello', 'a.txt', 'not a Knobloop set or pattern'],
  ])('names the cause when it cannot: %#', (content, name, cause) => {
    expect(refusal(content, name)).toMatch(new RegExp(`^${name}: .*${cause}`))
  })
})

describe('text from a forum or a chat', () => {
  it.each(Object.entries(TEXTS))('is the %s inside its code fence', (_, text) => {
    for (const fence of ['```', '```json', '~~~', '````js'])
      expect(open(`\n${fence}\r\n${text.trimEnd()}\n${fence.replace(/\w+/, '')}\n`)).toEqual(
        open(`${text.trimEnd()}\n`),
      )
  })

  it.each(['```SET```', '```json\nSET```', '```SET\n```\n'])(
    'may share a line with its fence: %j',
    (text) => {
      expect(open(text.replace('SET', setJson()), 'pasted.js')).toEqual(open(setJson(), 'pasted.js'))
    },
  )

  it('can be played in as a take', () => {
    const read = (line) => readMidiLog(Buffer.from(`\`\`\`jsonl\n${line}\n\`\`\`\n`), 'take')
    expect(read('{"time":1,"bytes":[250]}')).toEqual([{ time: 1, bytes: [250] }])
    expect(() => read('oops')).toThrow('Line 2 ')
  })

  it('can be a profile', () => {
    const text = sample('version-1.knobprofile')
    expect(readProfile(Buffer.from(`\`\`\`json\n${text}\`\`\`\n`))).toEqual(readProfile(text))
  })

  it('says that the words around it were left out', () => {
    expect(open('Try:\n```js\nprint(1)\n```\nIt uses `print`.', 'a.js')).toMatchObject({
      source: 'print(1)\n',
      notes: ['Left out: the text around its block of code.'],
    })
  })

  it('names a mistake by its line in the file', () => {
    expect(refusal('My set\n\n```\n{\n"a" 1}\n```')).toContain('line 5')
  })

  it('is refused if it has several blocks', () => {
    expect(refusal('```\nprint(1)\n```\nor\n```\nprint(2)\n```')).toContain('several blocks')
  })

  it('is not a script that has a fence in a comment or a template', () => {
    for (const source of ['/* Use:\n```\ngo()\n```\n*/\nprint(1)\n', 'print(`\n~~~\n`)\n'])
      expect(open(source)).toMatchObject({ source, notes: [] })
  })
})

describe('a near miss', () => {
  it.each([
    [{ slots: [{ destination: { kind: 'INSTRUMENT' } }] }, '"instrument", "port", not "INSTRUMENT"'],
    [{ slots: [{ direction: 'Reverse' }] }, '"forward", "reverse"'],
    [
      { slots: [{ pattern: { unit: 'beats', length: 1, lanes: [{ kind: 'Notes' }] } }] },
      '"notes", "control"',
    ],
    [{ mappings: [{ source: { kind: 'cc' }, target: { kind: 'Channel' } }] }, '"channel"'],
  ])('is told the values that are allowed: %#', (fields, allowed) => {
    expect(refusal(setJson(fields))).toMatch(new RegExp(`must be one of .*${allowed}`))
  })

  it.each([
    ['awake.lua', "-- awake\nengine.name = 'PolyPerc'\nfunction init()\n  clock.run(step)\nend\n"],
    ['lib.lua', 'local M = {}\nreturn M\n'],
    ['thru.lua', 'm = midi.connect()\nm.event = function(data) m:send(data) end\n'],
    ['pasted.txt', 'function key(n, z)\r  print(n)\rend\r'],
  ])('%s is known for a Lua program', (name, source) => {
    expect(refusal(source, name)).toMatch(/Lua program.*JavaScript/)
  })

  it.each(['\n', '\r', '\r\n'])(
    'in line ends does not stop scale() from reading Scala text: %j',
    async (end) => {
      const text = JSON.stringify(TEXTS.tuning.replaceAll('\n', end))
      const set = openSet(setJson({ script: `scale(${text}); print('read')` }))
      const simulation = await Simulation.create(set, { kind: 'set' })
      const events = simulation.until(0.1).filter(({ type }) => type === 'print' || type === 'error')
      simulation.dispose()
      expect(events).toMatchObject([{ type: 'print', text: 'read' }])
    },
  )
})

describe('a pattern alone', () => {
  it('plays on the instrument that its gestures turn', () => {
    const lanes = [
      { kind: 'control', target: { kind: 'channel', name: 'bass.cutoff' }, times: [], values: [] },
    ]
    const file = {
      format: 'knobloop-pattern',
      version: 1,
      tempo: 90,
      pattern: { unit: 'beats', length: 4, lanes },
    }
    const set = asPlayableSet(open(JSON.stringify(file)))
    expect(set.tempo).toBe(90)
    expect(set.slots[0]).toMatchObject({ playing: true, destination: { instrument: 'bass' } })
  })
})

describe('a take', () => {
  const read = (content: string | Buffer) => readMidiLog(Buffer.from(content), 'take')

  it('is lines of JSON in any order, with blank lines and other fields', () => {
    expect(
      read(
        '\n{"time":2,"port":"A","bytes":[248]}\r\n\n{"time":1,"type":"print","text":""}\n{"time":0,"bytes":[250]}',
      ),
    ).toEqual([
      { time: 0, bytes: [250] },
      { time: 2, bytes: [248] },
    ])
  })

  it.each(['tempo', 'tuning', 'release', 'silence'])('passes over the %s lines of events --all', (type) => {
    expect(read(`{"time":0,"type":"${type}"}\n{"time":1,"bytes":[250]}`)).toEqual([{ time: 1, bytes: [250] }])
  })

  it('or a MIDI file, through its tempo changes', () => {
    expect(read(midiFile([[on(100), tempo(0, 60), off(100), end()]]))).toEqual([
      { time: 0.5, bytes: [0x90, 60, 100] },
      { time: 1.5, bytes: [0x80, 60, 0] },
    ])
  })

  it('opens as a free loop', () => {
    expect(openPattern(TAKE).pattern).toMatchObject({
      unit: 'seconds',
      length: 1,
      lanes: [{ durations: Float64Array.of(0.5) }],
    })
  })

  it.each([
    ['{"time":1,', 'Line 3 is not a JSON object'],
    ['{"time":-1,"bytes":[248]}', 'Line 3 needs a "time"'],
    ['{"time":1,"bytes":[256]}', 'Line 3 needs "bytes"'],
  ])('names a bad line: %s', (line, message) => {
    expect(() => read(TAKE + line)).toThrow(`take: ${message}`)
  })
})
