import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { Simulation } from '../../src/core/engine/export/simulate'
import { targetKey } from '../../src/core/model/pattern/target'
import { emptySet } from '../../src/core/model/set/set'
import { freshSet } from '../../src/core/model/set/knobs'
import { mappingSchema } from '../../src/core/model/set/mapping'
import { soundsAhead } from '../../src/core/model/set/sounds-in-use'
import { findInstrument, instrumentIds } from '../../src/core/model/sound/instruments'
import { allParameters } from '../../src/core/model/sound/parameters'
import { UserError } from '../../src/core/util/user-error'
import { simulate } from '../support/engine'
import { bar, lane, peak, playing } from './gesture-lanes'
import { note, perform, reopened, update } from './playing'

const SUB = { id: 'sub', type: 'bass' }
const ACID = { type: 'bass', name: 'Acid', values: { cutoff: 420, resonance: 86 } }
const FOG = { type: 'pad', name: 'Fog', values: { cutoff: 300 } }
const to = (instrument) => ({ destination: { kind: 'instrument', instrument } })
const choose = (sound, slot = 1) => ({ type: 'instrument.choose', sound, slot })
const turn = (name, value) => ({ type: 'hand.control', target: { kind: 'channel', name }, value })
const playedBy = ({ engine }, slot = 1) => engine.set.slots[slot - 1].destination.instrument
const ids = ({ engine }) => engine.set.instruments.map(({ id }) => id)
const curves = (sim, slot = 1) =>
  Object.fromEntries(
    sim.pattern(slot).lanes.flatMap((lane) => (lane.target ? [[lane.target.name, [...lane.values]]] : [])),
  )
const valuesOf = ({ events }, channel, since = 0) =>
  events.filter((event) => event.channel === channel && event.time >= since).map(({ value }) => value)

/** Slot 1 loops a note and these turns for a second, on that instrument. */
async function looping(id, turns, fields = { instruments: [SUB] }) {
  const moves = Object.entries(turns).map(([word, value]) => [0.5, turn(`${id}.${word}`, value)])
  const steps = [[0, update(to(id))], [0, 'slot.record'], ...note(0, 0.2), ...moves, [1, 'slot.record']]
  return perform(await simulate(fields), steps)
}

/** What the sound has been told, as it would have it now. */
function heardState(sim, start = {}) {
  let { instruments = [], values = {} } = start
  for (const event of sim.events.filter(({ from }) => from !== 'audition')) {
    if (event.type === 'value') values = { ...values, [event.channel]: event.value }
    if (event.type !== 'instruments') continue
    const stays = (id) =>
      findInstrument(instruments, id)?.type === findInstrument(event.instruments, id)?.type
    values = Object.fromEntries(Object.entries(values).filter(([name]) => stays(name.split('.')[0])))
    instruments = event.instruments
  }
  return spelledOut({ instruments, values })
}
const spelledOut = ({ instruments = [], values }) => ({
  instruments,
  values: Object.fromEntries(
    allParameters(instruments).map(({ name, initial }) => [name, values[name] ?? initial]),
  ),
})

