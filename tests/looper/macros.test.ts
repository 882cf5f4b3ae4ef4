import { describe, expect, test } from 'vitest'
import { hardwareParts } from '../../src/core/engine/export/hardware-parts'
import { writeMidiFile } from '../../src/core/engine/export/midi-file'
import { readDocument } from '../../src/core/formats/open'
import { performanceEvents } from '../../src/core/model/events/performance-events'
import { laneKey } from '../../src/core/model/pattern/pattern'
import { macroOrder } from '../../src/core/model/set/macro-order'
import { mappingSchema } from '../../src/core/model/set/mapping'
import { midiSettingsSchema } from '../../src/core/model/set/midi-settings'
import { emptySet } from '../../src/core/model/set/set'
import { allParameters } from '../../src/core/model/sound/parameters'
import { UserError } from '../../src/core/util/user-error'
import { seededRandom } from '../midi/random'
import { hex, simulate } from '../support/engine'
import { cc, channel, heardAt, lane, moves, slotsWith, stroke, turn } from './macro-sets'
import { perform, reopened } from './playing'

const OPEN = { name: 'open', targets: [moves('bass.cutoff', 200, 3200), moves('bass.reverb', 80, 0)] }
const RISE = [[0, 0], [1, 50], [2, 100]] // prettier-ignore
const scene = (values, more = {}) => ({ name: '', slots: [], values, ...more })
const mapping = (number, target) => mappingSchema.parse({ source: { kind: 'cc', number }, target })
const valueOf = (sim, name) => Number(sim.engine.channelValue(name).toFixed(4))
const toPorts = (sim) => sim.events.filter(({ to }) => to?.kind === 'port').map(({ bytes }) => hex(bytes))
const opened = (fields) =>
  readDocument(
    new TextEncoder().encode(JSON.stringify({ format: 'knobloop-set', version: 3, ...fields })),
    'a.knobloop',
  ).set
const playing = async (fields) => perform(await simulate(fields), [[0, 'transport.play']])

