import fc from 'fast-check'
import { spawnSync } from 'node:child_process'
import { describe, expect, it } from 'vitest'
import { Simulation } from '../../src/core/engine/export/simulate'
import { jsonKey, luaKey } from '../../src/core/formats/norns/keys'
import { writeNorns } from '../../src/core/formats/norns/write'
import { writePattern } from '../../src/core/formats/native/pattern-file'
import { asPlayableSet } from '../../src/core/formats/playable'
import { laneKey } from '../../src/core/model/pattern/pattern'
import { cc, end, midiFile, off, on, openPattern, refusal, sample, tempo, textOf } from './support'

const saved = (events: string, times: string, more = '', root = '') =>
  `return {{["event"]={2},["time"]={3},${root}},{${events}},{${times}},${more}}`
const eventsOf = (text: string | Buffer) =>
  openPattern(text).pattern.lanes.find((lane) => lane.kind === 'data').events
const rewritten = (text: string | Buffer) => textOf(writeNorns(openPattern(text)))

/** Follows the references as tab.load does, and prints every key and value with its type, in order. */
const DESCRIBE = `
local tables = assert(load(io.read('a'), 'file', 't', {}))()
local function describe(value)
  if type(value) ~= 'table' then return type(value) .. ' ' .. tostring(value) end
  local parts = {}
  for key, member in pairs(tables[value[1]]) do parts[#parts + 1] = describe(key) .. '=' .. describe(member) end
  table.sort(parts)
  return '{' .. table.concat(parts, ',') .. '}'
end
io.write(describe({1}))`

function inLua(text: string | Buffer) {
  const { stdout, stderr, status } = spawnSync('lua5.3', ['-e', DESCRIBE], { input: text, encoding: 'utf8' })
  expect([stderr, status]).toEqual(['', 0])
  return stdout
}

describe('a norns pattern', () => {
  it('has a lane for each numeric field, beside its whole events', () => {
    const { pattern, speed } = openPattern(sample('norns/grid-notes.data'))
    expect([pattern.length, speed]).toEqual([2, 2])
    expect(pattern.lanes.map(laneKey)).toEqual(['field:id', 'field:state', 'field:x', 'field:y', 'data'])
    expect(pattern.lanes[2]).toMatchObject({
      times: Float64Array.of(0, 0.25, 0.5, 1.5),
      values: Float64Array.of(3, 3, 5, 5),
    })
  })

  it('keeps events of any shape', () => {
    expect(eventsOf(sample('norns/mixed.data'))).toEqual([
      { type: 'cc', ch: 1, cc: 74, val: 20 },
      'pause',
      { pos: [1, 2.5, 1e-5], label: 'café "A"\nline two', on: true },
      ['cutoff', 0.25, false],
    ])
  })

  it("reaches a script's process whole", async () => {
    const set = asPlayableSet(openPattern(sample('norns/mixed.data')))
    const script = 'slot(1).process = (event) => print(JSON.stringify(event))'
    const simulation = await Simulation.create({ ...set, script }, { kind: 'set' })
    const printed = simulation
      .until(2)
      .flatMap((event) => (event.type === 'print' ? [JSON.parse(event.text)] : []))
    simulation.dispose()
    expect(printed).toEqual(eventsOf(sample('norns/mixed.data')))
  })

  it('keeps its length past a negative gap, and its pace with an extreme time factor', () => {
    const { pattern, speed, notes } = openPattern(
      saved('1,2,3', '1,-0.25,1', '', '["time_factor"]=16,["rec"]=0'),
    )
    expect([[...pattern.lanes[0].times], pattern.length, speed]).toEqual([[0, 2, 2], 3.5, 1 / 8])
    expect(notes.join()).toMatch(/1 other field.*time_factor of 16.*1 negative gap/)
  })

  it('writes back only its events once a field has been given a target', () => {
    const document = openPattern(sample('norns/encoder.data'))
    const lanes = document.pattern.lanes.with(0, {
      ...document.pattern.lanes[0],
      target: { kind: 'channel', name: 'bass.cutoff' },
    })
    expect(textOf(writeNorns({ ...document, pattern: { ...document.pattern, lanes } }))).toBe(
      textOf(writeNorns(document)),
    )
  })

  it('round-trips any JSON event and any key', () => {
    const scalar = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.boolean(),
      fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0),
    )
    const key = fc.oneof(
      fc.string(),
      fc.constantFrom('1', "'1", "''2.5", '[true]', "'[false]", '-1', '01', '__proto__'),
    )
    const event = fc.oneof(scalar, fc.array(scalar, { minLength: 1 }), fc.dictionary(key, scalar))
    fc.assert(
      fc.property(fc.array(event, { minLength: 1 }), key, (events, name) => {
        const lanes = [{ kind: 'data', times: events.map((_, index) => index), events }]
        const file = {
          format: 'knobloop-pattern',
          version: 1,
          pattern: { unit: 'seconds', length: 99, lanes },
        }
        expect(JSON.stringify(eventsOf(rewritten(JSON.stringify(file))))).toBe(JSON.stringify(events))
        expect(luaKey(jsonKey(name))).toBe(name)
      }),
      { seed: 4, numRuns: 60 },
    )
  })

  const bomb = Array.from({ length: 40 }, (_, index) => `{{${index + 5}},{${index + 5}}}`).join() + ',{}'
  const chain = Array.from({ length: 70 }, (_, index) => `{{${index + 5}}}`).join() + ',{}'
  it.each([
    [sample('norns/preset.data'), 'a norns table, but not a pattern'],
    [saved('{4}', '1', '{["me"]={4}}'), 'Table 4 contains itself'],
    [saved('{4}', '1', bomb), 'expand past the limit'],
    [saved('{4}', '1', chain), 'more than 64 deep'],
    [saved('{9}', '1'), 'table 9, which is not in the file'],
    [saved('1', '1', '', '["count"]=2'), 'count is 2, but it has 1 event and 1 time'],
    [saved('1', '"soon"'), 'time 1 must be a number'],
    [saved('1', '1', '', '["time_factor"]=0'), 'time_factor must be a number above 0'],
    [saved('1', 'inf'), 'not finite'],
    [saved('1', '1e300'), 'limit for a loop'],
    [saved('os.exit()', '1'), 'never run'],
    [saved('1', '1') + ' print(1)', 'never run'],
    [saved('"a', '1'), 'broken at line 1'],
    [saved('1', '1').slice(0, -3), 'cut short'],
  ])('is refused with its cause: %#', (text, cause) => {
    expect(refusal(text)).toContain(cause)
  })
})