describe('choosing a sound', () => {
  test('gives the slot an instrument of its own, and leaves the others as they were', async () => {
    const sim = perform(await simulate(freshSet()), [
      [0, choose(ACID)],
      [0, choose({ type: 'bass' }, 2)],
    ])
    expect(sim.engine.set.instruments).toEqual([
      { id: 'bass2', type: 'bass', preset: 'Acid' },
      { id: 'bass3', type: 'bass' },
    ])
    expect([1, 2, 3].map((slot) => playedBy(sim, slot))).toEqual(['bass2', 'bass3', 'keys'])
    expect(['bass', 'bass2', 'bass3'].map((id) => sim.engine.channelValue(`${id}.cutoff`))).toEqual([
      800, 420, 800,
    ])
    expect(sim.engine.set.knobs[0].name).toBe('bass2.cutoff')
  })

  test('changes an instrument that is the slot’s alone, and keeps its name and its fader', async () => {
    const sim = await looping(
      'sub',
      {},
      { instruments: [{ ...SUB, name: 'Low' }], channels: { 'sub.level': -9, 'sub.drive': 90 } },
    )
    sim.at(1, choose(ACID))
    expect(sim.engine.set.instruments).toEqual([{ ...SUB, name: 'Low', preset: 'Acid' }])
    expect(sim.engine.set.channels).toMatchObject({ 'sub.level': -9, 'sub.drive': 10, 'sub.cutoff': 420 })
  })

  test('of another type takes the old instrument’s place, with its fader, gestures and mappings', async () => {
    const mappings = [
      mappingSchema.parse({
        source: { kind: 'cc', number: 7 },
        target: { kind: 'channel', name: 'sub.level' },
      }),
    ]
    const sim = await looping(
      'sub',
      { cutoff: 3000 },
      { instruments: [SUB], channels: { 'sub.level': -9 }, mappings },
    )
    sim.at(1.1, choose(FOG))
    expect(ids(sim)).toEqual(['pad2'])
    expect(curves(sim)).toEqual({ 'pad2.cutoff': [3000] })
    expect(sim.engine.channelValue('pad2.level')).toBe(-9)
    expect(Object.keys(sim.engine.set.channels).filter((name) => name.startsWith('sub.'))).toEqual([])
    sim.midi(1.2, 'B0 07 7F')
    expect(sim.engine.channelValue('pad2.level')).toBe(6)
  })

  test.each(['sub', 'bass'])('takes along a control that is mapped to a lane of %s', async (id) => {
    const mappings = [1, 2].map((slot) =>
      mappingSchema.parse({
        source: { kind: 'cc', number: 20 + slot },
        target: { kind: 'lane', action: 'depth', slot, lane: `channel:${id}.cutoff` },
      }),
    )
    const sim = await looping(id, { cutoff: 3000 }, { instruments: [SUB], mappings })
    const lanes = () => sim.engine.set.mappings.map(({ target }) => target.lane)
    perform(sim, [
      [1.1, update(to(id), 2)],
      [1.1, choose(FOG)],
    ])
    expect(lanes()).toEqual(['channel:pad2.cutoff', `channel:${id}.cutoff`])
    sim.midi(1.2, 'B0 15 7F')
    expect(sim.pattern(1).lanes.at(-1)).toMatchObject({
      target: { name: 'pad2.cutoff' },
      settings: { depth: 2 },
    })
    perform(sim, [
      [1.3, 'undo'],
      [1.3, 'undo'],
    ])
    expect(lanes()).toEqual([`channel:${id}.cutoff`, `channel:${id}.cutoff`])
  })

  test.each([
    ['another slot', [[0, update(to('sub'), 2)]], ''],
    ['the script', [], "chnset(300, 'sub.cutoff')"],
  ])('leaves an instrument alone that %s uses', async (_, steps, script) => {
    const sim = perform(await simulate({ instruments: [SUB], script }), [
      [0, update(to('sub'))],
      ...steps,
      [0, choose(ACID)],
    ])
    expect(ids(sim)).toEqual(['sub', 'bass2'])
    expect(sim.engine.channelValue('sub.resonance')).toBe(35)
  })

  test('takes along a loop in another slot that only turns its knobs', async () => {
    const sim = await looping('keys', {})
    perform(sim, [
      [1, { type: 'slot.record', slot: 2 }],
      [1, turn('keys.reverb', 70)],
      [2, 'slot.record'],
      [2, choose(FOG)],
    ])
    expect([playedBy(sim, 2), curves(sim, 2)]).toEqual(['pad2', { 'pad2.reverb': [70] }])
  })

  test('never takes the name of a script’s own channel', async () => {
    const sim = await simulate({ script: "chnset(9, 'bass2.cutoff')", channels: { 'bass3.depth': 1 } })
    sim.at(0, choose(ACID))
    expect(ids(sim)).toEqual(['bass4'])
  })

  test('again and again piles nothing up, and with a gesture is one step to undo', async () => {
    const sim = await simulate()
    for (let count = 0; count < 50; count++)
      sim.at(0, { ...choose([ACID, FOG][count % 2]), gesture: 'browsing' })
    expect(ids(sim)).toEqual(['pad2'])
    sim.at(0, 'undo')
    expect(sim.engine.set).toEqual(emptySet())
  })

  test('that is there to share removes the instrument that the slot leaves unused', async () => {
    const sim = perform(await simulate({ instruments: [SUB] }), [
      [0, choose(FOG)],
      [0, { type: 'instrument.share', id: 'sub' }],
    ])
    expect([playedBy(sim), ids(sim)]).toEqual(['sub', ['sub']])
  })

  test.each([
    ['a new sound', choose(FOG), 'pad2'],
    ['another instrument', update(to('pad')), 'pad'],
    ['its instrument’s removal', { type: 'instrument.remove', id: 'sub' }, 'bass'],
  ])(
    'during a take, %s takes the gestures so far along, and undo takes the take first',
    async (_, change, id) => {
      const sim = await looping('sub', { resonance: 10 })
      const before = sim.pattern(1)
      perform(sim, [
        [2, 'slot.record'],
        ...note(2, 2.2),
        [2.3, turn('sub.cutoff', 3000)],
        [2.5, change],
        [2.7, turn(`${id}.cutoff`, 500)],
        [3, 'slot.record'],
      ])
      expect(curves(sim)).toEqual({ [`${id}.cutoff`]: [3000, 500] })
      const recorded = sim.pattern(1)
      sim.at(4, 'undo')
      expect([playedBy(sim), sim.pattern(1)]).toEqual([id, before])
      sim.at(4, 'undo')
      expect([playedBy(sim), sim.pattern(1)]).toEqual(['sub', before])
      perform(sim, [
        [4, 'redo'],
        [4, 'redo'],
      ])
      expect([playedBy(sim), sim.pattern(1)]).toEqual([id, recorded])
    },
  )

  test('during a take or an overdub loses nothing that was played', async () => {
    const sim = await looping('sub', { cutoff: 3000 })
    perform(sim, [
      [1, 'slot.overdub'],
      [1.2, turn('sub.resonance', 60)],
      [1.25, choose(FOG)],
      [3, 'slot.overdub'],
    ])
    expect(Object.keys(curves(sim))).toEqual(['pad2.cutoff', 'pad2.resonance'])
    perform(sim, [
      [3, 'slot.record'],
      [3, '90 3C 64'],
      [3.1, choose(ACID)],
      [3.2, '80 3C 00'],
      [4, 'slot.record'],
    ])
    expect(sim.heard(4, 4.5).map(([, message]) => message)).toEqual(['90 3C 64', '80 3C 00'])
  })
})

