import { describe, expect, test } from 'vitest'
import { DEFAULT_MIDI_SETTINGS, outputSettings } from '../../src/core/model/set/midi-settings'
import { CUTOFF, inOrder, on, perform, reopened, ticks } from './playing'
import { barsOf, chords, launch, loop, piece, playing, sentTo, track, tracks, turn, valueAt } from './songs'

const WHOLE = '10 11 12+30 10+31 20+30 21+31'
const play = (bar = 1) => ({ type: 'song.play', bar })
const after = (...steps) => playing(piece(), [[0, play()], ...steps])

describe('the song', () => {
  test('launches its scenes in order, says what comes next, and ends with every note released', async () => {
    const sim = await after()
    sim.until(5)
    expect(sim.engine.live).toMatchObject({
      scenes: { current: 2, next: { scene: 3, beat: 16 } },
      song: { following: true, part: 2, startBeat: 0, looped: null },
    })
    sim.until(9)
    expect(sim.engine.live.scenes.next).toEqual({ scene: null, beat: 24 })
    expect(chords(sim, 0, 20)).toBe(WHOLE)
    expect([sim.engine.clock.running, sim.engine.heldEvents()]).toEqual([false, []])
  })

  test('is what Play plays, also when the set is opened again', async () => {
    const sim = await after([5, 'transport.stop'], [10, 'transport.toggle'])
    expect(chords(sim, 10, 30)).toBe(WHOLE)
    expect(chords(perform(await reopened(sim), [[0, 'transport.play']]), 0, 20)).toBe(WHOLE)
  })

  test('is what Play plays as soon as it is made, and a scene comes again at the length that it had', async () => {
    const add = (scene, bars?) => [0, { type: 'song.add', scene, bars }]
    const sim = await playing(piece([], { song: [] }), [
      add(1, 1),
      add(3, 2),
      add(1),
      [0, 'transport.toggle'],
    ])
    expect(chords(sim, 0, 20)).toBe('10 20+30 21+31 10')
  })

  test('does not take over if it is made while something plays', async () => {
    const sim = await playing(piece([], { song: [] }), [
      [0, launch(1)],
      [1, { type: 'song.add', scene: 3 }],
    ])
    expect([chords(sim, 0, 5.9), sim.engine.live.song.following]).toEqual(['10 11 12', false])
  })

  test('does not start when a single loop starts the transport', async () => {
    const sim = await after([13, on('slot.play', 2)])
    expect([chords(sim, 13, 18), sim.engine.live.song.following]).toEqual(['30 31 30', false])
  })

  test('is left by a launch, and returns at the top of the part that was left', async () => {
    const sim = await after([5, launch(1)])
    sim.until(13)
    expect(sim.engine.live.song).toMatchObject({ following: false, part: 2, startBeat: null })
    sim.at(13, 'song.return')
    expect(chords(sim, 4, 30)).toBe('12+30 10 11 12 10 12+30 10+31 20+30 21+31')
  })

  test('can be left a moment before a change, which then does not come', async () => {
    expect(chords(await after([7.9, 'song.follow']), 8, 13)).toBe('11+30 12+31 10+30')
  })

  test('goes to another bar on the next line', async () => {
    const sim = await after([1, play(4)])
    expect([chords(sim, 0, 7), sim.engine.live.song.startBeat]).toEqual(['10 10+31 20+30 21+31', -8])
  })

  test('repeats a part as it is in the song, until it is let go', async () => {
    const sim = await after([5, 'song.loop'], [13, 'song.loop'])
    expect(chords(sim, 4, 30)).toBe(`${'12+30 10+31 '.repeat(3)}20+30 21+31`)
  })

  test('refuses what it does not have', async () => {
    const sim = await after()
    expect(() => sim.at(1, play(7))).toThrow('The song has 6 bars, so there is no bar 7.')
    expect(() => sim.at(1, { type: 'song.loop', part: 4 })).toThrow('The song has no part 4.')
    await expect(playing(piece([], { song: [] }), [[0, play()]])).rejects.toThrow('The song is empty.')
  })
})

