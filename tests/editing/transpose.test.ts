import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { PatternBuilder } from '../../src/core/model/pattern/build'
import { mapping, simulateRig } from '../midi/rig'
import { simulate } from '../support/engine'
import { byte, freeLoop, inOrder, looping, note, perform, reopened, update } from '../looper/playing'

const messages = (heard) => heard.map(([, message]) => message)
const pitches = (heard) =>
  messages(heard).flatMap((text) => (text[0] === '9' ? parseInt(text.slice(3, 5), 16) : []))

describe('a change of the transpose', () => {
  test.each(['forward', 'reverse'])(
    'moves a drone at once, and it ends when it would have, %s',
    async (direction) => {
      const sim = perform(await freeLoop(note(0, 7.5), 8), [
        [8, update({ direction })],
        [18, update({ transpose: 1 })],
      ])
      expect(sim.heard(17, 24.001).slice(0, 3)).toEqual([
        [18, '80 3C 00'],
        [18, '90 3D 64'],
        [direction === 'forward' ? 23.5 : 24, '80 3D 00'],
      ])
    },
  )

  test('moves a chord onto its own notes', async () => {
    const chord = inOrder(note(0, 1.5, '3C'), note(0, 1.5, '43'))
    const sim = perform(await freeLoop(chord, 2), [[2.5, update({ transpose: 7 })]])
    expect(messages(sim.heard(2.5, 4)).join()).toBe('80 3C 00,80 43 00,90 43 64,90 4A 64,80 43 00,80 4A 00')
  })

  test('just ahead of the beat leaves the note that ends there', async () => {
    const sim = perform(await freeLoop(note(0, 0.99), 1), [[2.95, update({ transpose: 7 })]])
    expect(messages(sim.heard(2, 4))).toEqual(['90 3C 64', '80 3C 00', '90 43 64', '80 43 00'])
  })

  test('changes the loop’s pedal, and takes a key’s pressure along', async () => {
    const steps = inOrder(note(0, 1.5), [
      [0.1, 'B0 40 7F'],
      [0.2, 'A0 3C 20'],
      [1.8, 'B0 40 00'],
    ])
    const sim = perform(await freeLoop(steps, 2), [[3, update({ transpose: 2 })]])
    expect(messages(sim.heard(3, 3.1)).join()).toBe('80 3C 00,B0 40 00,B0 40 7F,90 3E 64,A0 3C 00,A0 3E 20')
  })

  test('does not strike a drum again', async () => {
    const sim = perform(await freeLoop(note(0, 1.5), 2), [
      [2, update({ destination: { kind: 'instrument', instrument: 'drums' } })],
      [4.5, update({ transpose: 2 })],
    ])
    expect(sim.heard(4.1, 5)).toEqual([])
  })

  test('moves a note that was recorded from a script', async () => {
    const builder = new PatternBuilder()
    builder.add(0, { type: 'tone', instrument: 'pad', frequency: 220, amplitude: 0.5, duration: 7 })
    const sim = perform(await looping(builder.finish('seconds', 8)), [[2, update({ transpose: 12 })]])
    expect(sim.events.filter(({ time }) => time === 2)).toMatchObject([
      { type: 'release' },
      { type: 'note', frequency: expect.closeTo(440), duration: 5 },
    ])
  })
})

test('it is saved with the set, and Undo passes over it', async () => {
  const sim = perform(await freeLoop(note(0, 0.5), 1), [[1.6, update({ transpose: -3 })]])
  expect(sim.engine.live.history.undo).toBe('Record')
  const again = perform(await reopened(sim), [[0, 'transport.play']])
  expect(pitches(again.heard(0, 1))).toEqual([57])
})

test('drums stay what they are, on the kit and on channel 10 of a port', async () => {
  const hits = inOrder(note(0, 0.1, '24'), [
    [0.2, '99 26 64'],
    [0.3, '89 26 00'],
  ])
  const to = (destination) => update({ transpose: 5, destination })
  const sim = perform(await freeLoop(hits, 1), [[1.5, to({ kind: 'instrument', instrument: 'drums' })]])
  expect(pitches(sim.heard(2, 2.5))).toEqual([36, 38])
  sim.at(2.5, to({ kind: 'port', port: 'Synth', midiChannel: null }))
  expect(pitches(sim.heard(3, 4))).toEqual([41, 38])
})