describe('a slot that is sent to another instrument', () => {
  test('takes its gestures along, and the loop turns the new one', async () => {
    const sim = await looping('bass', { cutoff: 3000, level: -12 })
    sim.at(1.1, update(to('sub')))
    expect(curves(sim)).toEqual({ 'sub.cutoff': [3000], 'sub.level': [-12] })
    sim.until(3)
    expect(valuesOf(sim, 'sub.cutoff', 2)).toEqual([800, 3000, 800])
    expect(valuesOf(sim, 'bass.cutoff', 1.2)).toEqual([])
    sim.at(3, 'undo')
    expect(Object.keys(curves(sim))).toEqual(['bass.cutoff', 'bass.level'])
  })

  test('gets back the gestures that an instrument on the way had no use for', async () => {
    const sim = await looping('bass', { cutoff: 600, drive: 80, decay: 1000 })
    for (const id of ['pad', 'sub', 'keys']) sim.at(1, update(to(id)))
    expect(Object.keys(curves(sim))).toEqual(['keys.brightness', 'keys.drive', 'keys.decay'])
    sim.at(1, update(to('bass')))
    expect(curves(sim)).toEqual({
      'bass.cutoff': [expect.closeTo(600)],
      'bass.drive': [80],
      'bass.decay': [expect.closeTo(1000)],
    })
  })

  test('is refused one that the set does not have', async () => {
    const sim = await simulate()
    expect(() => sim.at(0, update(to('sub')))).toThrow('no instrument “sub”. It has keys, bass, pad, drums')
  })
})