describe('an edit while the verse plays', () => {
  const edit = (part, fields) => ({ type: 'song.update', part, ...fields })
  test.each([
    ['stretches it', 5, edit(2, { bars: 3 }), '10+31 11+30 20+31 21+30'],
    ['stretches it at the last moment', 7.9, edit(2, { bars: 3 }), '10+31 11+30 20+31 21+30'],
    ['cuts it short', 5, edit(2, { bars: 1 }), '20+31 21+30'],
    ['gives it another scene, from the next bar', 5, edit(2, { scene: 1 }), '10 11 20+30 21+31'],
    ['removes it, from the next bar', 5, { type: 'song.remove', part: 2 }, '20+31 21+30'],
    ['deletes its scene', 5, { type: 'scene.delete', scene: 2 }, '20+31 21+30'],
    ['stretches an earlier part', 5, edit(1, { bars: 9 }), '10+31 20+30 21+31'],
    ['deletes an earlier scene', 5, { type: 'scene.delete', scene: 1 }, '10+31 20+30 21+31'],
    ['moves it to the end', 5, { type: 'song.move', part: 2, to: 3 }, '10+31'],
    ['adds a part after it', 7.9, { type: 'song.add', scene: 1, bars: 1, at: 3 }, '10+31 11 20+30 21+31'],
  ])('%s', async (_, time, command, heard) => {
    expect(chords(await after([time, command]), 6, 30)).toBe(heard)
  })
})

describe('the song’s start', () => {
  const chorus = { values: { 'bass.cutoff': 3200 }, tempo: 150, mutes: [{ slot: 1, muted: true }] }
  const opening = (sim, time) => {
    sim.at(time, play())
    const { clock, set } = sim.engine
    return [valueAt(sim, time + 1), sim.engine.channelValue('keys.level'), clock.tempo, set.slots[0].muted]
  }

  test('is not changed by its scenes or their loops, even in a saved set', async () => {
    const fade = loop(4, [], [[0, { kind: 'channel', name: 'keys.level' }, -40]])
    const slots = tracks(track([barsOf(10), barsOf(20)]), track([fade]))
    const sim = await playing(piece([{}, {}, chorus], { slots, channels: { 'bass.cutoff': 500 } }), [])
    const first = opening(sim, 0)
    sim.until(20)
    expect([valueAt(sim, 20), sim.engine.channelValue('keys.level')]).toEqual([3200, -40])
    expect([opening(await reopened(sim), 0), opening(sim, 20)]).toEqual([first, first])
  })

  test('is not changed by a turn that is stored in a scene, but is by any other', async () => {
    const hold = (on) => ({ type: 'scene.hold', scene: 3, on })
    const sim = await playing(piece(), [
      [0, turn(CUTOFF, 500)],
      [1, hold(true)],
      [2, turn(CUTOFF, 3000)],
      [3, hold(false)],
    ])
    expect(opening(sim, 4)[0]).toBe(500)
    perform(sim, [
      [6, turn(CUTOFF, 2000)],
      [7, { type: 'scene.store', scene: 2, changes: true }],
    ])
    expect(opening(sim, 8)[0]).toBe(500)
    sim.at(10, turn(CUTOFF, 700))
    expect(opening(sim, 30)[0]).toBe(700)
  })
})

