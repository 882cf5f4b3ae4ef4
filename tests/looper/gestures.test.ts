import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { writePattern } from '../../src/core/formats/native/pattern-file'
import { readDocument } from '../../src/core/formats/open'
import { valueAt } from '../../src/core/model/pattern/curves'
import { DIRECTIONS } from '../../src/core/model/pattern/motion'
import { lanePlace } from '../../src/core/model/pattern/passes'
import { countEvents } from '../../src/core/model/pattern/pattern'
import { EventMemory } from '../../src/core/model/set/event-memory'
import { round, simulate } from '../support/engine'
import {
  bar,
  cc,
  curveOf,
  drawn,
  handCurves,
  heardOn,
  heldAt,
  highest,
  lane,
  largestStep,
  notesAt,
  peak,
  playing,
  sentOn,
  setOf,
} from './gesture-lanes'
import { byte, exported, perform, reopened } from './playing'

const RUNS = { seed: 25, numRuns: 12 }
const KEY = 'cc:1:74'
const change = (settings, gesture = undefined, key = KEY) => ({
  type: 'lane.update',
  slot: 1,
  lane: key,
  settings,
  gesture,
})
const directions = fc.constantFrom(...DIRECTIONS)
const sine = drawn((time) => 64 - 60 * Math.cos((Math.PI * time) / 2))
const DECAY = curveOf([
  [0, 100],
  [0.25, 60],
  [0.5, 20],
])
const OWN_NOTES = { slot: null, pitch: null }
const peakIn = (sim, start, end) => highest(sentOn(sim, start, end))

describe('speed', () => {
  test('a lane plays as its whole loop would at that speed', async () => {
    const speeds = fc.constantFrom(0.125, 0.5, 0.7, 2, 8)
    await fc.assert(
      fc.asyncProperty(
        handCurves,
        speeds,
        directions,
        fc.boolean(),
        async (curve, speed, direction, closeSeam) => {
          const own = await playing([{ pattern: bar(lane([curve], { speed })), direction, closeSeam }])
          const whole = await playing([{ pattern: bar(lane([curve])), direction, closeSeam, speed }])
          expect(sentOn(own, 0, 9 / speed)).toEqual(sentOn(whole, 0, 9 / speed))
        },
      ),
      RUNS,
    )
  })

  test.each(DIRECTIONS)(
    'turning it while playing %s makes no leap, and is one step to undo',
    async (direction) => {
      const sim = await playing([{ pattern: bar(lane([sine])), direction }])
      const from = direction === 'oneShot' ? 0.5 : 41
      for (let step = 0; step < 40; step++)
        sim.at(from + step / 20, change({ speed: 1 + Math.sin(step / 5) / 2 }, 'turn'))
      expect(largestStep(sentOn(sim, from - 0.5, from + 6))).toBeLessThanOrEqual(3)
      sim.at(from + 6, 'undo')
      expect(sim.pattern().lanes[0].settings).toMatchObject({ speed: 1, phase: 0 })
    },
  )

  test('one that is chosen keeps to the beat', async () => {
    const sim = perform(await playing([bar(lane([peak(1)]))]), [
      [5.3, change({ speed: 1.4 }, 'turn')],
      [7.1, change({ speed: 2 })],
    ])
    expect(peakIn(sim, 8, 10)).toEqual([8.5, 120])
  })

  test('an overdub lands where the lane was', async () => {
    const sim = perform(await playing([bar(lane([curveOf([[0, 5]])], { speed: 2, phase: 0.25 }))]), [
      [0.2, 'slot.overdub'],
      [0.5, 'B0 4A 70'],
      [1.2, 'slot.overdub'],
    ])
    expect(peakIn(sim, 2, 4)).toEqual([2.5, 0x70])
  })

  test('notes have none', async () => {
    const sim = await playing([bar(notesAt([0]))])
    expect(() => sim.at(1, change({ speed: 2 }, undefined, 'notes:1'))).toThrow(
      'Only the lane of a control has a speed.',
    )
  })
})

