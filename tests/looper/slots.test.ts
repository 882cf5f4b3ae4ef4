import { describe, expect, test } from 'vitest'
import { countSetEvents } from '../../src/core/model/set/set'
import { loadPattern, round, simulate } from '../support/engine'
import { exported, freeLoop, inOrder, note, onsets, perform, sweep, syncedLoop, update } from './playing'

const twoNotes = [...note(0, 0.25), ...note(0.5, 0.125, '40')]

test('one key cycles record, play, stop and play', async () => {
  const sim = await simulate()
  const phases = [
    [0, 'slot.cycle'],
    [1, '90 3C 64'],
    [2, 'slot.cycle'],
    [3, 'slot.cycle'],
    [4, 'slot.cycle'],
  ].map((step) => perform(sim, [step]).phase())
  expect(phases).toEqual(['armed', 'recording', 'playing', 'stopped', 'playing'])
})

test('disarming keeps the pattern that was there', async () => {
  const sim = perform(await freeLoop(twoNotes, 1), [
    [2, 'slot.record'],
    [3, 'slot.record'],
    [4, 'slot.play'],
  ])
  expect(onsets(sim.heard(2.1, 5))).toEqual([4, 4.5])
})

test('a take is in the set while it is still being recorded', async () => {
  const sim = perform(await simulate(), [[0, 'slot.record'], ...sweep(1, 50)])
  sim.until(2.2)
  expect(sim.engine.set.slots[0].pattern.lanes[0].values).toHaveLength(50)
})

test('Stop silences the loops, and Play brings them back from the top', async () => {
  const sim = perform(await freeLoop(twoNotes, 1), [[1.1, 'transport.stop']])
  expect(sim.phase()).toBe('ready')
  sim.at(5, 'transport.play')
  expect(sim.heard(1, 5.2)).toEqual([
    [1, '90 3C 64'],
    [1.1, '80 3C 00'],
    [5, '90 3C 64'],
  ])
})

test('a recording that reaches the limit closes and is kept', async () => {
  const sim = await simulate({}, { eventLimit: 500 })
  perform(sim, [[0, 'slot.record'], ...Array.from({ length: 900 }, (_, index) => [index / 100, 'B0 4A 10'])])
  expect(sim.phase()).toBe('playing')
  expect(countSetEvents(sim.engine.set)).toBeGreaterThan(450)
  expect(countSetEvents(sim.engine.set)).toBeLessThanOrEqual(500)
  expect(sim.engine.takeUpdate().notices[0].text).toMatch(/limit of 500 events/)
})

describe('tempo', () => {
  test('a free slot keeps its seconds', async () => {
    const sim = perform(await freeLoop(twoNotes, 1), [[1.2, { type: 'transport.tempo', bpm: 60 }]])
    expect(onsets(sim.heard(1, 3))).toEqual([1, 1.5, 2, 2.5])
  })

  test('a synced slot follows it and stays on the beat', async () => {
    const sim = perform(await syncedLoop(twoNotes, 2), [[2.25, { type: 'transport.tempo', bpm: 60 }]])
    expect(onsets(sim.heard(2, 7))).toEqual([2, 2.75, 5.75, 6.75])
  })

  test('a free loop sets it without changing how it sounds', async () => {
    const sim = perform(await freeLoop(twoNotes, 2.4), [[3.1, 'slot.setTempo']])
    expect(sim.engine.set.tempo).toBeCloseTo(100, 9)
    expect(onsets(sim.heard(2.4, 7.5))).toEqual([2.4, 2.9, 4.8, 5.3, 7.2])
    expect(round(sim.engine.clock.beatAt(7.2)) % 4).toBe(0)
    sim.at(7.5, 'undo')
    expect([sim.engine.clock.tempo, sim.pattern().unit]).toEqual([120, 'seconds'])
  })

  test('tapping averages the taps, and a pause starts again', async () => {
    const sim = perform(
      await simulate(),
      [0, 0.61, 1.19, 1.8].map((time) => [time, 'transport.tap']),
    )
    expect(sim.engine.clock.tempo).toBe(100)
    perform(
      sim,
      [10, 10.4].map((time) => [time, 'transport.tap']),
    )
    expect(sim.engine.clock.tempo).toBe(150)
  })

  test('the metronome counts the time signature', async () => {
    const sim = perform(await simulate({ metronome: true, signature: { beats: 3, unit: 8 } }), [
      [0, 'transport.play'],
    ])
    sim.until(1)
    const clicks = sim.events
      .filter((event) => event.type === 'click')
      .map(({ time, accent }) => [time, accent])
    expect(clicks).toEqual([
      [0, true],
      [0.25, false],
      [0.5, false],
      [0.75, true],
      [1, false],
    ])
  })

  test('a count-in clicks, and what is played during it is left out', async () => {
    const sim = perform(await simulate({ countInBars: 1 }), [
      [0, update({ sync: 4 })],
      [0, 'slot.record'],
      ...note(1, 0.1),
      ...note(2.5, 0.1),
      [4, 'slot.record'],
    ])
    expect(sim.events.filter((event) => event.type === 'click')).toHaveLength(4)
    expect(onsets(sim.heard(4, 8))).toEqual([4.5, 6.5])
  })
})