describe('song position', () => {
  const led = (steps) =>
    playing(
      piece([], { followsSong: true, midi: { ...DEFAULT_MIDI_SETTINGS, clockSource: 'midi' } }),
      inOrder(...steps),
    )
  const bar = (time, number) => [
    [time, `F2 ${(16 * (number - 1)).toString(16).toUpperCase().padStart(2, '0')} 00`],
  ]

  test('from a leader lands in the song, which ends while the leader runs on', async () => {
    const sim = await led([bar(0, 4), [[0, 'FB']], ticks(0, 9)])
    expect([chords(sim, 0, 9), sim.engine.clock.running]).toEqual(['10+31 20+30 21+31', true])
  })

  test.each([
    ['ahead', 2, 5, '10 20+30 21+31'],
    ['back, as a cycle does', 6, 2, '10 11 12+30 11 12+30 10+31 20+30'],
  ])('that jumps %s takes the song along', async (_, time, to, heard) => {
    const sim = await led([[[0, 'FA']], bar(time - 0.01, to), ticks(0, 13)])
    expect(chords(sim, 0, 13)).toBe(heard)
  })

  test('is sent at a start from the middle, and ahead of a jump', async () => {
    const outputs = [{ ...outputSettings(DEFAULT_MIDI_SETTINGS, 'Synth'), sendClock: true }]
    const sim = await playing(piece([], { midi: { ...DEFAULT_MIDI_SETTINGS, outputs } }), [
      [0, play(3)],
      [1, play(6)],
    ])
    sim.until(5)
    const messages = sentTo(sim).map(([, message]) => message)
    const runs = messages.join(' ').replace(/(F8 )+/g, (run) => `${run.length / 3}×F8 `)
    expect(runs).toBe('F2 20 00 FB 96×F8 FC F2 50 00 FB 96×F8 FC')
  })
})

describe('a performance', () => {
  const fromPerformance = { type: 'song.fromPerformance', id: 1 }
  const recorded = () =>
    playing(piece([], { song: [] }), [
      [0, 'performance.record'],
      [1, launch(2)],
      [4.5, launch(1)],
      [7.1, launch(3)],
      [12.9, 'transport.stop'],
      [16, 'performance.record'],
    ])

  test('becomes a song that plays what was played, though a launch was late', async () => {
    const sim = await recorded()
    const again = perform(await reopened(sim), [
      [0, fromPerformance],
      [1, 'transport.toggle'],
    ])
    expect(again.engine.set.song.map(Object.values)).toEqual([
      [2, 2],
      [1, 1],
      [3, 3],
    ])
    expect(chords(again, 7.5, 20)).toBe(chords(sim, 7.5, 20))
  })

  test('keeps to its scenes when they are rearranged', async () => {
    const sim = perform(await recorded(), [
      [17, { type: 'scene.delete', scene: 1 }],
      [17, fromPerformance],
    ])
    expect(sim.engine.set.song.map(({ scene }) => sim.engine.set.scenes[scene - 1].name)).toEqual([
      'Verse',
      'Chorus',
    ])
  })

  test.each([
    ['deleted before it', 0, { type: 'scene.delete', scene: 1 }],
    ['moved before it', 0, { type: 'scene.move', scene: 1, to: 3 }],
    ['deleted during it', 6, { type: 'scene.delete', scene: 1 }],
  ])('stays whole and keeps to its scenes through undo and redo of a scene %s', async (_, time, edit) => {
    const sim = await playing(piece([], { song: [] }), [])
    const named = (name) => sim.engine.set.scenes.findIndex((scene) => scene.name === name) + 1
    if (time === 0) sim.at(0, edit)
    sim.at(0, { type: 'performance.record' })
    sim.at(1, launch(named('Verse')))
    if (time > 0) sim.at(time, edit)
    sim.at(6.5, launch(named('Chorus')))
    sim.at(11, { type: 'performance.record' })
    const kept = () => {
      const [{ song, seconds }] = sim.engine.set.performances
      return [
        seconds,
        ...song.map(({ scene, bars }) => `${bars} of ${sim.engine.set.scenes[scene - 1]?.name}`),
      ]
    }
    for (const type of ['undo', 'redo', 'undo']) {
      sim.at(12, { type })
      expect(kept()).toEqual([11, '3 of Verse', '2 of Chorus'])
    }
  })

  test('with no scene is refused, and the song stays', async () => {
    const sim = await playing(piece([], { scenes: piece().scenes }), [
      [0, 'performance.record'],
      [3, 'performance.record'],
    ])
    expect(() => sim.at(3, fromPerformance)).toThrow('No scene played in “Performance 1”')
    expect(sim.engine.set.song).toEqual(piece().song)
  })
})
