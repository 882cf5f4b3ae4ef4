import { describe, expect, test } from 'vitest'
import { freeSlots } from '../../src/core/model/contract/state'
import { readDocument } from '../../src/core/formats/open'
import { valueAt } from '../../src/core/model/pattern/curves'
import { onBuiltIns } from '../../src/core/model/pattern/move-gestures'
import { curveOn, withCurve } from '../../src/core/model/pattern/sole-curve'
import { emptySet } from '../../src/core/model/set/set'
import { BUILT_IN_ONLY } from '../../src/core/model/sound/instruments'
import { placeOnKnob, placeParts, placesFrom, placeWhole, songFields } from '../../src/main/app/placement'
import { end, midiFile, off, on, openPattern, openSet, setJson, tempo } from '../formats/support'
import { simulate } from '../support/engine'

const track = (text, pitch, channel) => [
  { deltaTime: 0, type: 'trackName', text },
  on(0, pitch, channel),
  off(50, pitch, channel),
  end(750),
]
const song = readDocument(
  midiFile([[tempo(0, 60), end()], track('Piano', 60, 0), track('Bass', 36, 1), track('Kit', 38, 9)]),
  'Song.mid',
  { split: true },
)
const cc = (number) => ({ kind: 'cc', midiChannel: 1, number })
const channel = (name) => ({ kind: 'channel', name })
const curve = (target, times, values) => ({ kind: 'control', target, times, values })
const lone = (length, lanes, rest = {}) =>
  openPattern(
    JSON.stringify({
      format: 'knobloop-pattern',
      version: 1,
      name: 'Dip',
      pattern: { unit: 'beats', length, lanes, ...rest },
    }),
  )
const dip = lone(1, [curve(cc(1), [0, 0.5], [127, 0])])
const riff = { kind: 'notes', times: [0], durations: [1], pitches: [48] }
const withRiff = (...lanes) =>
  openSet(setJson({ slots: [{ sync: 4, pattern: { unit: 'beats', length: 4, lanes: [riff, ...lanes] } }] }))

function splitSong({ engine }, slot) {
  const patterns = placeParts(
    engine.set,
    song.song.parts,
    placesFrom(slot, freeSlots(engine.set, engine.live)),
  )
  return { kind: 'patterns', label: 'Open Song', patterns }
}
const onsets = (sim, start, end) =>
  sim.heard(start, end).filter(([, bytes]) => /^9.* 64$/.test(bytes) && !bytes.includes(' 30 '))
const contents = ({ engine }) =>
  engine.set.slots.flatMap(({ pattern, name, destination }) =>
    pattern ? `${name}: ${destination.instrument}` : [],
  )

