import { describe, expect, test } from 'vitest'
import { laneKey } from '../../src/core/model/pattern/pattern'
import { mappingSchema } from '../../src/core/model/set/mapping'
import { seededRandom } from '../midi/random'
import { simulate } from '../support/engine'
import { cc, channel, heardAt, lane, moves, slotsWith, stroke, turn } from './macro-sets'
import { lastByte, note, perform, reopened } from './playing'

const DRIVE = 'bass.drive'
const ADD = { mode: 'add' }
const steps = (...values) => values.map((value, beat) => [beat, value])
const wobble = (settings = {}) => lane(DRIVE, steps(50, 60, 50, 40), { ...ADD, ...settings })
const playing = async (fields) => perform(await simulate(fields), [[0, 'transport.play']])
/** In the middle of each beat of the bar that begins at `start`. */
const bar = (sim, start, name = DRIVE) =>
  [0.25, 0.75, 1.25, 1.75].map((time) => heardAt(sim, start + time, name))
const modes = (sim) =>
  sim.pattern().lanes.map(({ settings }) => `${settings.mode}${settings.muted ? ' muted' : ''}`)

describe('a layer', () => {
  test('adds its distance in knob travel to where the control is', async () => {
    const sim = await playing({
      channels: { 'bass.cutoff': 200 },
      slots: slotsWith([lane('bass.cutoff', steps(1000, 2000, 4000, 500), ADD)]),
    })
    expect(bar(sim, 0, 'bass.cutoff')).toEqual([200, 400, 800, 100])
  })

  test('rides on a sweep of its own slot, which a file may hold without numbering them', async () => {
    const slots = slotsWith([wobble(), lane(DRIVE, steps(10, 20, 30, 40)), wobble({ depth: -0.5 })])
    const sim = perform(await reopened(await simulate({ slots })), [[0, 'transport.play']])
    expect(sim.pattern().lanes.map(laneKey)).toEqual([
      `layer2:channel:${DRIVE}`,
      `channel:${DRIVE}`,
      `layer3:channel:${DRIVE}`,
    ])
    expect(bar(sim, 0)).toEqual([10, 25, 30, 35])
    expect((await reopened(sim)).pattern()).toEqual(sim.pattern())
  })

  test('rides on a macro, and a layer on a macro moves its targets', async () => {
    const sim = await playing({
      macros: [{ name: 'm', targets: [moves(DRIVE, 0, 50)] }],
      channels: { 'macro.m': 40 },
      slots: slotsWith([wobble(), lane('macro.m', steps(0, 0, 20, 20), ADD)]),
    })
    expect(bar(sim, 0)).toEqual([20, 30, 30, 20])
    sim.at(1.9, 'transport.stop')
    expect(sim.engine.set.channels).toEqual({ 'macro.m': 40, [DRIVE]: 20 })
  })

  test('goes on under a hand, which moves the centre: that is what is shown, saved and returned to', async () => {
    const sim = await playing({ keepTurning: true, channels: { [DRIVE]: 20 }, slots: slotsWith([wobble()]) })
    perform(sim, stroke(0.5, DRIVE, 20, 70))
    expect(heardAt(sim, 0.8, DRIVE)).toBe(80)
    expect(sim.engine.takeUpdate().values).toEqual({
      [`channel:${DRIVE}`]: 70,
      [`layers:channel:${DRIVE}`]: expect.closeTo(0.1),
    })
    expect(bar(sim, 4)).toEqual([70, 80, 70, 60])
    sim.engine.flush()
    expect([sim.engine.set.channels[DRIVE], sim.engine.soundState().values[DRIVE]]).toEqual([
      70,
      expect.closeTo(60),
    ])
    sim.at(5.8, 'slot.stop')
    expect(heardAt(sim, 5.8, DRIVE)).toBe(70)
    expect(sim.engine.takeUpdate().values[`layers:channel:${DRIVE}`]).toBe(0)
  })

  test('leaves a knob to be picked up at the centre', async () => {
    const mappings = [
      mappingSchema.parse({ source: { kind: 'cc', number: 20 }, target: channel(DRIVE), takeover: 'pickUp' }),
    ]
    const sim = await playing({
      mappings,
      channels: { [DRIVE]: 0 },
      slots: slotsWith([lane(DRIVE, steps(0, 100), ADD)]),
    })
    sim.midi(0.6, 'B0 14 7F')
    expect(sim.engine.channelValue(DRIVE)).toBe(0)
  })

  test('reaches hardware: as recorded until a hand gives it a centre, which the set keeps', async () => {
    const sim = await playing({ slots: slotsWith([lane(cc(74), steps(64, 74, 64, 54), ADD)]) })
    sim.at(2.1, turn(cc(74), 120))
    sim.at(3.9, 'slot.stop')
    const sent = sim.events.filter(({ type }) => type === 'midi').map(({ bytes }) => bytes[2])
    expect(sent).toEqual([64, 74, 64, 54, 64, 120, 127, 120, 110, 120])
    sim.at(4, 'slot.play')
    const opened = perform(await reopened(sim), [[0, 'transport.play']])
    expect(opened.heard(0, 2).map(lastByte)).toContain(110)
  })

  test('is in chnget, and not in params.get', async () => {
    const script = `schedule(() => print(chnget('own'), params.get('own')), 0.75)`
    const sim = await playing({
      script,
      channels: { own: 1000 },
      slots: slotsWith([lane('own', steps(1, 3), ADD)]),
    })
    sim.until(1)
    expect(sim.events.find(({ type }) => type === 'print').text).toMatch(/^1002\s+1000$/)
  })

  test('is left alone by an overdub of its knob', async () => {
    const sim = await playing({ slots: slotsWith([wobble()]) })
    perform(sim, [[0.1, 'slot.overdub'], ...stroke(0.1, DRIVE, 0, 30), [1.9, 'slot.overdub']])
    expect(modes(sim)).toEqual(['add', 'set'])
    expect(sim.pattern().lanes[0].values).toEqual(wobble().values)
    expect(bar(sim, 2).slice(1)).toEqual([40, 30, 20])
  })

  test('becomes an ordinary lane, unless its knob has one', async () => {
    const sim = await simulate({ slots: slotsWith([wobble(), { ...wobble(), layer: 2 }]) })
    const makeOrdinary = () =>
      sim.at(0, { type: 'lane.update', lane: `layer2:channel:${DRIVE}`, settings: { mode: 'set' } })
    makeOrdinary()
    expect(sim.pattern().lanes.map(({ layer, settings }) => [layer, settings.mode])).toEqual([
      [2, 'add'],
      [undefined, 'set'],
    ])
    expect(makeOrdinary).toThrow('already has a lane')
  })

  test('commutes with others, in whichever slots they are, also at the ends of the travel', async () => {
    const random = seededRandom(3)
    for (let run = 0; run < 12; run++) {
      const target = run % 2 ? channel('bass.cutoff') : cc(74)
      const value = () => (run % 2 ? 20 * 900 ** random() : Math.floor(random() * 128))
      const layers = [0, 1, 2, 3].map(() =>
        lane(target, steps(value(), value(), value(), value()), { ...ADD, depth: random() * 4 - 2 }),
      )
      const heard = async () => {
        const order = layers
          .map((each) => [random(), each])
          .sort(([a], [b]) => a - b)
          .map(([, each]) => each)
        const cut = Math.floor(random() * 5)
        const lists = [order.slice(0, cut), order.slice(cut)].map((list) =>
          list.map((each, index) => ({ ...each, layer: index + 2 })),
        )
        const sim = await playing({ slots: slotsWith(...lists) })
        return [0.25, 0.75, 1.25, 1.75].map((time) => {
          sim.until(time)
          return sim.events.at(-1).value ?? sim.events.at(-1).bytes[2]
        })
      }
      expect(await heard()).toEqual(await heard())
    }
  })
})

