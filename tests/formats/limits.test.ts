import { describe, expect, it } from 'vitest'
import { writeSet } from '../../src/core/formats/native/set-file'
import { emptyControlLane } from '../../src/core/model/pattern/curves'
import { emptySet } from '../../src/core/model/set/set'
import { EMPTY_SLOT } from '../../src/core/model/set/slot'
import { LIMITS } from '../../src/core/util/limits'
import { midiFile, openSet, refusal, setJson, textOf } from './support'

const nested = (depth: number) => JSON.parse('['.repeat(depth) + ']'.repeat(depth))
const storing = (json: string) => `{"format":"knobloop-set","version":1,"storage":{"a":${json}}}`

function setOfPoints(count: number) {
  const times = new Float64Array(count).map((_, index) => index / 7)
  const lane = {
    ...emptyControlLane({ kind: 'channel', name: 'x' }, null),
    times,
    values: new Float64Array(count),
  }
  const pattern = { unit: 'seconds' as const, length: count, window: null, lanes: [lane] }
  return { ...emptySet(), slots: emptySet().slots.with(0, { ...EMPTY_SLOT, pattern }) }
}

describe('limits', () => {
  it('allows data 64 deep anywhere, and no deeper', () => {
    const inLane = (event: unknown) =>
      setJson({
        slots: [
          { pattern: { unit: 'seconds', length: 1, lanes: [{ kind: 'data', times: [0], events: [event] }] } },
        ],
      })
    expect(openSet(inLane(nested(64))).slots[0].pattern.lanes[0].events).toEqual([nested(64)])
    expect(openSet(setJson({ storage: { a: nested(64) } })).storage.a).toEqual(nested(64))
    for (const text of [
      inLane(nested(65)),
      setJson({ storage: { a: nested(65) } }),
      storing('['.repeat(1e6)),
    ])
      expect(refusal(text)).toContain('more than 64 deep')
  })

  it('does not count brackets inside text', () => {
    const script = '\\"' + '[{'.repeat(100)
    expect(openSet(setJson({ script })).script).toBe(script)
  })

  it('refuses files, scripts and floods of small values by the name of the limit', () => {
    expect(refusal(new Uint8Array(LIMITS.fileBytes + 1))).toContain('256 MB')
    expect(refusal(' '.repeat(LIMITS.scriptBytes) + 'a()', 'a.js')).toContain('1 MB')
    expect(refusal(setJson({ script: 'a'.repeat(LIMITS.scriptBytes + 1) }))).toContain('1 MB')
    expect(refusal(storing(`[${'[],'.repeat(6_000_001)}`))).toContain('6 million lists')
    const names = Array.from({ length: 600_000 }, (_, index) => `"k${index}":0`)
    expect(refusal(storing(`{${names.join()}}`))).toContain('500,000 different field names')
    expect(refusal(setJson({ scenes: Array(300_000).fill(0) }))).toContain('250,000 settings')
    expect(refusal(`return {{${'1,'.repeat(LIMITS.events + 1)}}}`)).toContain('5 million events')
  })

  it('refuses a MIDI file of more than 5 million events', () => {
    const track = Buffer.alloc(2 * LIMITS.events + 3)
    track[1] = 0xd0
    const head = midiFile([[]])
    head.writeUInt32BE(track.length, head.length - 4)
    expect(refusal(Buffer.concat([head, track]))).toContain('5 million events')
  })

  it('packs the columns of a very large set, which opens exactly', () => {
    const set = setOfPoints(2_000_001)
    const text = textOf(writeSet(set))
    expect(text.length).toBeLessThan(13 * 2_000_001)
    const bytesOf = ({ slots }) => Buffer.from(slots[0].pattern.lanes[0].times.buffer)
    expect(bytesOf(openSet(text)).equals(bytesOf(set))).toBe(true)
  })

  it('will not save what it could not open', () => {
    expect(() => textOf(writeSet(setOfPoints(LIMITS.events + 1)))).toThrow('5 million events')
    expect(() => textOf(writeSet({ ...emptySet(), storage: { a: nested(65) } }))).toThrow('64 deep')
    const broken = setOfPoints(3)
    broken.slots[0].pattern.lanes[0].values[1] = NaN
    expect(openSet(textOf(writeSet(broken))).slots[0].pattern.lanes[0].values).toEqual(new Float64Array(3))
  })
})
