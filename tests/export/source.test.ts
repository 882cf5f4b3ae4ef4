import { describe, expect, it } from 'vitest'
import { lengthOf } from '../../src/core/engine/export/source'
import { emptyControlLane } from '../../src/core/model/pattern/curves'
import { loop, setOf } from './sets'

const notes = (beats, settings = {}) => loop('keys', beats, [[0, 1, 60]], { sync: 4, ...settings })
const beatsOf = (slots, source = { kind: 'set' }) =>
  lengthOf(setOf(slots, { tempo: 60, scenes: [{ name: 'A', slots: [1, 2] }] }), source)

function withKnobLoop(slot, settings, name = 'keys.level') {
  const empty = emptyControlLane({ kind: 'channel', name }, 0)
  const lane = {
    ...empty,
    settings: { ...empty.settings, ...settings },
    times: Float64Array.of(1),
    values: Float64Array.of(-6),
  }
  return { ...slot, pattern: { ...slot.pattern, lanes: [...slot.pattern.lanes, lane] } }
}

function withNotesMuted(slot) {
  const [first, ...others] = slot.pattern.lanes
  const lanes = [{ ...first, settings: { ...first.settings, muted: true } }, ...others]
  return { ...slot, pattern: { ...slot.pattern, lanes } }
}

describe('the length of an export', () => {
  it.each([
    ['a muted slot', [notes(4), notes(16, { muted: true })]],
    ['a slot that a solo silences', [notes(4, { solo: true }), notes(16)]],
    ['a slot whose lanes are muted', [notes(4), withNotesMuted(notes(16))]],
    ['the muted notes beside a shorter knob loop', [withKnobLoop(withNotesMuted(notes(16)), { length: 4 })]],
    ['a muted knob loop', [withKnobLoop(notes(4), { length: 16, muted: true })]],
  ])('leaves out %s', (_, slots) => {
    expect(beatsOf(slots)).toBe(4)
  })

  it('leaves out what the mixer silences, unless a loop works its switches', () => {
    const slots = [loop('bass', 4, [[0, 1, 40]], { sync: 4 }), withKnobLoop(notes(8), { length: 16 })]
    const beatsWith = (channels, source = { kind: 'set' }) =>
      lengthOf(setOf(slots, { tempo: 60, channels }), source)
    expect(beatsWith({ 'keys.stripMute': 1 })).toBe(4)
    expect(beatsWith({ 'bass.stripSolo': 1 })).toBe(4)
    expect(beatsWith({ 'keys.stripSolo': 1 })).toBe(16)
    expect(beatsWith({ 'keys.stripMute': 1 }, { kind: 'slot', slot: 2 })).toBe(16)
    slots[0] = withKnobLoop(slots[0], {}, 'keys.stripMute')
    expect(beatsWith({ 'keys.stripMute': 1 })).toBe(16)
  })

  it('leaves a muted slot out of a scene, but not when it is exported by itself', () => {
    const slots = [notes(4), notes(16, { muted: true })]
    expect(beatsOf(slots, { kind: 'scene', scene: 1 })).toBe(4)
    expect(beatsOf(slots, { kind: 'slot', slot: 2 })).toBe(16)
  })

  it('holds a knob loop that is longer than its slot, at the slot’s speed and both ways', () => {
    expect(beatsOf([withKnobLoop(notes(4), { length: 16 })])).toBe(16)
    expect(beatsOf([withKnobLoop(notes(4), { length: 2 })])).toBe(4)
    const slow = withKnobLoop(notes(4, { speed: 0.5, direction: 'pingPong' }), { length: 16 })
    expect(beatsOf([slow], { kind: 'slot', slot: 1 })).toBe(64)
  })

  it('is still that of the loops when none is heard', () => {
    expect(beatsOf([notes(8, { muted: true })])).toBe(8)
  })
})
