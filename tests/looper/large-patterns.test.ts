import { describe, expect, test } from 'vitest'
import { PatternBuilder } from '../../src/core/model/pattern/build'
import { DIRECTIONS } from '../../src/core/model/pattern/motion'
import { shapeLane } from '../../src/core/model/pattern/shape'
import { applyPatch } from '../../src/core/model/set/patch'
import { emptySet } from '../../src/core/model/set/set'
import { seededRandom } from '../midi/random'
import { round, simulate } from '../support/engine'
import { difference, listen } from './listener'
import { byte, inOrder, note, onsets, perform } from './playing'

function dense(count, length) {
  const random = seededRandom(count)
  const builder = new PatternBuilder(() => 0)
  for (let index = 0; index < count; index++) {
    const position = ((index + random() / 2) * length) / count
    const key = { midiChannel: 1, pitch: index % 97, velocity: 90 }
    builder.add(position, {
      type: 'control',
      target: { kind: 'cc', midiChannel: 1, number: 74 },
      value: index % 128,
    })
    builder.add(position, { type: 'noteOn', ...key })
    builder.add(position + length / count / 4, { type: 'noteOff', ...key })
  }
  return builder.finish('seconds', length)
}

async function playing(pattern, settings = {}) {
  const slot = { ...emptySet().slots[0], pattern, playing: true, ...settings }
  return perform(await simulate({ slots: emptySet().slots.with(0, slot) }), [[0, 'transport.play']])
}

test.each(DIRECTIONS)(
  'a lane that is shaped a block at a time plays %s as the window draws it',
  async (direction) => {
    const stored = dense(1500, 20)
    const lanes = stored.lanes.map((lane) => ({ ...lane, settings: { ...lane.settings, smoothing: 0.1 } }))
    const shaping = {
      quantise: { grid: 0.25, strength: 0.7, swing: 0.3 },
      closeSeam: true,
      freeGrid: 0,
      bpm: 120,
    }
    const pattern = { ...stored, lanes }
    const drawn = lanes.map((lane) => ({
      ...shapeLane(pattern, lane, shaping),
      settings: stored.lanes[0].settings,
    }))
    const [live, baked] = [
      await playing(pattern, { direction, ...shaping }),
      await playing({ ...stored, lanes: drawn }, { direction }),
    ].map((sim) => (sim.until(45), listen(sim.events, 0, 45)))
    expect(live.notes.length).toBeGreaterThan(1400)
    expect(difference(live, baked)).toBeNull()
  },
)

describe('an overdub on large lanes', () => {
  const played = [
    [1, 'slot.overdub'],
    ...note(1.5, 0.1, '70'),
    [2, 'B0 4A 7F'],
    [2.1, 'B0 4A 7F'],
    [4, 'B0 4A 7E'],
    ...note(5, 0.1, '70'),
  ]
  const overdubbed = ({ lanes: [notes] }) =>
    [...notes.times.filter((_, index) => notes.pitches[index] === 0x70)].map((time) => round(time))

  test('reaches the set by itself, in patches that are small and exact', async () => {
    const sim = await playing(dense(100_000, 400))
    let mirror = sim.engine.set
    const steps = [...played]
    for (let time = 0; time < 20; time += 1 / 30) {
      while (steps[0]?.[0] <= time) perform(sim, [steps.shift()])
      sim.until(time)
      const patch = sim.engine.takeUpdate()?.set ?? {}
      const splices = patch.slots?.[0].pattern?.lanes.flatMap(({ change }) =>
        Object.values(change?.splices ?? {}),
      )
      for (const { middle } of splices ?? []) expect(middle.length).toBeLessThan(2000)
      mirror = applyPatch(mirror, patch)
    }
    const { pattern } = mirror.slots[0]
    expect(overdubbed(pattern)).toEqual([1.5, 5])
    expect(
      Buffer.from(pattern.lanes[1].values.buffer).equals(Buffer.from(sim.pattern().lanes[1].values.buffer)),
    ).toBe(true)
    // The hand rested between its two strokes, so the old curve is still there.
    expect(pattern.lanes[1].times.filter((time) => time > 2.5 && time < 3.5).length).toBeGreaterThan(240)
  })

  /** For `seconds`, a note each second and a knob that moves for 1.2 s in every two. */
  function busyHands(start, seconds) {
    const moves = Array.from({ length: seconds * 10 }, (_, n) => [
      start + n / 10 + 0.013,
      `B0 4A ${byte(n % 128)}`,
    ])
    const notes = Array.from({ length: seconds }, (_, n) => note(start + n + 0.25, 0.1, '70'))
    return inOrder(
      [[start, 'slot.overdub']],
      moves.filter((_, n) => n % 20 < 12),
      ...notes,
    )
  }

  test('is in the updates, and so in the journal, within 0.6 s', async () => {
    const sim = await playing(dense(60_000, 400))
    let journalled = sim.engine.set
    const steps = busyHands(1, 6)
    for (let frame = 1; frame <= 7 * 20; frame++) {
      const time = frame / 20
      while (steps[0]?.[0] <= time) perform(sim, [steps.shift()])
      sim.until(time)
      journalled = applyPatch(journalled, sim.engine.takeUpdate()?.set ?? {})
      // The last note began 0.7 s ago, and lasted 0.1 s.
      if (frame % 20 === 19 && time > 1)
        expect(overdubbed(journalled.slots[0].pattern)).toContain(round(time - 0.7))
    }
    expect(overdubbed(journalled.slots[0].pattern)).toHaveLength(6)
  })

  test.each(DIRECTIONS.filter((direction) => direction !== 'oneShot'))(
    'comes round %s just as if each move had been written at once',
    async (direction) => {
      const pattern = dense(20_000, 40)
      const [waited, atOnce] = await Promise.all([
        playing(pattern, { direction }),
        playing(pattern, { direction }),
      ])
      for (const step of busyHands(25, 14)) {
        perform(waited, [step])
        perform(atOnce, [step]).engine.flush()
      }
      const start = direction === 'pingPong' ? 40.5 : 64.5
      const [heard, expected] = [waited, atOnce].map((sim) => {
        sim.until(start + 15)
        return listen(
          sim.events.filter(({ bytes }) => [0x4a, 0x70].includes(bytes?.[1])),
          start,
          15,
        )
      })
      expect(heard.notes.filter(({ name }) => name.includes('112'))).toHaveLength(14)
      expect(difference(expected, heard)).toBeNull()
    },
  )

  test('is whole whenever it is read, and is one step to undo', async () => {
    const pattern = dense(100_000, 400)
    const sim = perform(await playing(pattern), played)
    sim.until(5.11)
    expect(overdubbed(sim.pattern())).toEqual([1.5, 5])
    expect(perform(sim, [[8, 'undo']]).pattern()).toBe(pattern)
    expect(onsets(sim.heard(8, 9))).toHaveLength(250)
  })
})