describe('a synced slot', () => {
  test('that is closed early records on to the bar', async () => {
    const sim = await syncedLoop(note(0, 0.1), 1.5)
    expect(sim.phase()).toBe('closing')
    expect(onsets(perform(sim, note(1.75, 0.1, '40')).heard(0, 4.1))).toEqual([2, 3.75, 4])
  })

  test('that is closed late is in phase, and plays the downbeat it missed', async () => {
    expect(onsets((await syncedLoop(twoNotes, 2.05)).heard(0, 4.1))).toEqual([2.05, 2.5, 4])
  })

  test('does not double a downbeat that was played again', async () => {
    const sim = await syncedLoop([...twoNotes, ...note(2.01, 0.05), ...note(2.25, 0.02, '45')], 2.3)
    expect(onsets(sim.heard(0, 6))).toEqual([2.5, 4, 4.25, 4.5])
  })

  test('starts on the next bar', async () => {
    const sim = perform(await syncedLoop(twoNotes, 2), [
      [2.8, 'slot.stop'],
      [4.6, 'slot.play'],
    ])
    expect(sim.engine.slot(1).status).toMatchObject({ phase: 'starting', changeAtBeat: 12 })
    expect(onsets(sim.heard(3, 7))).toEqual([6, 6.5])
  })

  test('comes from a free one by stretching it to the bar', async () => {
    const sim = perform(await freeLoop([...note(0, 0.1), ...note(1.1, 0.1)], 2.2), [
      [2.5, update({ sync: 4 })],
    ])
    expect(onsets(sim.heard(4, 7))).toEqual([4.2, 5.2, 6.2])
  })
})