describe('a macro', () => {
  test('moves each target along its own travel, range and curve', async () => {
    const targets = [...OPEN.targets, moves('bass.drive', 0, 100, 2), moves(cc(74), 10, 110)]
    const sim = perform(await simulate({ macros: [{ name: 'open', targets }] }), [
      [0, turn('macro.open', 50)],
    ])
    expect(['bass.cutoff', 'bass.reverb', 'bass.drive'].map((name) => heardAt(sim, 0, name))).toEqual([
      800, 40, 26.8941,
    ])
    expect(toPorts(sim)).toEqual(['B0 4A 3C'])
  })

  test('that is given another as its target moves that one’s too, and undo and redo bring back what was heard', async () => {
    const macros = [
      { ...OPEN, targets: [...OPEN.targets, moves(cc(74), 10, 110)] },
      { name: 'all', targets: [] },
    ]
    const sim = perform(await simulate({ macros }), [
      [0, turn('bass.cutoff', 555)],
      [1, { type: 'macro.target', name: 'all', target: channel('macro.open'), from: 50, to: 100 }],
    ])
    const heard = () => ['macro.open', 'bass.cutoff', 'bass.reverb'].map((name) => valueOf(sim, name))
    sim.until(2)
    expect(heard()).toEqual([50, 800, 40])
    sim.at(2, turn('bass.cutoff', 4000))
    sim.at(3, 'undo')
    expect(heard()).toEqual([0, 555, 0])
    sim.at(4, 'redo')
    expect(heard()).toEqual([50, 4000, 40])
    expect(toPorts(sim)).toEqual(['B0 4A 3C'])
  })

  test('is exact at its ends, and moves every target one way between them', async () => {
    const random = seededRandom(1)
    const parameters = allParameters([])
    const sim = await simulate()
    for (let run = 0; run < 40; run++) {
      const { name, min, max, stepped } = parameters[Math.floor(random() * parameters.length)]
      const [from, to] = [0, 1]
        .map(() => min + random() * (max - min))
        .map((value) => (stepped ? Math.round(value) : value))
      sim.at(run, { type: 'macro.set', name: 'm', targets: [moves(name, from, to, random() * 16 - 8)] })
      const values = [0, 1e-9, 13, 50, 87.5, 100 - 1e-9, 100].map((position) => {
        sim.at(run, turn('macro.m', position))
        return sim.engine.channelValue(name)
      })
      expect([values[0], values.at(-1)]).toEqual([from, to])
      for (const [index, value] of values.slice(1).entries())
        expect((value - values[index]) * Math.sign(to - from)).toBeGreaterThan(-1e-9)
    }
  })

  test('moves the two bytes of a parameter as one value', async () => {
    const [high, low] = ['nrpn', 'nrpnFine'].map((kind) => ({ ...cc(5), kind }))
    const sim = await simulate({ macros: [{ name: 'm', targets: [moves(low, 100, 28), moves(high, 0, 1)] }] })
    const values = [0, 25, 50, 100].map((position) => {
      sim.at(0, turn('macro.m', position))
      const stands = (target) => sim.engine.hands.valueOf({ hand: '' }, target)
      return 128 * stands(high) + stands(low)
    })
    expect(values).toEqual([100, 114, 128, 156])
  })

  test('reaches hardware with thru off, and within the rate of its cable', async () => {
    const targets = Array.from({ length: 16 }, (_, index) => moves(cc(70 + index), 0, 127))
    const sim = await simulate({
      macros: [{ name: 'm', targets }],
      midi: midiSettingsSchema.parse({ thru: false, outputs: [{ port: 'Synth', rateLimit: true }] }),
    })
    sim.engine.setPorts({ inputs: [], outputs: ['Synth'] })
    for (let step = 1; step <= 500; step++) sim.at(step / 1000, turn('macro.m', step / 5))
    sim.until(1)
    const sent = sim.sent.filter(({ time }) => time <= 0.5)
    expect(sent.length * 3).toBeLessThan(3125 * 0.52)
    expect(sent.length).toBeGreaterThan(100)
    expect(sim.sent.slice(-16).map(({ bytes }) => bytes[2])).toEqual(Array(16).fill(127))
  })

  test('loops with Keep turning as one lane, and takes its targets home', async () => {
    const sim = perform(
      await simulate({ macros: [OPEN], keepTurning: true }),
      stroke(0, 'macro.open', 0, 100, 0),
    )
    sim.until(4)
    expect(sim.pattern().lanes.map(laneKey)).toEqual(['channel:macro.open'])
    const cutoffs = sim.events.filter((event) => event.channel === 'bass.cutoff' && event.time > 2)
    expect(Math.max(...cutoffs.map(({ value }) => value))).toBe(3200)
    sim.at(4.1, 'transport.stop')
    expect(heardAt(sim, 5, 'bass.cutoff')).toBe(200)
    expect(sim.engine.set.channels).toMatchObject({ 'macro.open': 0, 'bass.cutoff': 200 })
  })

  test('is in a take once, and a performance plays each value once', async () => {
    const sim = perform(await simulate({ macros: [OPEN] }), [
      [0, 'performance.record'],
      [0, 'slot.record'],
      ...stroke(0.1, 'macro.open', 0, 100),
      [1, 'slot.stop'],
      [1, 'performance.record'],
    ])
    expect(sim.pattern().lanes.map(laneKey)).toEqual(['channel:macro.open'])
    const count = (events) => [...events].filter((event) => event.channel === 'bass.cutoff').length
    expect(count(performanceEvents(sim.engine.set.performances[0]))).toBe(10)
    sim.at(2, { type: 'performance.play', id: 1 })
    sim.until(2.9)
    expect(count(sim.events.filter(({ time }) => time > 2))).toBe(10)
  })

  test('is exported to a MIDI file as its targets, and counts as playing to hardware', async () => {
    const macros = [{ name: 'open', targets: [OPEN.targets[0], moves(cc(71), 0, 100)] }]
    const set = { ...emptySet(), macros, slots: slotsWith([lane('macro.open', RISE)]) }
    const { notes, chunks } = await writeMidiFile(set, { kind: 'set' })
    expect(notes.join()).toMatch(/^Controller lanes: CC 74 = bass.cutoff, [^;]*$/)
    expect(hex([...Buffer.concat(chunks)])).toMatch(/47 32.*47 64/)
    expect(hardwareParts(set, { kind: 'set' })).toMatchObject([{ port: 'Synth' }])
  })

  test('in a file needs only its own value', async () => {
    const sim = await simulate(opened({ macros: [OPEN], channels: { 'macro.open': 50, 'bass.reverb': 7 } }))
    expect(sim.engine.soundState().values).toEqual({
      'macro.open': 50,
      'bass.cutoff': expect.closeTo(800),
      'bass.reverb': 7,
    })
  })

  test('that moves macros does its work once for each', async () => {
    const names = Array.from({ length: 40 }, (_, index) => `m${index}`)
    const macros = names.map((name, index) => ({
      name,
      targets: names.slice(index + 1, index + 4).map((next, place) => moves(`macro.${next}`, 0, 100 - place)),
    }))
    const sim = perform(await simulate({ macros }), [[0, turn('macro.m0', 100)]])
    expect(valueOf(sim, 'macro.m39')).toBeGreaterThan(50)
    expect(sim.events.length).toBeLessThan(3 * 40)
  })
})