describe('fade', () => {
  test('each pass loses that share of its depth', async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 5, max: 60 }),
        fc.constantFrom('forward', 'reverse', 'pingPong'),
        async (percent, direction) => {
          const sim = await playing([{ pattern: bar(lane([peak(2)], { fade: percent / 100 })), direction }])
          for (const pass of [0, 1, 2, 3])
            expect(
              Math.abs(peakIn(sim, 4 * pass, 4 * pass + 4)[1] - 120 * (1 - percent / 100) ** pass),
            ).toBeLessThan(0.51)
        },
      ),
      RUNS,
    )
  })

  test('it begins when it is set, and afresh with Play, in a set that is opened and in an export', async () => {
    const sim = perform(await playing([bar(lane([peak(2)], { length: 4 }))]), [[41, change({ fade: 0.5 })]])
    expect([40, 44, 48].map((start) => peakIn(sim, start, start + 4)[1])).toEqual([120, 60, 30])
    perform(sim, [
      [53, 'transport.stop'],
      [60, 'transport.play'],
    ])
    const opened = perform(await reopened(sim), [[0, 'transport.play']])
    const heard = opened.heard(0, 8)
    expect(sim.heard(60, 68).map(([, message]) => message)).toEqual(heard.map(([, message]) => message))
    expect((await exported(sim, 8)).filter(([time]) => time > 0 && time < 8)).toEqual(heard.slice(1))
    expect(peakIn(opened, 4, 8)[1]).toBe(60)
  })

  test('a lane that has died away rests at home, leaves the knob to the hand, and returns when the fade is turned down', async () => {
    const sim = await playing([bar(lane([peak(2)], { fade: 1, home: 30 }))])
    sim.midi(9, 'B0 4A 50')
    expect(sentOn(sim, 0, 9).at(-1)[1]).toBe(30)
    expect(sentOn(sim, 9, 20)).toEqual([])
    sim.at(20, change({ fade: 0 }))
    expect(peakIn(sim, 20, 24)).toEqual([22, 120])
  })

  test('other edits leave it as faded as it is', async () => {
    const sim = perform(await playing([bar(lane([peak(2)], { fade: 0.5 }))]), [
      [8.5, change({ speed: 2, name: 'Echo' })],
    ])
    expect(peakIn(sim, 8.5, 10)).toEqual([9, 30])
  })
})

describe('trigger', () => {
  const envelope = (trigger, settings = {}) => lane([DECAY], { trigger, ...settings })

  test('it plays from its start at each note, ahead of the note, and holds its end', async () => {
    const beats = fc.uniqueArray(fc.nat(15), { minLength: 1, maxLength: 6 })
    await fc.assert(
      fc.asyncProperty(
        beats,
        fc.constantFrom(0.5, 1, 2),
        fc.constantFrom(1, 2),
        async (steps, speed, slot) => {
          const notes = notesAt(steps.map((step) => step / 4).sort())
          const own = envelope({ slot, pitch: 36 }, { speed })
          const sim = await playing(slot === 1 ? [bar(notes, own)] : [bar(own), bar(notes)])
          const heard = sim.heard(0, 8)
          const onsets = heard.flatMap(([time, message], index) =>
            message.startsWith('90') ? [[time, index]] : [],
          )
          for (const [, index] of onsets)
            expect(heard.slice(0, index).findLast(([, message]) => message.startsWith('B0'))[1]).toBe(
              'B0 4A 64',
            )
          const sent = sentOn(sim, 0, 8)
          for (let time = 0.01; time < 8; time += 1 / 8) {
            const since = time - (onsets.findLast(([at]) => at <= time)?.[0] ?? -Infinity)
            expect(heldAt(sent, time)).toBe(valueAt(own, since * speed))
          }
        },
      ),
      RUNS,
    )
  })

  test('a note that is played live triggers it, but not one of another pitch or slot', async () => {
    const sim = perform(await playing([bar(envelope({ slot: null, pitch: 60 }))]), [
      [1, '90 3D 64'],
      [2.1, '90 3C 64'],
      [3, { type: 'slot.select', slot: 2 }],
      [3.5, '90 3C 64'],
    ])
    expect(sentOn(sim, 0.1, 5)).toEqual([
      [2.1, 100],
      [2.35, 60],
      [2.6, 20],
    ])
  })

  test('it goes forwards in a loop that is reversed, and is not bent by a closed seam', async () => {
    const loop = {
      pattern: bar(envelope({ slot: 2, pitch: null }, { length: 1 })),
      direction: 'reverse',
      closeSeam: true,
    }
    expect(sentOn(await playing([loop, bar(notesAt([1]))]), 0.1, 4)).toEqual([
      [1, 100],
      [1.25, 60],
      [1.5, 20],
    ])
  })

  test('a lane that is launched on the beat of its note is struck by it', async () => {
    const sim = await playing([
      bar(notesAt([0])),
      { pattern: bar(envelope({ slot: 1, pitch: null })), playing: false },
    ])
    sim.at(3, { type: 'slot.play', slot: 2 })
    expect(heldAt(sentOn(sim, 0, 5), 4)).toBe(100)
  })

  test('a muted slot triggers nothing, but one that is left out of a solo does', async () => {
    const sim = await playing([
      { pattern: bar(envelope({ slot: 2, pitch: null })), solo: true },
      bar(notesAt([1])),
    ])
    expect(sim.heard(0.1, 4)).toEqual([
      [1, 'B0 4A 64'],
      [1.25, 'B0 4A 3C'],
      [1.5, 'B0 4A 14'],
    ])
    sim.at(4, { type: 'slot.update', slot: 2, settings: { muted: true } })
    expect(sim.heard(4, 8)).toEqual([])
  })

  test('each note takes a blend of its own', async () => {
    const varied = lane(
      [
        DECAY,
        curveOf([
          [0, 40],
          [0.5, 20],
        ]),
      ],
      { trigger: OWN_NOTES, vary: 1 },
    )
    const sent = sentOn(await playing([bar(notesAt([0, 1, 2, 3]), varied)]), 0, 8)
    expect(new Set([0, 1, 2, 3, 4, 5, 6, 7].map((time) => heldAt(sent, time))).size).toBeGreaterThan(5)
  })

  test('an overdub lands where it was played after the note', async () => {
    const sim = perform(await playing([bar(notesAt([1]), envelope(OWN_NOTES))]), [
      [0.5, 'slot.overdub'],
      [1.1, 'B0 4A 7F'],
      [2, 'slot.overdub'],
    ])
    expect(peakIn(sim, 4, 8)).toEqual([5.1, 127])
  })
})