describe('playing it differently', () => {
  test('a new speed goes on from where the playhead is', async () => {
    const sim = perform(await freeLoop(twoNotes, 1), [[1.3, update({ speed: 2 })]])
    expect(onsets(sim.heard(1.1, 2))).toEqual([1.4, 1.65, 1.9])
  })

  test('in reverse, notes keep their lengths', async () => {
    const sim = perform(await freeLoop(twoNotes, 1), [[1.8, update({ direction: 'reverse' })]])
    expect(sim.heard(1.8, 2.7)).toEqual([
      [1.975, '90 40 64'],
      [2.1, '80 40 00'],
      [2.35, '90 3C 64'],
      [2.6, '80 3C 00'],
    ])
  })

  test('a one-shot plays once and stops', async () => {
    const sim = perform(await freeLoop(twoNotes, 1), [
      [1.1, update({ direction: 'oneShot' })],
      [3, 'slot.cycle'],
    ])
    expect(onsets(sim.heard(1, 9))).toEqual([1, 1.5, 3, 3.5])
    expect(sim.phase()).toBe('stopped')
  })

  test('doubling sounds the same, and halving keeps the first half', async () => {
    const sim = perform(await freeLoop(twoNotes, 1), [[1.2, 'slot.double']])
    expect([sim.pattern().length, onsets(sim.heard(1, 4))]).toEqual([2, [1, 1.5, 2, 2.5, 3, 3.5]])
    perform(sim, [
      [4.3, 'slot.halve'],
      [4.3, 'slot.halve'],
    ])
    expect(sim.heard(4.3, 5.1)).toEqual([
      [4.5, '90 3C 64'],
      [4.75, '80 3C 00'],
      [5, '90 3C 64'],
    ])
  })

  test('a window loops a part, and restores the controls at its start', async () => {
    const sim = await freeLoop(
      inOrder(twoNotes, [
        [0.2, 'B0 4A 11'],
        [0.7, 'B0 4A 22'],
      ]),
      1,
    )
    sim.at(1.45, { type: 'slot.window', window: { start: 0.4, end: 0.8 } })
    expect(sim.heard(1.75, 2.15)).toEqual([
      [1.8, 'B0 4A 11'],
      [1.9, '90 40 64'],
      [2.025, '80 40 00'],
      [2.1, 'B0 4A 22'],
    ])
  })

  test('quantising has strength and swing, and leaves the take alone', async () => {
    const sim = await syncedLoop(
      [0.04, 0.27, 1.48].flatMap((time) => note(time, 0.05)),
      1.9,
    )
    const take = perform(sim, [[2, update({ quantise: { grid: 0.5, strength: 1, swing: 0 } })]]).pattern()
    expect(onsets(sim.heard(4, 6))).toEqual([4, 4.25, 5.5])
    sim.at(6, update({ quantise: { grid: 0.5, strength: 0.5, swing: 0 } }))
    expect(onsets(sim.heard(8, 10))).toEqual([8.02, 8.26, 9.49])
    sim.at(10, update({ quantise: { grid: 0.5, strength: 1, swing: 0.4 } }))
    expect(onsets(sim.heard(12, 14))).toEqual([12, 12.3, 13.5])
    expect(sim.pattern()).toBe(take)
  })

  test('an overdubbed note that quantising delays is not heard twice', async () => {
    const sim = await syncedLoop(note(0, 0.1), 2, { quantise: { grid: 1, strength: 1, swing: 0 } })
    perform(sim, [[2.1, 'slot.overdub'], ...note(2.8, 0.02, '45')])
    expect(onsets(sim.heard(2.1, 6))).toEqual([4, 5])
  })
})

