import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { printJson } from '../../src/core/formats/json/print'
import { readColumn } from '../../src/core/formats/json/column'
import { migrate } from '../../src/core/formats/native/versions'
import { writePattern } from '../../src/core/formats/native/pattern-file'
import { writeSet } from '../../src/core/formats/native/set-file'
import { PatternBuilder } from '../../src/core/model/pattern/build'
import { patternGestures } from '../../src/core/model/pattern/flatten'
import { emptySet } from '../../src/core/model/set/set'
import { EMPTY_SLOT } from '../../src/core/model/set/slot'
import { openPattern, openSet, refusal, setJson, textOf } from './support'

const notes = { kind: 'notes', times: [0, 1], durations: [1, 1], pitches: [60, 62] }
const sweep = { kind: 'control', target: { kind: 'cc', midiChannel: 1, number: 74 }, times: [0], values: [5] }
const withPattern = (pattern: object, slot: object = {}) =>
  setJson({ slots: [{ ...slot, pattern: { unit: 'beats', length: 4, ...pattern } }] })
const withLane = (lane: object) => withPattern({ lanes: [lane] })

describe('a set file', () => {
  it('needs nothing but its format and version', () => {
    expect(openSet(setJson({ version: 3 }))).toEqual({ ...emptySet(), name: 'file' })
  })

  it('fills in what a person leaves out, at every level', () => {
    const set = openSet(
      setJson({
        version: 3,
        signature: { beats: 3 },
        midi: { outputs: [{ port: 'Synth' }] },
        mappings: [{ source: { kind: 'cc', number: 1 }, target: { kind: 'channel', name: 'bass.cutoff' } }],
        slots: [
          { slot: 3, quantise: { grid: 0.5 }, pattern: { unit: 'beats', length: 4, lanes: [notes] } },
          { destination: { kind: 'port' } },
        ],
      }),
    )
    expect(set.signature).toEqual({ beats: 3, unit: 4 })
    expect(set.midi).toMatchObject({ thru: true, outputs: [{ port: 'Synth', offsetMs: 0 }] })
    expect(set.mappings[0]).toMatchObject({ takeover: 'jump', source: { port: null, encoding: 'absolute' } })
    expect(set.slots[2]).toMatchObject({ playing: true, sync: 1, quantise: { grid: 0.5, strength: 1 } })
    expect(set.slots[2].pattern.lanes[0].velocities).toEqual(Float64Array.of(100, 100))
    expect(set.slots[3]).toEqual({
      ...EMPTY_SLOT,
      destination: { kind: 'port', port: '', midiChannel: null },
    })
  })

  it.each([false, true])('keeps every number exactly (packed: %s)', (pack) => {
    fc.assert(
      fc.property(fc.float64Array({ noNaN: true, noDefaultInfinity: true, maxLength: 40 }), (column) => {
        expect(readColumn(JSON.parse(textOf(printJson({ column }, pack))).column, '')).toEqual(column)
      }),
      { seed: 1 },
    )
    const long = Float64Array.from({ length: 10_000 }, (_, index) => Math.sin(index)).subarray(1)
    expect(readColumn(JSON.parse(textOf(printJson({ long }, pack))).long, '')).toEqual(long)
  })

  it('keeps the order of simultaneous events in different lanes', () => {
    const builder = new PatternBuilder()
    for (const number of [9, 1, 5, 1, 9])
      builder.add(1234.5, { type: 'control', target: { kind: 'cc', midiChannel: 1, number }, value: number })
    const pattern = builder.finish('seconds', 2000)
    const reopened = openPattern(textOf(writePattern({ pattern, name: 'a', speed: 0.5 })))
    expect(reopened).toMatchObject({ pattern, name: 'a', speed: 0.5 })
    expect(patternGestures(reopened.pattern).map(({ gesture }) => gesture.value)).toEqual([9, 1, 5, 1, 9])
  })

  it('keeps any text and any JSON', () => {
    const json = fc.jsonValue().map((value) => JSON.parse(JSON.stringify(value)))
    fc.assert(
      fc.property(fc.string({ unit: 'binary' }), json, (text, data) => {
        const set = { ...emptySet(), name: text, script: `${text}\r\n\ud800`, storage: { [text]: data } }
        expect(openSet(textOf(writeSet(set)))).toEqual(set)
      }),
      { seed: 2, numRuns: 50 },
    )
  })

  it('treats __proto__ as a name like any other', () => {
    const storage = '{"__proto__":{"polluted":1},"constructor":{"__proto__":[2]}}'
    const set = openSet(`{"format":"knobloop-set","version":1,"storage":${storage}}`)
    expect(textOf(writeSet(set))).toContain(storage)
    expect(Object.getPrototypeOf(set.storage)).toBe(Object.prototype)
    expect(refusal('{"format":"knobloop-set","version":1,"__proto__":{"tempo":1}}')).toMatch(
      /__proto__ is not a field/,
    )
    expect({}.polluted).toBeUndefined()
  })

  it.each([
    [setJson({ tempo: '120' }), 'tempo must be a number, not "120"'],
    [setJson({ tempo: 1000 }), 'tempo must be at most 999, not 1000'],
    [setJson({ temp: 90 }), 'temp is not a field'],
    [setJson({ midi: { outputs: [{ port: 'a', clock: true }] } }), 'midi.outputs[0].clock is not a field'],
    [setJson({ knobs: [] }), 'knobs must have exactly 8 entries'],
    [setJson({ slots: {} }), 'slots must be a list'],
    [setJson({ slots: [{ slot: 2 }, { slot: 2 }] }), 'slots[1] is slot 2, which is already listed'],
    [setJson({ slots: Array(17).fill({}) }), 'slots[16].slot must be at most 16'],
    [setJson({ slots: [{ direction: 'up' }] }), 'slots[0].direction must be one of "forward", "reverse"'],
    [
      setJson({
        performances: [{ id: 1, seconds: 1, kinds: [], times: [0], kindIndices: [0], numbers: [] }],
      }),
      'performances[0] is wrong: event 1',
    ],
    [withPattern({}, { sync: 0 }), 'slots[0].sync must be above 0 for a pattern in beats'],
    [withPattern({ length: 0 }), 'slots[0].pattern.length must be at least 0.001'],
    [withPattern({ window: { start: 1, end: 5 } }), 'slots[0].pattern.window must end after its start'],
    [withPattern({ lanes: [sweep, notes, sweep] }), 'lanes[2] has the same target as lanes[0]'],
    [withLane({ ...notes, times: [1, 0] }), 'lanes[0].times[1] is 0, after 1'],
    [withLane({ ...notes, times: [0, 4] }), 'times[1] is 4, but must be from 0 to below the length, 4'],
    [withLane({ ...notes, times: [0, null] }), 'times[1] must be a number, not null'],
    [withLane({ ...notes, pitches: [60] }), 'pitches must have one entry for each of the times: 2, not 1'],
    [withLane({ ...notes, pitches: undefined }), 'pitches is missing'],
    [withLane({ ...notes, velocities: [1, 0] }), 'velocities[1] must be from 1 to 127, not 0'],
    [withLane({ ...notes, durations: [1, -1] }), 'durations[1] must be at least 0'],
    [withLane({ ...notes, values: [1, 2] }), 'lanes[0].values is not a field'],
    [withLane({ ...sweep, values: [128] }), 'values[0] must be from 0 to 127'],
    [withLane({ ...sweep, initial: -1 }), 'initial must be from 0 to 127'],
    [withLane({ ...sweep, values: { float64: 'AAA' } }), 'values.float64 is not 64-bit numbers'],
    [withLane({ ...sweep, target: { kind: 'knob' } }), 'target.kind must be one of "cc", "polyPressure"'],
    [withLane(sweep).replace('[5]', '[1e999]'), 'values[0] must be a number, not Infinity'],
    ['{"format":"knobloop-set",\n"version":1,\n"tempo":90,\n}', 'line 4, column 1'],
    ['{"format":"knobloop-set",\n"version":1,\n"tempo": fast, "name": "a long enough name"}', 'line 3'],
    [
      '{"format":"knobloop-set","tempo":90,"version":1,\n"tempo":91}',
      'Line 2 has "tempo" for the second time',
    ],
    [setJson({ tempo: 90 }).slice(0, -4), 'cut short'],
    ['{"name":"knobloop"}', 'not a Knobloop set or pattern'],
  ])('names the place and the cause: %#', (text, message) => {
    expect(refusal(text, 'a.knobloop')).toContain(message)
  })
})