describe('vary', () => {
  const varied = (curves, settings = {}) => bar(lane(curves, { vary: 1, ...settings }))
  const threeTakes = fc.tuple(handCurves, handCurves, handCurves)

  test('the same seed gives the same passes wherever playing begins', async () => {
    await fc.assert(
      fc.asyncProperty(
        threeTakes,
        fc.nat(1000),
        fc.integer({ min: 1, max: 40 }),
        async (curves, seed, quarters) => {
          const entry = quarters / 4
          const whole = sentOn(await playing([varied(curves)], { seed }), 0, 20)
          const late = sentOn(await playing([{ pattern: varied(curves), entry }], { seed }), 0, 20 - entry)
          for (let time = 0.00371; time < 20 - entry; time += 0.05)
            expect(heldAt(late, time)).toBe(heldAt(whole, entry + time))
        },
      ),
      RUNS,
    )
  })

  test('a song that is played from the middle varies and fades as one that is played through', async () => {
    const pattern = varied([peak(1), peak(3)], { fade: 0.1, speed: 1.5 })
    const song = {
      scenes: [
        { name: '', slots: [2] },
        { name: '', slots: [1] },
      ],
      song: [
        { scene: 1, bars: 1 },
        { scene: 2, bars: 8 },
      ],
    }
    const from = async (bar) =>
      perform(await simulate(setOf([{ pattern, playing: false }], song)), [[0, { type: 'song.play', bar }]])
    const later = sentOn(await from(1), 16.01, 24).map(([time, value]) => [round(time - 16), value])
    expect(later.length).toBeGreaterThan(50)
    expect(sentOn(await from(5), 0.01, 8)).toEqual(later)
  })

  test('no pass is like the last, and another seed gives others', async () => {
    const peaks = async (seed) => {
      const sim = await playing([varied([peak(1), peak(3)])], { seed })
      return Array.from({ length: 24 }, (_, pass) => peakIn(sim, 4 * pass, 4 * pass + 4)[0] % 4)
    }
    const times = await peaks(1)
    for (const [pass, time] of times.entries())
      expect(Math.abs(time - (times[pass - 1] ?? 9))).toBeGreaterThan(0.2)
    expect(Math.min(...times)).toBeGreaterThanOrEqual(1)
    expect(Math.max(...times)).toBeLessThanOrEqual(3)
    expect(await peaks(2)).not.toEqual(times)
  })

  test('it stays within the takes, never jumps at a seam, and is what the timeline draws', async () => {
    const loops = fc.record({
      direction: fc.constantFrom('forward', 'reverse', 'pingPong'),
      closeSeam: fc.boolean(),
    })
    await fc.assert(
      fc.asyncProperty(threeTakes, loops, fc.constantFrom(0, 0.2), async (curves, loop, fade) => {
        const pattern = varied(curves, { fade })
        const sim = await playing([{ pattern, ...loop }])
        const sent = sentOn(sim, 0, 24)
        const all = curves.flatMap(({ values }) => [...values])
        expect(sent.filter(([, value]) => value < Math.min(...all) || value > Math.max(...all))).toEqual([])
        const step = Math.max(
          ...curves.map(({ values }) => largestStep([...values, values[0]].map((value) => [0, value]))),
        )
        for (const seam of [4, 8, 12, 16, 20])
          expect(Math.abs(heldAt(sent, seam + 0.005) - heldAt(sent, seam - 0.005))).toBeLessThanOrEqual(
            2 * step + 2,
          )
        const [own] = pattern.lanes
        for (let time = 0.00371; time < 24; time += 0.11) {
          const { pass, position } = lanePlace(
            pattern,
            own,
            loop.direction,
            time,
            sim.engine.live.slots[0].laneStarts[KEY],
          )
          expect(heldAt(sent, time)).toBe(valueAt(heardOn(own, pass, loop), position))
        }
      }),
      RUNS,
    )
  })

  test('the two bytes of a 14-bit control blend and fade as one value', async () => {
    const fine = (beat) => drawn((time) => 16000 * Math.max(0, 1 - Math.abs(time - beat)))
    const bytes = (part, lag) =>
      [fine(1), fine(3)].map(({ times, values }) => ({
        times: times.map((time) => time + lag),
        values: values.map(part),
      }))
    const sim = await playing([
      bar(
        lane(
          bytes((value) => value >> 7, 0),
          {},
          cc(1),
        ),
        lane(
          bytes((value) => value & 127, 0.001),
          {},
          cc(33),
        ),
      ),
    ])
    sim.at(0, change({ blend: 0.5, fade: 0.25 }, undefined, 'cc:1:1'))
    const [high, low] = [sentOn(sim, 4, 8, 1), sentOn(sim, 4, 8, 33)]
    const joined = low.map(([time, value]) => [time, heldAt(high, time) * 128 + value])
    expect(highest(joined)).toEqual([6, 12000])
    expect(largestStep(joined)).toBe(240)
  })
})