describe('who has a control', () => {
  test('a hand on a target beats a looping macro, which then takes it back', async () => {
    const sim = await playing({ macros: [OPEN], slots: slotsWith([lane('macro.open', RISE)]) })
    sim.at(0.4, turn('bass.cutoff', 5000))
    expect([0.6, 1.5].map((time) => heardAt(sim, time, 'bass.cutoff'))).toEqual([5000, 3200])
    expect(heardAt(sim, 0.6, 'bass.reverb')).toBe(40)
  })

  test('a loop on a target beats the macro, whose value it finds when it stops', async () => {
    const sim = await playing({
      macros: [OPEN],
      slots: slotsWith([lane('bass.cutoff', [[0, 100]], { home: 900 })]),
    })
    sim.at(0.1, turn('macro.open', 50))
    expect(heardAt(sim, 1, 'bass.cutoff')).toBe(100)
    sim.at(1, 'slot.stop')
    expect(heardAt(sim, 1.1, 'bass.cutoff')).toBe(800)
  })

  test('of two looping macros the later is heard, and a hand on the other beats it', async () => {
    const macros = [OPEN, { name: 'dark', targets: [moves('bass.cutoff', 100, 50)] }]
    const sim = await playing({
      macros,
      slots: slotsWith([lane('macro.dark', RISE), lane('macro.open', RISE)]),
    })
    expect([0.1, 1.1].map((time) => heardAt(sim, time, 'bass.cutoff'))).toEqual([100, 50])
    sim.at(2.4, turn('macro.open', 50))
    expect([2.6, 3.5].map((time) => heardAt(sim, time, 'bass.cutoff'))).toEqual([800, 50])
  })

  test('a loop that begins where its macro stands has the targets at once', async () => {
    const waitsABeat = RISE.map(([beat, value]) => [beat + 1, value])
    const sim = await simulate({ macros: [OPEN], slots: slotsWith([lane('macro.open', waitsABeat)]) })
    perform(sim, [
      [0, turn('macro.open', 0)],
      [1, turn('bass.cutoff', 5000)],
      [2, 'transport.play'],
    ])
    expect(heardAt(sim, 2.1, 'bass.cutoff')).toBe(200)
  })

  test('otherwise the last to move it has it, however soon after the other', async () => {
    const sim = await simulate({ macros: [OPEN], keepTurning: true })
    perform(sim, [...stroke(0, 'macro.open', 0, 100), ...stroke(0.2, 'bass.cutoff', 3200, 1000)])
    expect(heardAt(sim, 4, 'bass.cutoff')).toBe(1000)
    perform(sim, [...stroke(4, 'bass.cutoff', 1000, 500), ...stroke(4.2, 'macro.open', 100, 50)])
    expect(heardAt(sim, 8, 'bass.cutoff')).toBe(800)
  })
})