describe('Layer next', () => {
  const swept = () =>
    playing({
      keepTurning: true,
      slots: slotsWith([
        lane(DRIVE, [
          [0, 20],
          [2, 60],
        ]),
      ]),
    })
  const extent = (sim, start, end) => {
    sim.until(end)
    const values = sim.events
      .filter(({ channel, time }) => channel === DRIVE && time > start)
      .map(({ value }) => Math.round(value))
    return [Math.min(...values), Math.max(...values)]
  }

  test('makes one gesture ride on the knob’s loop, and the next replace that loop alone', async () => {
    const sim = perform(await swept(), [[0, 'turning.layer'], ...stroke(0.1, DRIVE, 69, 79, 70)])
    expect(sim.engine.live.turning.layering).toBe(true)
    sim.until(2)
    expect([modes(sim), sim.engine.live.turning.layering]).toEqual([['set', 'add'], false])
    expect([extent(sim, 4.01, 4.99), extent(sim, 5.01, 5.99)]).toEqual([
      [20, 29],
      [60, 69],
    ])
    perform(sim, stroke(6, DRIVE, 0, 10, 0)).until(8)
    expect(modes(sim)).toEqual(['set', 'add'])
    expect(sim.pattern().lanes.map(({ takes }) => takes.length)).toEqual([1, 0])
    expect(extent(sim, 8, 10)[1]).toBeLessThanOrEqual(19)
  })

  test('waits through a one-way turn, which stops nothing', async () => {
    const sim = perform(await swept(), [[0, 'turning.layer'], ...stroke(0.1, DRIVE, 20, 90)])
    sim.until(3)
    expect([modes(sim), sim.engine.live.turning.layering]).toEqual([['set'], true])
    sim.at(3, 'turning.loop')
    expect(modes(sim)).toEqual(['set', 'add'])
  })

  test('on a knob that stands still plays as it was played, with two hands too', async () => {
    const both = [...stroke(0.1, DRIVE, 30, 70, 45), ...stroke(0.2, 'bass.pan', 0, 50, 0)].sort(
      ([a], [b]) => a - b,
    )
    const sim = perform(await simulate({ channels: { [DRIVE]: 30 } }), [[0, 'turning.layer'], ...both])
    expect(extent(sim, 2, 4)).toEqual([34, 70])
    expect(modes(sim)).toEqual(['add', 'add'])
    sim.at(4, 'undo')
    sim.at(4, 'undo')
    expect(heardAt(sim, 5, DRIVE)).toBe(30)
  })
})