describe('takes', () => {
  /** Up to `height` and back in `seconds`. */
  const arc = (start, height, seconds = 1.6) =>
    Array.from({ length: 41 }, (_, step) => [
      start + (step * seconds) / 40,
      `B0 4A ${byte(Math.round(height * (1 - Math.abs(step - 20) / 25)))}`,
    ])
  const turning = async (...arcs) => {
    const sim = perform(await simulate({ keepTurning: true, metronome: true }), [
      [0, 'transport.play'],
      ...arcs.flat(),
    ])
    sim.until(arcs.at(-1).at(-1)[0] + 1)
    return sim
  }
  const own = (sim) => sim.pattern().lanes[0]
  const heights = (sim) => [own(sim), ...own(sim).takes].map(({ values }) => Math.max(...values))

  test('Keep turning keeps the last seven, newest first', async () => {
    const sim = await turning(
      ...[40, 50, 60, 70, 80, 90, 100, 110, 120].map((height, index) => arc(1 + 3 * index, height)),
    )
    expect(heights(sim)).toEqual([120, 110, 100, 90, 80, 70, 60, 50])
    sim.at(30, 'undo')
    expect(heights(sim)).toEqual([110, 100, 90, 80, 70, 60, 50, 40])
  })

  test('an earlier take comes back where it was against the beat', async () => {
    const sim = await turning(arc(1, 100), arc(8.5, 60))
    sim.at(12, change({ blend: 1 }))
    expect(peakIn(sim, 13, 15)).toEqual([13.8, 100])
  })

  test('one of another length is stretched, and begins with the new one', async () => {
    const sim = await turning(arc(1, 100), arc(8.5, 60, 3.2))
    sim.at(16, change({ blend: 1 }))
    expect(peakIn(sim, 16.5, 20.5)).toEqual([18.1, 100])
  })

  test('a new movement keeps the lane’s vary and fade, and is heard as it was played', async () => {
    const sim = await turning(arc(1, 100), arc(5, 80))
    perform(sim, [
      [8, change({ vary: 0.5, fade: 0.1, blend: 1, speed: 2, depth: 0.5 })],
      ...arc(9, 60),
    ]).until(12)
    expect(own(sim).settings).toMatchObject({ vary: 0.5, fade: 0.1, blend: 0, speed: 1, depth: 1 })
  })

  test('with a trigger, a movement begins where the hand did', async () => {
    const sim = perform(await turning(arc(1.3, 100)), [
      [5, change({ trigger: OWN_NOTES })],
      [6, '90 3C 64'],
    ])
    expect(peakIn(sim, 6, 9)).toEqual([6.8, 100])
    perform(sim, [...arc(9.7, 70), [14, '90 3E 64']])
    expect(peakIn(sim, 14, 17)).toEqual([14.8, 70])
  })

  test.each([
    ['slot.double', [3, 7]],
    ['slot.halve', []],
    [{ type: 'slot.update', settings: { sync: 0 } }, [3]],
    [{ type: 'slot.window', window: { start: 2, end: 4 } }, [1, 3, 5, 7]],
  ])('they follow %j, and the set still opens', async (command, peaks) => {
    const sim = await simulate((await playing([bar(lane([peak(1), peak(3)], { blend: 1 }))])).engine.set)
    sim.at(0, command)
    const opened = perform(await reopened(sim), [[0, 'transport.play']])
    const tops = sentOn(opened, 0, 8).filter(([, value]) => value === 120)
    expect(tops.map(([time]) => time)).toEqual(peaks.length === 1 ? [3, 7] : peaks)
  })

  test('they go along to another control', async () => {
    const sim = await playing([bar(lane([peak(1), peak(3, 127)]))])
    sim.at(0, { type: 'lane.retarget', lane: KEY, target: { kind: 'bend', midiChannel: 1 } })
    expect(heights(sim)[1]).toBe(16383)
  })

  test.each([0.5, 2])('drawing on the blend %d keeps it as the lane, and loses no take', async (blend) => {
    const sim = await playing([bar(lane([peak(1, 120), peak(3, 100), peak(2, 80)], { blend }))])
    const before = sentOn(sim, 0, 3.8)
    sim.at(3.9, { type: 'lane.draw', lane: KEY, points: [{ time: 3.8, value: 1 }] })
    expect(sentOn(sim, 4.1, 7.8).map(([, value]) => value)).toEqual(before.slice(1).map(([, value]) => value))
    expect(heights(sim)).toEqual(blend === 2 ? [80, 120, 100] : [110, 120, 100, 80])
    sim.at(8, { type: 'lane.clearTakes', lane: KEY })
    expect(own(sim).takes).toEqual([])
  })

  test('they count as events, and in the history’s bytes', () => {
    const pattern = bar(
      lane([
        DECAY,
        curveOf([
          [0, 1],
          [1, 2],
        ]),
      ]),
    )
    expect(countEvents(pattern)).toBe(5)
    expect(new EventMemory().add({ slots: [{ pattern }] })).toBe(5 * 16)
  })

  test.each([
    [{ takes: Array(8).fill({ times: [0], values: [1] }) }, 'takes must have at most 7 takes, not 8'],
    [{ takes: [{ times: [4], values: [1] }] }, 'takes[0].times[0] is 4'],
    [{ takes: [{ times: [0], values: [128] }] }, 'takes[0].values[0] must be from 0 to 127'],
    [{ takes: [{ times: [], values: [] }] }, 'takes[0].times is empty'],
    [{ takes: [{ times: [0], values: [1], initial: 3 }] }, 'initial'],
    [{ settings: { trigger: { slot: 17 } } }, 'trigger.slot'],
    [
      {
        kind: 'data',
        events: [1, 2, 3],
        values: undefined,
        target: undefined,
        initial: undefined,
        settings: { fade: 1 },
      },
      'settings.fade is only for the lane of a control',
    ],
  ])('a file with %j is refused by name', (fields, message) => {
    const file = JSON.parse(
      [...writePattern({ pattern: bar(lane([DECAY])), name: 'One', speed: 1 })].join(''),
    )
    Object.assign(file.pattern.lanes[0], fields)
    expect(() => readDocument(new TextEncoder().encode(JSON.stringify(file)), 'one.knobpattern')).toThrow(
      message,
    )
  })
})