describe('among other slots', () => {
  const withSecond = async () =>
    perform(await freeLoop(twoNotes, 1), [
      [1, { type: 'slot.record', slot: 2 }],
      ...note(1.2, 0.05, '50'),
      [2.2, 'slot.record'],
    ])

  test('mute and solo silence a slot while it keeps its place', async () => {
    const sim = perform(await withSecond(), [
      [3.1, update({ solo: true }, 2)],
      [4.3, update({ solo: false, muted: true }, 2)],
    ])
    expect(sim.heard(3.05, 5.3, 'slot 1').slice(0, 2)).toEqual([
      [3.1, '80 3C 00'],
      [4.5, '90 40 64'],
    ])
    expect(onsets(sim.heard(3, 7, 'slot 2'))).toEqual([3.2, 4.2])
  })

  test('a moved slot plays on, and scenes follow it', async () => {
    const sim = perform(await withSecond(), [
      [3, 'scene.add'],
      [3.1, { type: 'slot.move', slot: 1, to: 9 }],
    ])
    expect(onsets(sim.heard(3, 4.6, 'slot 9'))).toEqual([3.5, 4, 4.5])
    expect(sim.engine.set.scenes[0].slots).toEqual([9, 2])
  })

  test('a duplicate goes to the next empty slot, stopped', async () => {
    const sim = perform(await withSecond(), [[3, { type: 'slot.duplicate', slot: 1 }]])
    expect([sim.pattern(3), sim.phase(3), sim.engine.set.slots[2].name]).toEqual([
      sim.pattern(1),
      'stopped',
      'Slot 1 copy',
    ])
  })

  test('a scene launches on the bar, and a slot that stops does not sound its downbeat', async () => {
    const sim = perform(await withSecond(), [
      [3, { type: 'slot.stop', slot: 1 }],
      [3, 'scene.add'],
      [3.1, { type: 'slot.stop', slot: 2 }],
      [3.5, { type: 'slot.play', slot: 1 }],
      [3.7, { type: 'scene.launch', scene: 1 }],
    ])
    expect([sim.phase(1), sim.phase(2), sim.engine.live.scenes.pending]).toEqual(['stopping', 'starting', 1])
    expect(onsets(sim.heard(3.4, 7, 'slot 1'))).toEqual([3.5, 4, 4.5])
    expect(onsets(sim.heard(3.4, 7, 'slot 2'))).toEqual([5, 6])
    expect(sim.engine.live.scenes).toMatchObject({ current: 1, changed: false, pending: null })
  })

  test('a pattern loads on the next bar, and the old one plays until then', async () => {
    const sim = await withSecond()
    sim.until(3.2)
    loadPattern(sim.engine, 1, sim.pattern(2))
    expect(sim.heard(4.4, 5.1, 'slot 1')).toEqual([
      [4.5, '90 40 64'],
      [4.625, '80 40 00'],
      [5, '90 50 64'],
      [5.05, '80 50 00'],
    ])
  })

  test('a new destination takes over with nothing left sounding on the old', async () => {
    const sim = perform(await freeLoop(twoNotes, 1), [
      [1.1, update({ destination: { kind: 'port', port: 'Synth', midiChannel: 3 } })],
    ])
    expect(sim.heard(1.05, 1.6)).toEqual([
      [1.1, '80 3C 00'],
      [1.5, '92 40 64'],
    ])
    expect(
      sim.events
        .filter((event) => event.type === 'midi')
        .slice(-2)
        .map((event) => event.to.kind),
    ).toEqual(['instrument', 'port'])
  })

  test('panic silences everything', async () => {
    const sim = perform(await withSecond(), [
      [3.05, '90 30 64'],
      [3.1, 'panic'],
    ])
    expect(sim.heard(3.1, 9, '')).toEqual([
      [3.1, '80 3C 00'],
      [3.1, '80 30 00'],
    ])
    expect(sim.events.at(-1).type).toBe('silence')
  })
})

test('a quantised free loop keeps its grid when the tempo changes, and when it is doubled', async () => {
  const sim = await freeLoop(
    [0, 0.4, 0.93, 1.5].flatMap((time) => note(time, 0.05)),
    1.85,
  )
  sim.at(1.85, update({ quantise: { grid: 0.5, strength: 1, swing: 0 } }))
  const pass = (start) => onsets(sim.heard(start - 0.01, start + 1.8)).map((time) => round(time - start, 4))
  const heard = pass(3.7)
  perform(sim, [
    [5.5, { type: 'transport.tempo', bpm: 77 }],
    [5.5, update({ muted: true })],
    [5.5, update({ muted: false })],
  ])
  expect(pass(7.4)).toEqual(heard)
  expect(onsets(await exported(sim, 1.85)).map((time) => round(time, 4))).toEqual(heard)
  perform(sim, [[9.21, 'slot.double']])
  expect(pass(11.1)).toEqual(heard)
})

describe('a leader’s cycle', () => {
  test('does not close a take, cut a note or repeat a one-shot', async () => {
    const sim = perform(await syncedLoop([...note(4, 0.1), ...note(7.5, 0.2, '40')], null), [])
    sim.until(8)
    sim.engine.clock.jumpTo(0)
    perform(sim, [...note(9, 0.1, '43'), [11.9, 'slot.record'], [12.5, update({ direction: 'oneShot' })]])
    sim.until(15.6)
    sim.engine.clock.jumpTo(sim.engine.clock.beat - 12)
    expect(sim.heard(15, 40)).toEqual([
      [15.5, '90 40 64'],
      [15.7, '80 40 00'],
      [17, '90 43 64'],
      [17.1, '80 43 00'],
    ])
  })
})