describe('making a macro', () => {
  test('is turning its knobs from where to where, which do not loop', async () => {
    const sim = await simulate({
      keepTurning: true,
      channels: { 'bass.cutoff': 200, 'bass.drive': 10 },
      mappings: [mapping(20, channel('bass.drive'))],
    })
    perform(sim, [
      [0, { type: 'macro.add', name: 'open', learn: true }],
      ...stroke(0, 'bass.cutoff', 200, 8000, 3200),
      [1, 'B0 14 40'],
      [1.1, 'B0 14 7F'],
      ...stroke(2, cc(74), 0, 100),
      [3, turn('bass.decay', sim.engine.channelValue('bass.decay') + 1)],
    ])
    expect(sim.engine.live.macros.learning).toBe('open')
    sim.until(6)
    expect(sim.phase()).toBe('empty')
    expect(sim.engine.set.macros[0].targets).toEqual([
      moves('bass.cutoff', 200, 3200),
      moves('bass.drive', 10, 100),
      moves(cc(74), 10, 100),
    ])
    expect(valueOf(sim, 'macro.open')).toBe(100)
    sim.at(6, turn('macro.open', 50))
    expect(sim.engine.live.macros.learning).toBe(null)
    expect(valueOf(sim, 'bass.cutoff')).toBe(800)
    sim.at(7, 'undo')
    expect(sim.engine.set.macros[0].targets).toHaveLength(2)
  })

  test('from a pad: one press begins a new one, and the next ends it', async () => {
    const sim = await simulate({ mappings: [mapping(30, { kind: 'global', action: 'learnMacro' })] })
    const press = (time) => [[time, 'B0 1E 7F'], [time + 0.1, 'B0 1E 00']] // prettier-ignore
    perform(sim, [...press(0), ...stroke(1, 'keys.pan', 0, 60), ...press(2), [3, turn('keys.level', -9)]])
    expect(sim.engine.set.macros).toEqual([{ name: '1', targets: [moves('keys.pan', 0, 60)] }])
  })

  test('says so when a turn cannot be a target, and goes on', async () => {
    const macros = [{ name: 'outer', targets: [moves('macro.open', 0, 100)] }, OPEN]
    const sim = perform(await simulate({ macros }), [
      [0, { type: 'macro.learn', name: 'open' }],
      ...stroke(0, 'macro.outer', 0, 50),
    ])
    expect(sim.engine.takeUpdate().notices[0].text).toMatch(/would move itself, through the macro/)
    expect(sim.engine.set.macros).toEqual(macros)
    expect(sim.engine.live.macros.learning).toBe('open')
  })
})

describe('editing a macro', () => {
  const wired = () => ({
    macros: [OPEN, { name: 'all', targets: [moves('macro.open', 0, 100)] }],
    channels: { 'macro.open': 30, 'bass.cutoff': 999, 'bass.reverb': 1 },
    scenes: [scene({ 'macro.open': 70 })],
    knobs: emptySet().knobs.with(0, channel('macro.open')),
    mappings: [
      mapping(20, channel('macro.open')),
      mapping(21, { kind: 'lane', action: 'mute', slot: 1, lane: 'channel:macro.open' }),
    ],
    slots: slotsWith([lane('macro.open', RISE)]),
  })

  test('a new name is followed by all that turns it, and nothing is heard to change', async () => {
    const sim = await simulate(wired())
    const before = sim.engine.set
    sim.at(0, { type: 'macro.rename', name: 'open', to: 'wide' })
    expect(JSON.stringify(sim.engine.set)).not.toContain('open')
    expect([valueOf(sim, 'macro.wide'), valueOf(sim, 'bass.cutoff')]).toEqual([30, 999])
    sim.at(0, 'undo')
    expect(sim.engine.set).toEqual(before)
    perform(sim, [[0, 'transport.play'], [0.6, { type: 'macro.rename', name: 'open', to: 'wide' }]]) // prettier-ignore
    expect([0.7, 1.1].map((time) => heardAt(sim, time, 'bass.cutoff'))).toEqual([800, 3200])
  })

  test('deleting it keeps only its lanes, and undo brings it all back', async () => {
    const sim = await simulate(wired())
    const before = sim.engine.set
    sim.at(0, { type: 'macro.delete', name: 'open' })
    const { macros, scenes, knobs, channels, slots } = sim.engine.set
    expect(JSON.stringify({ macros, scenes, knobs, channels })).not.toContain('open')
    expect(slots).toEqual(before.slots)
    sim.at(0, 'undo')
    expect(sim.engine.set).toEqual(before)
    expect(valueOf(sim, 'bass.cutoff')).toBe(999)
  })

  test('a range is heard as it is dragged, and is one step to undo', async () => {
    const sim = perform(await simulate({ macros: [OPEN] }), [[0, turn('macro.open', 100)]])
    for (const to of [2000, 1000])
      sim.at(1, { type: 'macro.target', name: 'open', ...moves('bass.cutoff', 200, to), gesture: 'drag' })
    expect(heardAt(sim, 1, 'bass.cutoff')).toBe(1000)
    sim.at(2, 'undo')
    expect([heardAt(sim, 2, 'bass.cutoff'), sim.engine.set.macros]).toEqual([3200, [OPEN]])
  })

  test('its targets go along when their slot gets another kind of sound', async () => {
    const sim = perform(await simulate(), [[0, { type: 'instrument.choose', sound: { type: 'bass' } }]])
    sim.at(0, { type: 'macro.set', name: 'm', targets: [moves('bass2.cutoff', 200, 3200)] })
    sim.at(0, { type: 'instrument.choose', sound: { type: 'pad' } })
    expect(sim.engine.set.macros[0].targets).toEqual([moves('pad2.cutoff', 200, 3200)])
  })

  test.each([
    [{ macros: [OPEN, OPEN] }, /macros\[1\]\.name.*another macro/],
    [{ macros: [{ name: '' }] }, /macros\[0\]\.name/],
    [{ macros: [{ name: 'm', targets: [moves(cc(74), 0, 200)] }] }, /macros\[0\]\.targets\[0\].*MIDI/],
    [{ macros: [{ name: 'm', targets: [moves(cc(64), 0, 127)] }] }, /pedal/],
    [
      { macros: [{ name: 'm', targets: Array.from({ length: 17 }, (_, n) => moves(cc(70 + n), 0, 1)) }] },
      /16/,
    ],
  ])('a wrong one in a file is named: %#', (fields, message) => expect(() => opened(fields)).toThrow(message))
})