describe('versions', () => {
  it('refuses a newer one by name, whatever else it holds', () => {
    expect(refusal(setJson({ version: 7, slots: 'new' }), 'show.knobloop')).toMatch(
      /^show\.knobloop: .*newer Knobloop.*version 7.*version 3/,
    )
  })

  it('runs the migrations from the version of the file onwards', () => {
    const steps = [(document) => ({ ...document, a: 1 }), (document) => ({ ...document, b: document.a ?? 0 })]
    expect(migrate({ format: 'x', version: 1 }, steps)).toEqual({ a: 1, b: 1 })
    expect(migrate({ format: 'x', version: 2 }, steps)).toEqual({ b: 0 })
    expect(migrate({ format: 'x', version: 3 }, steps)).toEqual({})
  })
})

describe('instruments', () => {
  const sub = { id: 'sub', type: 'bass' }
  const many = (count: number) =>
    Array.from({ length: count }, (_, index) => ({ id: `n${index}`, type: 'pad' }))

  it('are filled in with their defaults, and written as they are read', () => {
    const instruments = [
      { id: 'Flügel', type: 'soundFont' },
      { id: 'constructor', type: 'sampler', zones: [{ file: 'a.wav' }] },
      { id: 'bass', type: 'bass', name: 'Low' },
      ...many(30),
    ]
    const set = openSet(setJson({ version: 3, instruments }))
    expect(set.instruments.slice(0, 2)).toMatchObject([
      { bank: 0, program: 0 },
      { zones: [{ low: 0, high: 127 }] },
    ])
    expect(openSet(textOf(writeSet(set))).instruments).toEqual(set.instruments)
  })

  it.each([
    [
      { instruments: [{ id: 'sub', type: 'organ' }] },
      /instruments\[0\].type must be one of "keys", .*"sampler", not "organ"/,
    ],
    [{ instruments: [{ id: 'a.b', type: 'pad' }] }, /instruments\[0\].id .*only letters/],
    [{ instruments: [{ id: '1', type: 'pad' }] }, /begins with a letter/],
    [{ instruments: [{ id: 'macro', type: 'pad' }] }, /name other channels/],
    [{ instruments: [sub, { ...sub, id: 'Sub' }] }, /instruments\[1\].id .*another instrument has the id/],
    [{ instruments: [{ id: 'bass', type: 'pad' }] }, /"bass" is a built-in instrument/],
    [{ instruments: [{ ...sub, program: 3 }] }, /instruments\[0\].program is not a field/],
    [{ instruments: many(33) }, /at most 32/],
    [
      { instruments: [sub], slots: [{ destination: { instrument: 'sbu' } }] },
      /destination.instrument must be one of .*"sub", not "sbu"/,
    ],
  ])('are refused with the cause: %#', (fields, cause) => {
    expect(refusal(setJson({ version: 3, ...fields }))).toMatch(cause)
  })
})