test('a lane’s depth, a hand and a mapping all keep to the range of an added instrument’s parameter', async () => {
  const mappings = [
    mappingSchema.parse({
      source: { kind: 'cc', number: 20 },
      target: { kind: 'channel', name: 'late.cutoff' },
    }),
  ]
  const sim = await looping('sub', { cutoff: 1600 }, { instruments: [SUB], mappings })
  perform(sim, [
    [
      1,
      {
        type: 'lane.update',
        lane: targetKey({ kind: 'channel', name: 'sub.cutoff' }),
        settings: { depth: 2 },
      },
    ],
    [1, turn('sub.drive', 500)],
  ])
  perform(sim, [
    [1, 'B0 14 01'],
    [1, { type: 'instrument.add', id: 'late', sound: FOG }],
    [1.6, 'B0 14 7F'],
  ])
  expect(
    ['sub.cutoff', 'sub.drive', 'late.cutoff'].map((name) => Math.round(sim.engine.channelValue(name))),
  ).toEqual([3200, 100, 18000])
})

test('undoing a preset brings back the old sound, and leaves the other knobs where they have been turned since', async () => {
  const sim = perform(await simulate(), [
    [0, turn('bass.cutoff', 1234)],
    [1, { type: 'instrument.preset', id: 'bass', values: ACID.values }],
    [2, turn('bass.cutoff', 555)],
    [2, turn('pad.cutoff', 999)],
  ])
  const heard = () =>
    ['bass.cutoff', 'bass.resonance', 'pad.cutoff'].map((name) => heardState(sim).values[name])
  sim.at(3, 'undo')
  expect(heard()).toEqual([1234, 35, 999])
  sim.at(3, 'redo')
  expect(heard()).toEqual([555, 86, 999])
})

test.each([null, { slot: null, pitch: null }])(
  'a preset leaves a looping knob to its loop, with the trigger %j',
  async (trigger) => {
    const sweep = lane([peak(1)], { trigger }, { kind: 'channel', name: 'bass.resonance' })
    const sim = await playing([bar(sweep)])
    sim.at(2.5, { type: 'instrument.preset', id: 'bass', values: ACID.values })
    sim.until(3)
    expect(heardState(sim).values).toMatchObject({ 'bass.cutoff': 420, 'bass.resonance': 0 })
    expect(valuesOf(sim, 'bass.resonance', 2.5)).not.toContain(86)
  },
)

test('removing an instrument sends its slots to the built-in one, and undo brings back its settings and controllers', async () => {
  const sim = await looping('sub', { cutoff: 3000 })
  perform(sim, [
    [1, 'B0 07 20'],
    [1, turn('sub.drive', 77)],
    [1.1, { type: 'instrument.remove', id: 'sub' }],
  ])
  sim.engine.flush()
  expect([playedBy(sim), curves(sim), sim.engine.set.controllers]).toEqual([
    'bass',
    { 'bass.cutoff': [3000] },
    [],
  ])
  sim.at(1.5, 'undo')
  expect(heardState(sim, { instruments: [SUB] }).values['sub.drive']).toBe(77)
  expect(sim.heard(1.5, 2.1, 'engine')).toEqual([[1.5, 'B0 07 20']])
})

test('an instrument that gets the id of a removed one starts afresh', async () => {
  const bendRange = ['B0 65 00', 'B0 64 00', 'B0 06 0C']
  const play = (time) => [[time, update(to('sub'))], ...bendRange.map((message) => [time, message])]
  const sim = perform(await simulate({ instruments: [SUB], channels: { 'sub.drive': 77 } }), [
    ...play(0),
    [0, 'B0 07 00'],
    [1, { type: 'instrument.remove', id: 'sub' }],
    [1, { type: 'instrument.add', id: 'sub', sound: { type: 'bass' } }],
    ...play(2),
  ])
  expect(sim.heard(1, 3, '').map(([, message]) => message)).toEqual(bendRange)
  expect(sim.engine.channelValue('sub.drive')).toBe(10)
})

