import { describe, expect, test } from 'vitest'
import { BUILT_IN_ONLY } from '../../src/core/model/sound/instruments'
import { parameterNamed } from '../../src/core/model/sound/parameters'
import { toFraction } from '../../src/core/util/range'
import { newSetRig } from './controllers'
import { ccs, count, mapping, simulateRig } from './rig'

const TEMPO = { kind: 'global', action: 'tempo' } as const
const CUTOFF = { kind: 'channel', name: 'bass.cutoff' } as const
const ENCODER = { encoding: 'twosComplement' } as const
const [UP, DOWN] = [1, 127]

test.each(['pickUp', 'scale'])(
  '%s remembers where the knob stands while another slot is selected',
  async (takeover) => {
    const rig = await newSetRig({ mappings: [mapping({ kind: 'knob', number: 1 }, {}, { takeover })] })
    rig.command({
      type: 'slot.update',
      settings: { destination: { kind: 'instrument', instrument: 'bass' } },
    })
    rig.play(ccs(16, count(0, 127)), 0.01)
    expect(rig.engine.channelValue(CUTOFF.name)).toBeCloseTo(18000)
    rig.command({ type: 'slot.select', slot: 4 })
    rig.command({ type: 'slot.select', slot: 1 })
    rig.events.length = 0
    rig.play(ccs(16, [120, 110, 100, 90, 80, 70, 60, 50, 40]), 0.01)
    const values = rig.values(CUTOFF.name)
    expect([values.length, values]).toEqual([9, values.toSorted((a, b) => b - a)])
  },
)

describe('a value outside a mapping’s range', () => {
  async function temposAfter(tempo, steps, options = {}) {
    const rig = await simulateRig({ tempo, mappings: [mapping(TEMPO, ENCODER, options)] })
    return steps.map((step) => (rig.play(ccs(16, [step]), 0.1), rig.engine.clock.tempo))
  }

  test.each([
    [200, [UP, DOWN, DOWN], [201, 200, 199]],
    [186, [UP, UP, DOWN, DOWN], [187, 188, 187, 186]],
    [50, [DOWN, UP, UP], [49, 50, 51]],
  ])('moves by steps on a tempo encoder, from %i BPM', async (tempo, steps, tempos) => {
    expect(await temposAfter(tempo, steps)).toEqual(tempos)
  })

  test('comes back by steps to a range that the player has set, and goes no further from it', async () => {
    const range = { min: 10, max: 137 }
    expect(await temposAfter(139, [UP, DOWN, DOWN, DOWN, UP, UP], { range })).toEqual([
      139, 138, 137, 136, 137, 137,
    ])
    expect(await temposAfter(139, [DOWN, UP], { range, invert: true })).toEqual([139, 138])
  })

  test('does not go down when a knob that scales is turned up', async () => {
    const rig = await simulateRig({ tempo: 200, mappings: [mapping(TEMPO, {}, { takeover: 'scale' })] })
    rig.play(ccs(16, count(60, 70)), 0.01)
    expect(rig.engine.clock.tempo).toBe(200)
  })
})

describe('an NRPN with both bytes that takes a free knob', () => {
  async function positionsAfter(values: number[]) {
    const rig = await newSetRig()
    const { name } = rig.engine.set.knobs[0]
    return values.map((value) => {
      rig.play(
        [...ccs(99, [0]), ...ccs(98, [15]), ...ccs(6, [value >> 7]), ...ccs(38, [value & 0x7f])],
        0.002,
      )
      return toFraction(parameterNamed(name, BUILT_IN_ONLY), rig.engine.channelValue(name))
    })
  }

  test.each([
    ['counts to 255', count(0, 255)],
    ['counts down from 255, and back', [...count(255, 0), ...count(1, 255)]],
    ['counts to 1,023', [...count(600, 0), ...count(1, 1023)]],
    ['fills 14 bits with 10', count(0, 1023).map((step) => step * 16)],
    ['has all 14 bits', [...count(300, 0), ...count(1, 5461).map((step) => step * 3)]],
  ])('covers the whole range if it %s', async (_, values) => {
    const positions = await positionsAfter(values)
    const top = Math.max(...values)
    expect(Math.min(...positions.slice(5))).toBeLessThan(0.03)
    expect(positions.at(-1)).toBeCloseTo(1)
    expect(positions.at(-Math.round((top / (values.at(-1) - values.at(-2))) * 0.5))).toBeCloseTo(0.5, 1)
  })
})