describe('a macro that would move itself', () => {
  const loop = [
    { name: 'a', targets: [moves('macro.b', 0, 100)] },
    { name: 'b', targets: [moves('scene.morph', 0, 100)] },
  ]

  test('is refused by name in a file, also through the morph', () => {
    const scenes = [scene({}, { name: 'Verse' }), scene({ 'macro.a': 1 })]
    expect(() => opened({ macros: loop, scenes, morph: { from: 1, to: 2 } })).toThrow(
      'The macro “a” would move itself, through the macro “b” and the morph from “Verse” to “Scene 2”.',
    )
  })

  test('is refused in a script', async () => {
    const sim = await playing({ script: `macro('a', [{ target: 'macro.a', from: 0, to: 100 }])` })
    expect(sim.events.find(({ type }) => type === 'error').text).toContain(
      'macro: The macro “a” would move itself.',
    )
    expect(sim.engine.set.macros).toEqual([])
  })

  test('gets in by no run of commands', async () => {
    const random = seededRandom(7)
    const pick = (list) => list[Math.floor(random() * list.length)]
    const name = () => pick(['a', 'b', 'c', 'd'])
    const target = () => (random() < 0.25 ? 'scene.morph' : `macro.${name()}`)
    const commands = [
      () => ({ type: 'macro.add', name: name() }),
      () => ({ type: 'macro.target', name: name(), ...moves(target(), 0, 100) }),
      () => ({ type: 'macro.set', name: name(), targets: [moves(target(), 100, 0)] }),
      () => ({ type: 'macro.rename', name: name(), to: name() }),
      () => ({ type: 'macro.delete', name: name() }),
      () => ({ type: 'macro.learn', name: random() < 0.5 ? name() : null }),
      () => ({
        type: 'scene.value',
        scene: pick([1, 2, 3]),
        target: channel(target()),
        value: pick([50, null]),
      }),
      () => ({ type: 'scene.morph', morph: pick([null, { from: pick([1, 2]), to: 3 }]) }),
      () => turn(target(), random() * 100),
      () => ({ type: pick(['undo', 'redo']) }),
    ]
    const sim = await simulate({ scenes: [scene({}), scene({}), scene({})] })
    let cycles = 0
    for (let step = 0; step < 1500; step++) {
      try {
        sim.at(step / 10, pick(commands)())
      } catch (error) {
        if (!(error instanceof UserError)) throw error
        cycles += Number(error.message.includes('would move itself'))
      }
      expect(() => macroOrder(sim.engine.set)).not.toThrow()
    }
    expect(cycles).toBeGreaterThan(30)
  })
})