describe('a song', () => {
  test('comes in on the next bar, all in phase, and stays so through Stop and Play', async () => {
    const sim = await simulate(withRiff())
    sim.at(0, 'transport.play')
    sim.until(0.7)
    sim.engine.bringIn(splitSong(sim, 2))
    expect(onsets(sim, 0, 7).map(([time]) => time)).toEqual([2, 2, 2, 6, 6, 6])
    expect(contents(sim)).toEqual([': keys', 'Piano: keys', 'Bass: bass', 'Kit: drums'])
    sim.at(7, 'transport.stop')
    sim.at(8, 'transport.play')
    expect(onsets(sim, 7, 11).map(([time]) => time)).toEqual([8, 8, 8])
  })

  test('is in tune and in step on a slot that was transposed and reversed, and undo brings those back', async () => {
    const sim = await simulate(withRiff())
    const settings = { transpose: 5, direction: 'reverse' }
    sim.at(0, { type: 'slot.update', slot: 1, settings })
    sim.engine.bringIn(splitSong(sim, 1))
    sim.at(0, 'transport.play')
    expect(onsets(sim, 0, 3)).toContainEqual([0, '90 3C 64'])
    sim.at(3, 'undo')
    expect(sim.engine.set.slots[0]).toMatchObject(settings)
  })

  test.each(['transport.play', 'transport.stop'])(
    'is one step to undo and to redo, after %s',
    async (transport) => {
      const sim = await simulate(withRiff())
      const before = sim.engine.set.slots
      sim.at(0, transport)
      sim.until(0.7)
      sim.engine.bringIn(splitSong(sim, 1))
      sim.at(3, 'undo')
      expect(sim.engine.set.slots).toEqual(before)
      expect(sim.engine.live.history).toEqual({ undo: null, redo: 'Open Song' })
      sim.at(3.3, 'redo')
      expect(contents(sim)).toEqual(['Piano: keys', 'Bass: bass', 'Kit: drums'])
      if (transport === 'transport.stop') sim.at(6, 'transport.play')
      expect(onsets(sim, 3.4, 7).map(([time]) => time)).toEqual([6, 6, 6])
    },
  )

  test('gives an empty set its tempo, which undo takes back with it', async () => {
    const sim = await simulate()
    sim.engine.bringIn({ ...splitSong(sim, 1), fields: songFields(sim.engine.set, song) })
    expect(sim.engine.live.transport.tempo).toBe(60)
    sim.at(1, 'undo')
    expect([sim.engine.live.transport.tempo, contents(sim)]).toEqual([120, []])
    expect(songFields(withRiff(), song)).toBeUndefined()
  })

  test.each([1, 3])('can be merged instead at %d s, and is still one step', async (time) => {
    const sim = await simulate(withRiff())
    const merged = placeWhole(sim.engine.set, song, [2, 3, 4])
    sim.at(0, 'transport.play')
    sim.until(0.7)
    sim.engine.bringIn(splitSong(sim, 2))
    sim.until(time)
    sim.engine.bringIn({ kind: 'patterns', label: 'Open Song', patterns: merged, isRetry: true })
    sim.until(5)
    expect(contents(sim)).toEqual([': keys', 'Song: keys', 'Drums: drums'])
    sim.at(5, 'undo')
    expect([contents(sim), sim.engine.live.history.undo]).toEqual([[': keys'], null])
  })

  test('is not opened another way over a later edit', async () => {
    const sim = await simulate()
    const split = splitSong(sim, 1)
    sim.engine.bringIn(split)
    sim.at(1, { type: 'slot.double', slot: 1 })
    expect(() => sim.engine.bringIn({ ...split, isRetry: true })).toThrow('has changed')
    expect(sim.pattern(1).length).toBe(16)
  })

  test('leaves a slot on its hardware', () => {
    const set = openSet(setJson({ slots: [{ slot: 2, destination: { kind: 'port' } }] }))
    expect(
      placeParts(set, song.song.parts, [1, 2, 3]).map(({ destination }) => destination?.instrument),
    ).toEqual(['keys', undefined, 'drums'])
  })
})

test('a groove brings its instrument to a slot that is in use, and a plain tune or a gesture does not', () => {
  const instrumentFor = (...lanes) =>
    placeWhole(withRiff(), lone(4, lanes), [1, 2])[0].destination?.instrument
  const sweep = curve(channel('pad.cutoff'), [0], [99])
  expect([instrumentFor({ ...riff, midiChannel: 10 }), instrumentFor(riff, sweep)]).toEqual(['drums', 'pad'])
  expect([instrumentFor(riff), instrumentFor(sweep)]).toEqual([undefined, undefined])
})