describe('a pattern from here, for norns', () => {
  it('is MIDI as norns words it, begins at its first event and keeps its length', () => {
    const text = rewritten(midiFile([[tempo(0, 60), on(100), cc(50, 74, 20), off(50), end(200)]]))
    expect(eventsOf(text)).toEqual([
      { type: 'note_on', note: 60, vel: 100, ch: 1 },
      { type: 'cc', cc: 74, val: 20, ch: 1 },
      { type: 'note_off', note: 60, vel: 0, ch: 1 },
    ])
    expect(openPattern(text).pattern).toMatchObject({ length: 4 })
    expect([...openPattern(text).pattern.lanes.at(-1).times]).toEqual([0, 0.5, 1])
  })

  it('is its window, with a release across the end wrapped round', () => {
    const lanes = [{ kind: 'notes', times: [0, 2.5], durations: [0.5, 1], pitches: [1, 2] }]
    const pattern = { unit: 'seconds', length: 9, window: { start: 1, end: 3 }, lanes }
    const text = rewritten(JSON.stringify({ format: 'knobloop-pattern', version: 1, pattern }))
    expect(eventsOf(text)).toMatchObject([
      { type: 'note_off', note: 2 },
      { type: 'note_on', note: 2 },
    ])
    expect(openPattern(text).pattern.length).toBe(2)
  })
})

describe.skipIf(spawnSync('lua5.3', ['-v']).error)('in Lua 5.3', () => {
  const odd = saved(
    '{4},{5},"\\0001\\r\\t\\\\"',
    '0.1,0.0123456789012,0',
    '{7,[3]="a",["3"]="b",[true]=1e+300,[-1.5]={5}},{}',
    '["count"]=3,["time_factor"]=0.3',
  )
  it.each([...['encoder', 'grid-notes', 'mixed'].map((name) => sample(`norns/${name}.data`)), odd])(
    'what is written back through a pattern file equals what was read: %#',
    (text) => expect(inLua(rewritten(textOf(writePattern(openPattern(text)))))).toBe(inLua(text)),
  )
})