describe('Knobs home', () => {
  test('stops every knob where it came from, leaves the notes playing, and is one step to undo', async () => {
    const sim = await playing({
      channels: { 'bass.pan': 10 },
      macros: [{ name: 'm', targets: [moves('pad.cutoff', 200, 3200)] }],
      slots: slotsWith(
        [
          lane(DRIVE, steps(10, 90), { home: 33 }),
          lane('bass.pan', steps(0, 50), ADD),
          lane(cc(7), steps(90)),
        ],
        [lane('macro.m', steps(50, 100))],
      ),
    })
    perform(sim, [[0, 'slot.overdub'], ...note(0.1, 0.1), [0.3, 'slot.overdub'], [0.7, 'knobs.home']])
    const values = (time) => [DRIVE, 'bass.pan', 'pad.cutoff'].map((name) => heardAt(sim, time, name))
    expect([values(0.8), values(2.7)]).toEqual([
      [33, 10, 800],
      [33, 10, 800],
    ])
    expect(modes(sim)).toEqual(['set', 'set muted', 'add muted', 'set'])
    expect(sim.heard(2, 2.7)).toContainEqual([2.1, '90 3C 64'])
    sim.at(2.7, 'undo')
    expect(values(2.8)).toEqual([90, 60, 3200])
  })
})
