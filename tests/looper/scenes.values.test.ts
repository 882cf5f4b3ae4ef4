import { describe, expect, test } from 'vitest'
import { DEFAULT_MIDI_SETTINGS, outputSettings } from '../../src/core/model/set/midi-settings'
import { CUTOFF, inOrder, perform, reopened, ticks, update } from './playing'
import {
  barsOf,
  cc,
  chords,
  launch,
  loop,
  piece,
  playing,
  PROGRAM,
  sentTo,
  TO_SYNTH,
  track,
  tracks,
  turn,
  valueAt,
} from './songs'

const DARK = { values: { 'bass.cutoff': 200 } }
const BRIGHT = { values: { 'bass.cutoff': 3200 } }
/** The second scene comes at 2 s. */
const CHANGE = [
  [0, launch(1)],
  [1, launch(2)],
]
const hold = (scene, on) => ({ type: 'scene.hold', scene, on })
const thereAndBack = (start) =>
  Array.from({ length: 21 }, (_, step) => [
    start + step * 0.03,
    turn(CUTOFF, 3000 - 250 * Math.abs(10 - step)),
  ])

describe('a launch', () => {
  test('swaps a clip on the bar, and the scene that is stored then has that clip', async () => {
    const sim = await playing(piece(), [...CHANGE, [3, launch(3)], [5, 'scene.add']])
    expect(chords(sim, 0, 8)).toBe('10 11+30 20+31 21+30')
    expect(sim.engine.set.scenes[3]).toMatchObject({ slots: [1, 2], clips: [2, 1] })
  })

  test('glides along the knob’s travel, from the line', async () => {
    const sim = await playing(piece([DARK, { ...BRIGHT, glide: 4 }]), CHANGE)
    expect([2, 3, 4].map((time) => Math.round(valueAt(sim, time)))).toEqual([200, 800, 3200])
  })

  test('has its values in place before the note of a loop that carries on', async () => {
    const sim = await playing(piece([DARK, BRIGHT]), CHANGE)
    sim.until(2)
    expect(sim.events.filter(({ time }) => time === 2).map(({ type }) => type)).toEqual([
      'value',
      'midi',
      'midi',
    ])
  })

  test('gives way to a hand', async () => {
    const sim = await playing(piece([DARK, { ...BRIGHT, glide: 8 }]), [...CHANGE, [3, turn(CUTOFF, 500)]])
    expect(valueAt(sim, 7)).toBe(500)
  })

  test('gives way to a loop that goes on, and takes the knob on the line from one that ends', async () => {
    const slots = tracks(track([loop(4, [[0, 10]], [[0, CUTOFF, 700]]), barsOf(20)]))
    const sim = await playing(piece([{}, BRIGHT, DARK], { slots }), [...CHANGE, [3, launch(3)]])
    expect([3.5, 4, 5].map((time) => valueAt(sim, time))).toEqual([700, 200, 200])
  })

  test('that another replaces before its line changes nothing', async () => {
    const sim = await playing(piece([DARK, { ...BRIGHT, tempo: 90 }]), [...CHANGE, [1.5, launch(3)]])
    expect([valueAt(sim, 3), sim.engine.clock.tempo]).toEqual([200, 120])
  })

  test('mutes without a blip of the downbeat, and unmutes with it, in phase', async () => {
    const mutes = (muted) => ({ slots: [1], clips: [1], mutes: [{ slot: 1, muted }] })
    const sim = await playing(piece([{}, mutes(true), mutes(false)]), [...CHANGE, [3, launch(3)]])
    expect(chords(sim, 0, 7)).toBe('10 12 10')
  })

  test('sends a program ahead of a first note that was played early, and only once', async () => {
    const early = { ...loop(4, [[3.95, 0x30, 0.04]]), leadIn: 0.05 }
    const slots = tracks(track([barsOf(10)]), track([early], { destination: TO_SYNTH }))
    const sim = await playing(piece([{}, { controls: [{ target: PROGRAM, value: 5 }] }], { slots }), CHANGE)
    sim.until(2.5)
    expect(sentTo(sim).map(([, message]) => message)).toEqual(['C0 05', '90 30 64', '80 30 00'])
  })

  test('keeps to a cable’s rate, and delays no note', async () => {
    const controls = Array.from({ length: 18 }, (_, index) => ({ target: cc(102 + index), value: 9 }))
    const outputs = [{ ...outputSettings(DEFAULT_MIDI_SETTINGS, 'Synth'), rateLimit: true }]
    const slots = tracks(track([barsOf(10)]), track([barsOf(0x30)], { destination: TO_SYNTH }))
    const sim = await playing(
      piece([{}, { controls }], { slots, midi: { ...DEFAULT_MIDI_SETTINGS, outputs } }),
      CHANGE,
    )
    sim.until(2.1)
    const sent = sentTo(sim)
    expect(sent.findIndex(([time, message]) => time === 2 && message === '90 30 64')).toBeOneOf([1, 2, 3])
    expect([sent.length, sent.at(-1)[0] > 2.014]).toEqual([19, true])
  })

  test('glides the tempo, until a hand sets it', async () => {
    const sim = await playing(piece([{}, { tempo: 60, glide: 4 }]), CHANGE)
    const tempoAt = (beat) => {
      while (sim.engine.clock.beat < beat) sim.until(sim.engine.clock.now + 0.01)
      return sim.engine.clock.tempo
    }
    expect([4, 5, 6].map(tempoAt)).toEqual([120, 105, 90])
    sim.engine.command({ type: 'transport.tempo', bpm: 100 })
    expect(tempoAt(9)).toBe(100)
  })

  test('leaves the tempo to an outside clock', async () => {
    const midi = { ...DEFAULT_MIDI_SETTINGS, clockSource: 'midi' }
    const steps = inOrder([[0, 'FA']], ticks(0, 3), [[1, launch(2)]])
    const sim = await playing(piece([{}, { tempo: 60 }], { midi }), steps)
    expect(sim.engine.live.scenes.current).toBe(2)
    expect(sim.events.filter(({ type, bpm }) => type === 'tempo' && bpm < 119)).toEqual([])
  })

  test('sounds the same when the set is opened again', async () => {
    const verse = {
      ...BRIGHT,
      tempo: 90,
      mutes: [{ slot: 2, muted: true }],
      controls: [{ target: cc(74), value: 9 }],
    }
    const sim = await playing(piece([DARK, verse]), CHANGE)
    sim.until(3)
    const { engine } = await reopened(sim)
    expect([engine.soundState(), engine.set.scenes]).toEqual([sim.engine.soundState(), sim.engine.set.scenes])
    expect(engine.set.slots[1].muted).toBe(true)
  })
})