describe('the morph', () => {
  const morph = { from: 1, to: 2 }

  test('moves along knob travel; a program changes half way, ahead of the controls; the tempo stays', async () => {
    const program = { kind: 'program', port: 'Synth', midiChannel: 1 }
    const holding = (cutoff, value, number, tempo) =>
      scene(
        { 'bass.cutoff': cutoff },
        {
          tempo,
          controls: [
            { target: cc(74), value },
            { target: program, value: number },
          ],
        },
      )
    const sim = await simulate({ morph, scenes: [holding(200, 0, 3, 90), holding(3200, 100, 9, 150)] })
    perform(sim, [[0, turn('scene.morph', 25)], [1, turn('scene.morph', 49)], [1, turn('scene.morph', 50)]]) // prettier-ignore
    expect(valueOf(sim, 'bass.cutoff')).toBe(800)
    expect(toPorts(sim)).toEqual(['C0 03', 'B0 4A 19', 'B0 4A 31', 'C0 09', 'B0 4A 32'])
    expect(sim.engine.set.tempo).toBe(120)
  })

  test('is looped by Keep turning', async () => {
    const scenes = [scene({ 'bass.drive': 20 }), scene({ 'bass.drive': 80 })]
    const sim = await simulate({ morph, scenes, keepTurning: true })
    perform(
      sim,
      [0, 25, 50, 75, 100, 75, 50, 25, 0].map((position, step) => [
        1 + step / 8,
        turn('scene.morph', position),
      ]),
    )
    sim.until(12)
    const drives = sim.events
      .filter(({ time, channel }) => time > 6 && channel === 'bass.drive')
      .map(({ value }) => value)
    expect([Math.min(...drives), Math.max(...drives)]).toEqual([20, 80])
  })

  test('takes a value that one scene holds to where the knob was left, also after reopening', async () => {
    const sim = await simulate({
      morph,
      scenes: [scene({}), scene({ 'bass.drive': 80 })],
      channels: { 'bass.drive': 20 },
    })
    const driveAt = (each, position) =>
      valueOf(perform(each, [[each.engine.clock.now + 1, turn('scene.morph', position)]]), 'bass.drive')
    expect([50, 100, 0].map((position) => driveAt(sim, position))).toEqual([50, 80, 20])
    sim.at(5, turn('bass.drive', 40))
    expect([50, 100].map((position) => driveAt(sim, position))).toEqual([60, 80])
    expect(driveAt(await reopened(sim), 0)).toBe(40)
  })

  test('takes a knob that was turned for its scene back to where the hand found it', async () => {
    const sim = await simulate({ scenes: [scene({}), scene({})], channels: { 'bass.drive': 20 } })
    perform(sim, [
      ...stroke(0, 'bass.drive', 20, 80),
      [1, { type: 'scene.value', scene: 2, target: channel('bass.drive'), value: 80 }],
      [1, { type: 'scene.morph', morph }],
      [2, turn('scene.morph', 50)],
    ])
    expect(valueOf(sim, 'bass.drive')).toBe(50)
  })
})

describe('a script', () => {
  const printed = (sim) =>
    sim.events.flatMap((event) => (event.type === 'print' || event.type === 'error' ? event.text : []))

  test('makes, reads and slides a macro, and running it again is no edit', async () => {
    const script = `macro('open', [{ target: 'bass.cutoff', from: 200, to: 3200 }])
      print(macro('open')[0].target, macro('none'))
      linslide('macro.open', 2, 100, 0, 0, 0, 0)`
    const sim = await playing({ script })
    expect([0.5, 1].map((time) => heardAt(sim, time, 'bass.cutoff'))).toEqual([800, 3200])
    expect(printed(sim)).toEqual([expect.stringMatching(/^bass.cutoff\s+undefined$/)])
    const { macros } = sim.engine.set
    sim.at(2, 'script.run')
    expect(sim.engine.set.macros).toBe(macros)
  })

  test.each(['macro.x', 'scene.morph'])(
    'with its own channel %s plays as with any other name',
    async (name) => {
      const heard = async (own) => {
        const script = `const macro = '${own}'; chnset(5000, macro); print(chnget(macro)); linslide(macro, 0.2, -3, 0)`
        const slots = slotsWith([lane(own, [[1, 0.5], [2, 900]], { depth: 1.5, offset: 0.1 })]) // prettier-ignore
        const sim = await playing({ script, slots, mappings: [mapping(20, channel(own))] })
        perform(sim, [[1.5, 'B0 14 7F'], [1.6, turn(own, 700)]]).until(3) // prettier-ignore
        return sim.events.map(({ time, value, text }) => [time, value ?? text])
      }
      const expected = await heard('mine')
      expect(expected).toEqual(expect.arrayContaining([[0, '5000'], [1.5, 1], [1.6, 700]])) // prettier-ignore
      expect(await heard(name)).toEqual(expected)
    },
  )
})