describe('a gesture', () => {
  const heardValues = (sim, start, end) =>
    sim.heard(start, end).filter(([, bytes]) => bytes.startsWith('B0 4A'))

  test('on a lane repeats through the loop, beside its notes, as one step', async () => {
    const sim = await simulate(withRiff(curve(cc(74), [1], [5])))
    const before = sim.pattern(1)
    sim.engine.bringIn({ kind: 'curve', slot: 1, target: cc(74), pattern: dip.pattern })
    sim.at(0, 'transport.play')
    expect(heardValues(sim, 0, 2.1)).toEqual(
      Array.from({ length: 9 }, (_, step) => [step / 4, step % 2 ? 'B0 4A 00' : 'B0 4A 7F']),
    )
    expect(sim.pattern(1).lanes[0]).toBe(before.lanes[0])
    sim.at(3, 'undo')
    expect(sim.pattern(1)).toBe(before)
  })

  test.each([3, 16])('of %d beats keeps its length on a lane of a one-bar loop', async (beats) => {
    const sim = await simulate(withRiff(curve(cc(74), [1], [5])))
    const { pattern } = lone(beats, [curve(cc(1), [0, beats - 1], [1, 2])])
    sim.engine.bringIn({ kind: 'curve', slot: 1, target: cc(74), pattern })
    sim.at(0, 'transport.play')
    expect(heardValues(sim, 0, beats / 2 + 0.1).map(([time]) => 2 * time)).toEqual([0, beats - 1, beats])
    expect(sim.heard(0, 4).filter(([, bytes]) => bytes === '90 30 64')).toHaveLength(2)
  })

  test('fills the window of a free loop with whole passes', () => {
    const free = lone(5, [riff], { unit: 'seconds', window: { start: 1, end: 2.2 } }).pattern
    const { times } = withCurve(free, curveOn(dip.pattern, cc(74), BUILT_IN_ONLY), 120).lanes[1]
    expect([...times]).toEqual([1, 1.3, 1.6, 1.9].map((time) => expect.closeTo(time, 9)))
  })

  test('takes the place of both bytes of a 14-bit lane', () => {
    const { pattern } = lone(4, [curve(cc(7), [1], [5]), curve(cc(39), [1.001], [9])])
    expect(
      withCurve(pattern, curveOn(dip.pattern, cc(7), BUILT_IN_ONLY), 120).lanes.map(({ target }) => target),
    ).toEqual([cc(7)])
  })

  test('moves any knob through the same part of its travel, but never raises a level', () => {
    const ends = (target, present) =>
      [0, 0.5].map((beat) =>
        Math.round(valueAt(curveOn(dip.pattern, target, BUILT_IN_ONLY, present).lanes[0], beat)),
      )
    expect(ends(channel('bass.cutoff'))).toEqual([18000, 20])
    expect(ends({ kind: 'bend', midiChannel: 1 })).toEqual([16383, 0])
    expect(ends(channel('mine'))).toEqual([1, 0])
    expect(ends(channel('pad.level'), -12)).toEqual([-12, -60])
    expect(ends(channel('master.level'), -60)).toEqual([-6, -60])
  })

  test('on a knob is a loop of its own, which the next one replaces, and never a take of the user’s', async () => {
    const take = { pattern: { unit: 'beats', length: 4, lanes: [curve(channel('bass.cutoff'), [0], [99])] } }
    const sim = await simulate(openSet(setJson({ slots: [take] })))
    for (const name of ['Dip', 'Wobble']) {
      const placed = placeOnKnob(
        sim.engine.set,
        { ...dip, name },
        channel('bass.cutoff'),
        freeSlots(sim.engine.set, sim.engine.live),
      )
      sim.engine.bringIn({ kind: 'patterns', label: 'Gesture', patterns: [placed] })
    }
    expect(contents(sim)).toEqual([': keys', 'Wobble → Cutoff: bass'])
    sim.at(0, 'transport.play')
    sim.until(0.3)
    expect(sim.engine.channelValue('bass.cutoff')).toBe(20)
  })

  test('is refused with the cause', () => {
    expect(() => curveOn(lone(4, [riff]).pattern, cc(1), BUILT_IN_ONLY)).toThrow('turns one control')
    expect(() => placeOnKnob(emptySet(), dip, cc(1), [])).toThrow('All 16 slots')
  })
})

describe('a pattern that comes to a slot with an added instrument', () => {
  const instruments = [
    { id: 'choir', type: 'soundFont' },
    { id: 'kit', type: 'drums' },
  ]
  const setOn = (instrument) =>
    openSet(setJson({ version: 3, instruments, slots: [{ destination: { instrument } }] }))
  const line = lone(4, [riff, curve(channel('bass.cutoff'), [0], [500])])
  const beat = lone(4, [{ ...riff, midiChannel: 10 }, curve(channel('drums.tune'), [0], [3])])

  test.each([
    ['choir', line, undefined, 'choir.cutoff'],
    ['kit', beat, undefined, 'kit.tune'],
    ['kit', line, 'bass', 'bass.cutoff'],
  ])(
    'plays on %s with its gestures, unless only one of the two is for drums: %#',
    (id, document, instead, name) => {
      const [{ destination, pattern }] = placeWhole(setOn(id), document, [1])
      expect([destination?.instrument, pattern.lanes[1].target.name]).toEqual([instead, name])
    },
  )

  test('has the gestures that it had when it left another', () => {
    const set = setOn('choir')
    const played = lone(4, [
      riff,
      curve(channel('choir.cutoff'), [0], [500]),
      curve(channel('choir.attack'), [0], [900]),
    ])
    const saved = onBuiltIns(played.pattern, set.instruments)
    expect(saved.lanes.slice(1).map(({ target }) => target.name)).toEqual(['keys.brightness', 'keys.attack'])
    const [{ pattern }] = placeWhole(set, { ...played, pattern: saved }, [1])
    expect(pattern.lanes.slice(1).map(({ target, values }) => [target.name, Math.round(values[0])])).toEqual([
      ['choir.cutoff', 500],
      ['choir.attack', 900],
    ])
  })
})