describe('holding a scene', () => {
  test('stores the knobs, the hardware, the mutes and the tempo that change, as one step to undo', async () => {
    const sim = await playing(piece(), [
      [0, update({ destination: TO_SYNTH }, 1)],
      [0, hold(2, true)],
      [0.2, turn(CUTOFF, 400)],
      [0.5, 'B0 4A 10'],
      [0.5, 'C0 05'],
      [0.6, 'B0 40 7F'],
      [0.7, update({ muted: true }, 2)],
      [0.8, { type: 'transport.tempo', bpm: 90 }],
      [1, turn(CUTOFF, 300)],
      [1.01, hold(2, false)],
      [1.02, turn(CUTOFF, 900)],
    ])
    sim.until(2)
    expect(sim.engine.set.scenes[1]).toEqual({
      ...piece().scenes[1],
      values: { 'bass.cutoff': 300 },
      controls: [
        { target: cc(74), value: 16 },
        { target: PROGRAM, value: 5 },
      ],
      mutes: [{ slot: 2, muted: true }],
      tempo: 90,
    })
    sim.at(2, 'undo')
    expect(sim.engine.set.scenes).toEqual(piece().scenes)
  })

  test('makes no loop of a turn there and back', async () => {
    const loopsAfter = async (steps) => {
      const sim = await playing(piece([], { keepTurning: true }), [[0, launch(1)], ...steps])
      sim.until(6)
      return sim.engine.set.slots.filter(({ pattern }) => pattern?.lanes.some(({ target }) => target)).length
    }
    expect(await loopsAfter(thereAndBack(1))).toBe(1)
    expect(await loopsAfter([[0.9, hold(1, true)], ...thereAndBack(1), [1.7, hold(1, false)]])).toBe(0)
  })

  test.each([
    ['for a tap', 0.9, 1.25],
    ['of a knob that the other hand was turning already', 1.1, 2],
  ])('stores nothing %s', async (_, press, release) => {
    const steps = inOrder(thereAndBack(1), [[press, hold(2, true)]], [[release, hold(2, false)]])
    const sim = await playing(piece(), steps)
    sim.until(3)
    expect(sim.engine.set.scenes).toEqual(piece().scenes)
  })

  test('follows it when another is deleted, and ends when it is', async () => {
    const sim = await playing(piece(), [[0, hold(3, true)]])
    const heldAfter = (scene) => perform(sim, [[1, { type: 'scene.delete', scene }]]).engine.live.scenes.held
    expect([heldAfter(1), heldAfter(2)]).toEqual([2, null])
  })
})