test('live playing is not transposed, and an overdub comes back as it was played', async () => {
  const sim = perform(await freeLoop(note(0, 0.1), 1), [
    [1.2, update({ transpose: 5 })],
    [1.3, 'slot.overdub'],
    ...note(1.5, 0.2, '30'),
    [1.9, 'slot.overdub'],
  ])
  expect(pitches(sim.heard(1, 2, 'input'))).toEqual([48])
  expect(sim.heard(2.4, 2.9)).toEqual([
    [2.5, '90 30 64'],
    [2.7, '80 30 00'],
  ])
  sim.at(2.9, update({ transpose: 0 }))
  expect(pitches(sim.heard(3, 4))).toEqual([60, 43])
})

test('a take comes back as played, with its key pressure, though the transpose changes under a held key', async () => {
  const sim = perform(await simulate(), [
    [0, update({ transpose: 4 })],
    [0, 'slot.record'],
    [0, '90 3C 64'],
    [0.1, update({ transpose: 9 })],
    [0.2, 'A0 3C 20'],
    [0.3, '80 3C 00'],
    [0.4, update({ transpose: 4 })],
    [1, 'slot.record'],
  ])
  expect(sim.heard(2, 3)).toEqual(
    expect.arrayContaining([
      [2, '90 3C 64'],
      [2.2, 'A0 3C 20'],
      [2.3, '80 3C 00'],
    ]),
  )
})

test('keys can play the transpose, in silence, but not while they are recorded', async () => {
  const sim = perform(await freeLoop(note(0, 0.1), 1), [
    [1.2, update({ keysTranspose: true })],
    ...note(1.5, 0.1, '3F'),
  ])
  expect(sim.heard(1, 2, 'input')).toEqual([])
  perform(sim, [[2.2, 'slot.overdub'], ...note(2.5, 0.1, '30')])
  expect(pitches(sim.heard(3, 4))).toEqual([63, 48])
})

test('a knob turns it an octave each way', async () => {
  const rig = await simulateRig()
  const target = { kind: 'slot', action: 'transpose', slot: 1 }
  rig.command({ type: 'midi.setMapping', index: 0, mapping: mapping(target, { kind: 'cc', number: 20 }) })
  const turned = ['00', '40', '7F'].map((value) => {
    rig.play(`B0 14 ${value}`, 0.1)
    return rig.engine.set.slots[0].transpose
  })
  expect(turned).toEqual([-12, 0, 12])
})

test('no note sticks, however it is changed', async () => {
  const at = fc.integer({ min: 0, max: 90 }).map((step) => step / 100)
  const notes = fc.uniqueArray(fc.tuple(fc.constantFrom(0, 1, 12, 59, 60, 61, 62, 115, 126, 127), at, at), {
    minLength: 1,
    selector: ([pitch]) => pitch,
  })
  const changes = fc.array(fc.oneof(fc.integer({ min: -2, max: 2 }), fc.integer({ min: -24, max: 24 })), {
    minLength: 10,
    maxLength: 30,
  })
  const property = fc.asyncProperty(notes, changes, async (played, transposes) => {
    const steps = played.map(([pitch, time, length]) => note(time, 0.01 + length, byte(pitch)))
    const sim = await freeLoop(inOrder(...steps), 2)
    perform(
      sim,
      transposes.map((transpose, index) => [2 + index * 0.23, update({ transpose })]),
    )
    const down = new Set()
    for (const text of messages(perform(sim, [[10, 'slot.stop']]).heard(0, 11))) {
      expect(parseInt(text.slice(3, 5), 16)).toBeLessThan(128)
      expect(down.delete(text.slice(3, 5))).toBe(text[0] === '8')
      if (text[0] === '9') down.add(text.slice(3, 5))
    }
    expect([...down]).toEqual([])
  })
  await fc.assert(property, { seed: 17, numRuns: 60 })
})
