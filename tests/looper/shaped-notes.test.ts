import fc from 'fast-check'
import { expect, test } from 'vitest'
import { addNotes, emptyNoteLane } from '../../src/core/model/pattern/notes'
import { ShapedNotes } from '../../src/core/model/pattern/shaped-notes'

const LENGTH = 16
const someNote = fc.record({
  time: fc.oneof(
    fc.constant(0),
    fc.nat(LENGTH * 100 - 1).map((time) => time / 100),
  ),
  duration: fc.constantFrom(0, 0.01, 0.25, 1, 7, LENGTH, 2.5 * LENGTH),
})

test('a lane that is reversed a block at a time has each of its notes once, short or long', () => {
  const choices = [
    fc.array(someNote, { maxLength: 30 }),
    fc.integer({ min: 1, max: 9 }),
    fc.constantFrom(0, 0.25, 1),
  ]
  const property = fc.property(...choices, (notes, blocks, grid) => {
    const played = notes.map((note, pitch) => ({ ...note, pitch, velocity: 100, release: 0 }))
    const lane = addNotes(emptyNoteLane(1, null), played)
    const pattern = { unit: 'beats', length: LENGTH, window: null, lanes: [lane] }
    const shaped = new ShapedNotes(pattern, lane, { quantise: { grid, strength: 1, swing: 0.5 } })
    const pitches = Array.from({ length: blocks }, (_, block) =>
      shaped.mirroredWithin((LENGTH * block) / blocks, (LENGTH * (block + 1)) / blocks),
    ).flatMap((heard) => heard.map(({ pitch }) => pitch))
    expect(pitches.sort((a, b) => a - b)).toEqual(played.map(({ pitch }) => pitch))
  })
  fc.assert(property, { seed: 12, numRuns: 1000 })
})