describe('storing all that has changed', () => {
  const steps = [
    [0, turn({ kind: 'channel', name: 'keys.level' }, -3)],
    [0.5, launch(1)],
    [1, turn(CUTOFF, 400)],
    [1, { type: 'channels.set', values: { 'pad.reverb': 50 } }],
    [1, update({ muted: true }, 1)],
  ]

  test('takes what a hand changed since the last launch', async () => {
    const sim = await playing(piece([{ tempo: 100 }]), [...steps, [1, { type: 'scene.add', changes: true }]])
    const { values, mutes, tempo } = sim.engine.set.scenes[3]
    expect([values, mutes, tempo]).toEqual([
      { 'bass.cutoff': 400, 'pad.reverb': 50 },
      [{ slot: 1, muted: true }],
      undefined,
    ])
  })

  test('is not what a plain store does, which keeps the values that the scene has', async () => {
    const sim = await playing(piece([DARK]), [...steps, [1, { type: 'scene.store', scene: 1 }]])
    expect(sim.engine.set.scenes[0].values).toEqual(DARK.values)
  })
})

describe('an edit', () => {
  test('drops one value', async () => {
    const sim = await playing(piece([{ values: { a: 1, 'bass.cutoff': 200 }, tempo: 90 }]), [
      [0, { type: 'scene.value', scene: 1, target: CUTOFF, value: null }],
      [0, { type: 'scene.update', scene: 1, tempo: null, glide: 2 }],
    ])
    expect(sim.engine.set.scenes[0]).toEqual({ ...piece().scenes[0], values: { a: 1 }, glide: 2 })
  })

  test('that moves or deletes a scene keeps the song and the morph on theirs', async () => {
    const sim = await playing(piece([], { morph: { from: 1, to: 3 } }), [])
    const after = (command) => {
      const { song, morph, scenes } = perform(sim, [[0, command]]).engine.set
      const names = (numbers) => numbers.map((scene) => scenes[scene - 1].name[0]).join('')
      return [names(song.map(({ scene }) => scene)), morph && names([morph.from, morph.to])]
    }
    expect(after({ type: 'scene.move', scene: 3, to: 1 })).toEqual(['IVC', 'IC'])
    expect(after({ type: 'scene.delete', scene: 3 })).toEqual(['IC', 'IC'])
    expect(after({ type: 'scene.delete', scene: 1 })).toEqual(['I', null])
    expect([after('undo'), after('undo')].at(-1)).toEqual(['IVC', 'IC'])
  })

  test('that moves a slot takes its mute along', async () => {
    const sim = await playing(piece([{ mutes: [{ slot: 1, muted: true }] }]), [
      [0, launch(1)],
      [1, { type: 'slot.move', slot: 1, to: 5 }],
    ])
    const { scenes, songStart } = sim.engine.set
    expect([scenes[0].mutes, songStart.mutes]).toEqual([
      [{ slot: 5, muted: true }],
      [{ slot: 5, muted: false }],
    ])
  })

  test('that renames a macro leaves the morph the value to go back to', async () => {
    const morph = (value) => turn({ kind: 'channel', name: 'scene.morph' }, value)
    const fields = {
      macros: [{ name: 'a', targets: [] }],
      channels: { 'macro.a': 20 },
      morph: { from: 2, to: 1 },
    }
    const sim = await playing(piece([{ values: { 'macro.a': 80 } }], fields), [
      [0.1, morph(50)],
      [1, { type: 'macro.rename', name: 'a', to: 'b' }],
      [2, morph(0)],
    ])
    expect(sim.engine.channelValue('macro.b')).toBe(20)
  })

  test('of an instrument takes the scenes’ values to its successor, or away with it', async () => {
    const choose = (type) => ({ type: 'instrument.choose', slot: 1, sound: { type } })
    const sim = await playing(piece(), [
      [0, choose('bass')],
      [0, { type: 'scene.value', scene: 1, target: { kind: 'channel', name: 'bass2.cutoff' }, value: 300 }],
    ])
    const after = (command) => perform(sim, [[0, command]]).engine.set.scenes[0].values
    expect(after(choose('pad'))).toEqual({ 'pad2.cutoff': 300 })
    expect(after({ type: 'instrument.remove', id: 'pad2' })).toBeUndefined()
    expect(after('undo')).toEqual({ 'pad2.cutoff': 300 })
  })
})