test('a bank’s instrument keeps a controller’s program change in the set, until another sound is chosen for it', async () => {
  const sim = await simulate({ instruments: [{ id: 'gm', type: 'soundFont', bank: 0, program: 0 }] })
  const stored = (steps) => {
    perform(sim, steps).engine.flush()
    return sim.engine.set.controllers.map(({ target, value }) => [target.number ?? target.kind, value])
  }
  expect(stored([[0, 'C0 05']])).toEqual([])
  expect(
    stored([
      [1, update(to('gm'))],
      [1, 'C0 05'],
      [2, 'B0 00 08'],
      [2, 'C0 05'],
      [2, 'B0 07 20'],
    ]),
  ).toEqual([
    [0, 8],
    ['program', 5],
    [7, 32],
  ])
  expect(soundsAhead(sim.engine.set)).toMatchObject([{ program: 0 }, { bank: 8, program: 5 }])
  expect(
    stored([[3, { type: 'instrument.update', id: 'gm', sound: { type: 'soundFont', program: 40 } }]]),
  ).toEqual([[7, 32]])
})

test('a slot’s own undo passes over a step that changed the instruments, and never leaves it without one', async () => {
  const sim = await looping('sub', {})
  perform(sim, [
    [1, update(to('pad'))],
    [1, { type: 'instrument.remove', id: 'sub' }],
    [1, { type: 'undo', slot: 1 }],
  ])
  expect([playedBy(sim), ids(sim)]).toEqual(['keys', []])
})

test.each([
  [{ type: 'instrument.remove', id: 'bass' }, 'cannot be removed'],
  [{ type: 'instrument.add', id: 'Sub', sound: FOG }, 'already has'],
  [{ type: 'instrument.add', id: 'master', sound: FOG }, 'name other channels'],
  [{ type: 'instrument.update', id: 'sub', sound: FOG }, 'of the type bass'],
  [{ type: 'instrument.preset', id: 'sub', values: { tine: 1 } }, '“tine” is no parameter of bass'],
])('%j is refused', async (command, cause) => {
  const sim = await simulate({ instruments: [SUB] })
  const before = sim.engine.set
  expect(() => sim.at(0, command)).toThrow(cause)
  expect(sim.engine.set).toBe(before)
})

test('a set holds 32 beside the built-in ones, and a full one can still swap a sound', async () => {
  const sim = await simulate()
  sim.at(0, choose(ACID))
  for (let count = 1; count < 32; count++) sim.at(0, { type: 'instrument.add', sound: FOG })
  expect(() => sim.at(0, choose(ACID, 2))).toThrow('at most 32')
  perform(sim, [
    [0, choose(FOG)],
    [0, { type: 'instrument.rename', id: 'keys', name: 'Piano' }],
  ])
  expect((await reopened(sim)).engine.set.instruments).toEqual(sim.engine.set.instruments)
})

test('an added kit is not transposed', async () => {
  const sim = await looping('kit', {}, { instruments: [{ id: 'kit', type: 'drums' }] })
  sim.at(1.5, update({ transpose: 5 }))
  expect(sim.heard(2, 2.1)).toEqual([[2, '90 3C 64']])
})

test('a script plays, sends and slides an added instrument', async () => {
  const script =
    "schedule('sub', 0); loopevent('l', { instrument: 'sub' }); patchsig('sub', 'delay', 0.5); chnset(1e6, 'sub.cutoff'); midi.note(60, 90, 1, 1, 'sub')"
  const sim = perform(await simulate({ instruments: [SUB], script }), [[0, 'transport.play']])
  sim.until(0.1)
  expect(sim.events.flatMap((event) => event.instrument ?? event.to?.instrument ?? event.text ?? [])).toEqual(
    ['sub', 'sub', 'sub'],
  )
  expect(sim.engine.soundState().values).toEqual({ 'sub.delay': 50, 'sub.cutoff': 18000 })
})

test('an audition plays a few notes, and changes neither the set, its history nor a performance', async () => {
  const sim = perform(await simulate(), [[0, 'performance.record']])
  const before = sim.engine.set
  sim.at(0, { type: 'instrument.audition', sound: FOG })
  sim.until(0.9)
  expect(sim.events.filter(({ type }) => type === 'note').map(({ from }) => from)).toEqual(
    Array(3).fill('audition'),
  )
  expect(valuesOf(sim, 'audition.cutoff')).toEqual([300])
  expect(sim.engine.set).toBe(before)
  expect(sim.engine.live).toMatchObject({ audition: { type: 'pad' }, history: { undo: null } })
  perform(sim, [
    [0.9, { type: 'instrument.audition', sound: null }],
    [1, 'performance.record'],
  ])
  expect([sim.engine.live.audition, sim.engine.set.performances[0].kinds]).toEqual([null, []])
})

test('a performance keeps the instruments that it was played on, after the set has lost them', async () => {
  const first = await looping('sub', {}, { instruments: [SUB], channels: { 'sub.drive': 77 } })
  perform(first, [
    [1, 'performance.record'],
    [1.5, choose(FOG)],
    [2.5, 'performance.record'],
    [3, choose(ACID)],
  ])
  const sim = await reopened(first)
  const start = sim.engine.soundState()
  sim.at(0, { type: 'performance.play', id: 1 })
  expect(heardState(sim, start).values).toMatchObject({ 'sub.drive': 77, 'bass2.cutoff': 420 })
  sim.until(1)
  expect(heardState(sim, start).values['pad2.cutoff']).toBe(300)
  sim.until(2)
  expect(heardState(sim, start)).toEqual(spelledOut(start))

  const simulation = await Simulation.create(sim.engine.set, { kind: 'performance', id: 1 })
  expect(heardState({ events: simulation.until(1) }, simulation.soundState).values['pad2.cutoff']).toBe(300)
})

test('after any commands the sound has what the engine has, the set reopens, and undo leads back', async () => {
  const slot = fc.integer({ min: 1, max: 3 })
  const id = fc.constantFrom('sub', 'bass', 'bass2', 'pad2', 'keys')
  const sound = fc.constantFrom(ACID, FOG, { type: 'drums' }, { type: 'soundFont', program: 5 })
  const command = fc.oneof(
    fc.record({ type: fc.constant('instrument.choose'), slot, sound }),
    fc.record({ type: fc.constant('instrument.share'), slot, id }),
    fc.record({ type: fc.constant('instrument.add'), sound }),
    fc.record({ type: fc.constant('instrument.remove'), id }),
    fc.record({ type: fc.constant('instrument.rename'), id, name: fc.constantFrom('', 'Mine') }),
    fc.record({ type: fc.constant('instrument.preset'), id, values: fc.constant({ cutoff: 99 }) }),
    fc.record({ type: fc.constantFrom('slot.duplicate', 'slot.toggle'), slot }),
    fc.record({ type: fc.constantFrom('undo', 'redo') }),
    fc.tuple(id, slot).map(([each, number]) => update(to(each), number)),
  )
  const property = fc.asyncProperty(fc.array(command, { minLength: 8, maxLength: 25 }), async (commands) => {
    const sim = await looping('sub', { cutoff: 3000 })
    const [before, depth] = [sim.engine.set, sim.engine.store.history.depth]
    for (const [index, each] of commands.entries()) {
      try {
        if (each.type !== 'undo' || sim.engine.store.history.depth > depth) sim.at(1 + index * 0.3, each)
      } catch (error) {
        if (!(error instanceof UserError)) throw error
      }
      expect(heardState(sim, { instruments: [SUB] })).toEqual(spelledOut(sim.engine.soundState()))
    }
    const again = await reopened(sim)
    expect(spelledOut(again.engine.soundState())).toEqual(spelledOut(sim.engine.soundState()))
    expect(instrumentIds(sim.engine.set.instruments)).toEqual(
      expect.arrayContaining([1, 2, 3].map((number) => playedBy(sim, number))),
    )
    while (sim.engine.store.history.depth > depth) sim.at(20, 'undo')
    expect([sim.engine.set.instruments, playedBy(sim), sim.pattern()]).toEqual([
      before.instruments,
      'sub',
      before.slots[0].pattern,
    ])
  })
  await fc.assert(property, { numRuns: 25, seed: 1 })
})
