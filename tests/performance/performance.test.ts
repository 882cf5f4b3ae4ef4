import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import type { EngineEvent } from '../../src/core/model/events/events'
import { performanceEvents } from '../../src/core/model/events/performance-events'
import { performanceSchema, type Performance } from '../../src/core/model/events/performance'
import { renderChunks } from '../../src/core/engine/export/render'
import { survey } from '../../src/core/engine/export/survey'
import { applyPatch, diffSets } from '../../src/core/model/set/patch'
import { countSetEvents, emptySet } from '../../src/core/model/set/set'
import { band, FLOAT_MIX, loop, seconds, setOf } from '../export/sets'
import { hex, round, simulate } from '../support/engine'

const midiOf = (events: Iterable<EngineEvent>) =>
  [...events].flatMap((event) => (event.type === 'midi' ? [[round(event.time), hex(event.bytes)]] : []))

const asJson = (performance: Performance) =>
  JSON.parse(JSON.stringify(performance, (_, value) => (value instanceof Float64Array ? [...value] : value)))

/** Two seconds in which a key, the pedal and the bend go down and stay down. */
async function withHeldPerformance() {
  const sim = await simulate()
  sim.at(0, 'performance.record')
  for (const message of ['90 3C 64', 'B0 40 7F', 'E0 00 60']) sim.midi(0.5, message)
  sim.at(0.6, { type: 'channels.set', values: { 'bass.cutoff': 3000 } })
  sim.at(2, 'performance.record')
  sim.at(3, 'panic')
  sim.at(3, { type: 'channels.set', values: { 'bass.cutoff': 100 } })
  return sim
}

describe('recording a performance', () => {
  it('renders to the very samples that the set does: loops, script, tempo and hands', async () => {
    const script = `linslide('bass.cutoff', 2, 3000, 0); schedule('pad', 0.2, 0.4, 0.5, 333)
      clock.run(async () => { await clock.sync(1); temposet(150) })`
    const input = [
      { time: 0.3, bytes: [0x90, 61, 90] },
      { time: 0.7, bytes: [0x80, 61, 0] },
    ]
    const sim = await simulate(band({ script, metronome: true }))
    sim.at(0, 'performance.record')
    sim.at(0, 'transport.play')
    for (const { time, bytes } of input) sim.engine.midiIn('Box', bytes, time)
    sim.at(2, 'performance.record')

    async function samples(job) {
      const parts = []
      for await (const { channels } of renderChunks(job, await survey(job, async () => {})))
        parts.push(Buffer.from(channels[0]!.slice().buffer))
      return Buffer.concat(parts)
    }
    const options = { ...FLOAT_MIX, length: seconds(2) }
    const direct = await samples({ set: band({ script }), options, input })
    const kept = await samples({
      set: sim.engine.set,
      options: { ...FLOAT_MIX, source: { kind: 'performance', id: 1 } },
    })
    expect(sim.events.some((event) => event.type === 'click')).toBe(true)
    expect(direct.some(Boolean)).toBe(true)
    expect(kept.equals(direct)).toBe(true)
  })

  it('begins with the notes, pedals and values in force, and ends by letting go', async () => {
    const sim = await simulate()
    const before = [
      'B0 65 00',
      'B0 64 00',
      'B0 06 0C',
      'B0 4A 10',
      'B0 4A 20',
      '90 30 50',
      '80 30 00',
      'B0 40 7F',
      '90 3C 64',
      '80 3C 00',
      '90 40 60',
    ]
    before.forEach((message, index) => sim.midi(index / 100, message))
    sim.at(1, 'performance.record')
    sim.at(3, 'performance.record')
    const messages = midiOf(performanceEvents(sim.engine.set.performances[0]!))
    const at = (time: number) =>
      messages
        .filter(([when]) => when === time)
        .map(([, bytes]) => bytes)
        .join()
    expect(at(0)).toMatch(/^B0 65 00,B0 64 00,B0 06 0C,.*B0 4A 20,B0 40 7F,90 3C 64,80 3C 00,90 40 60$/)
    expect(at(2)).toBe('80 40 00,B0 40 00')
  })

  it('keeps what is left of a script’s note, up to where a stop released it', async () => {
    const sim = await simulate({ script: "schedule('pad', 0, 10, 0.5, 220)" })
    sim.at(0, 'transport.play')
    sim.at(1, 'performance.record')
    sim.at(4, 'transport.stop')
    sim.at(6, 'performance.record')
    const notes = [...performanceEvents(sim.engine.set.performances[0]!)].filter(
      (event) => event.type === 'note',
    )
    expect(notes).toMatchObject([{ time: 0, frequency: 220, duration: 3 }])
  })

  it('reaches the set every second, in patches that hold only what is new', async () => {
    const sim = await simulate(band())
    sim.at(0, 'transport.play')
    sim.at(0, 'performance.record')
    sim.until(100.5)
    const before = sim.engine.set
    sim.until(101.5)
    const patch = diffSets(before, sim.engine.set)!
    expect(sim.engine.set.performances[0]!.seconds).toBe(101)
    expect(patch.performances![0]!.change!.splices.times!.middle.length).toBeLessThan(40)
    expect(applyPatch(before, patch).performances).toEqual(sim.engine.set.performances)
  })

  it('closes and is kept at the limit of events', async () => {
    const sim = await simulate(band(), { eventLimit: 100 })
    sim.at(0, 'transport.play')
    sim.at(0, 'performance.record')
    sim.until(30)
    expect(sim.engine.live.performance.recordingSince).toBeNull()
    expect(countSetEvents(sim.engine.set)).toBe(100)
    expect(sim.engine.takeUpdate()!.notices![0]!.text).toMatch(/limit of 100 events.*closed and kept/)
    expect(() => sim.at(31, 'performance.record')).toThrow(/limit of 100 events/)
  })
})

describe('replaying', () => {
  it('stops the loops, and sends a port what it was sent', async () => {
    const destination = { kind: 'port', port: 'Synth', midiChannel: 3 } as const
    const sim = await simulate(setOf([loop('keys', 1, [[0.25, 0.5, 60]], { destination })]))
    sim.at(0, 'performance.record')
    sim.at(0, 'transport.play')
    sim.at(2, 'performance.record')
    sim.at(10, { type: 'performance.play', id: 1 })
    expect(sim.heard(10, 20, 'performance').map(([time, bytes]) => [time - 10, bytes])).toEqual(
      sim.heard(0, 2),
    )
    expect(sim.heard(0, 2)).toHaveLength(4)
    expect(sim.heard(10.1, 20)).toEqual([])
    expect(sim.engine.live.performance.playing).toBeNull()
  })

  it.each(['performance.stop', 'transport.stop', 'panic', 'open', 'delete'])(
    'leaves nothing held on %s',
    async (how) => {
      const sim = await withHeldPerformance()
      sim.at(10, { type: 'performance.play', id: 1 })
      sim.until(11)
      if (how === 'open') sim.engine.open(emptySet())
      else sim.at(11, how === 'delete' ? { type: 'performance.delete', id: 1 } : how)
      expect(sim.heard(10.6, 20, 'performance')).toEqual([
        [11, '80 3C 00'],
        [11, 'B0 40 00'],
        [11, 'E0 00 40'],
      ])
    },
  )

  it('has its own sound settings, and then gives the set’s back', async () => {
    const sim = await withHeldPerformance()
    sim.at(10, { type: 'performance.play', id: 1 })
    sim.until(20)
    const values = sim.events.filter((event) => event.type === 'value' && event.from === 'performance')
    expect(values.map(({ time, value }) => [time, value])).toEqual([
      [10, 800],
      [10.6, 3000],
      [12, 100],
    ])
    sim.engine.flush()
    expect(sim.engine.set.channels['bass.cutoff']).toBe(100)
  })

  it('releases every key it pressed, wherever it was recorded and stopped', async () => {
    const message = fc
      .tuple(fc.constantFrom('90', '80', '91', '81'), fc.constantFrom('3C', '3E'))
      .map(([status, key]) => `${status} ${key} 40`)
    const moment = fc.integer({ min: 0, max: 20 })
    await fc.assert(
      fc.asyncProperty(
        fc.array(message, { minLength: 20, maxLength: 20 }),
        moment,
        moment,
        async (messages, start, stop) => {
          const sim = await simulate(band())
          sim.at(0, 'transport.play')
          messages.forEach((text, index) => {
            if (index === Math.min(start, 19)) sim.at(index / 10, 'performance.record')
            sim.midi(index / 10, text)
          })
          sim.at(2.05, 'performance.record')
          sim.at(3, { type: 'performance.play', id: 1 })
          sim.at(3 + stop / 10, 'performance.stop')
          const down = new Set()
          for (const event of sim.events.filter(
            ({ type, from }) => type === 'midi' && from === 'performance',
          )) {
            const key = `${event.to.instrument} ${event.bytes[0] & 15} ${event.bytes[1]}`
            if (event.bytes[0] >> 4 === 9) down.add(key)
            else down.delete(key)
          }
          expect([...down]).toEqual([])
        },
      ),
      { seed: 3, numRuns: 25 },
    )
  })
})

describe('the list', () => {
  const names = (sim) => sim.engine.set.performances.map(({ name }) => name)

  it('undoes a renaming and a deletion', async () => {
    const sim = await withHeldPerformance()
    sim.at(4, { type: 'performance.rename', id: 1, name: 'Encore' })
    sim.at(5, { type: 'performance.delete', id: 1 })
    expect(names(sim)).toEqual([])
    sim.at(6, 'undo')
    expect(names(sim)).toEqual(['Encore'])
    sim.at(7, 'undo')
    expect(names(sim)).toEqual(['Performance 1'])
    expect(() => sim.at(8, { type: 'performance.play', id: 2 })).toThrow('The set has no performance 2.')
  })

  it('brings back a deleted performance after another was recorded, and only then undoes what came before', async () => {
    const sim = await withHeldPerformance()
    const [deleted] = sim.engine.set.performances
    sim.at(4, { type: 'slot.update', slot: 1, settings: { name: 'Bass' } })
    sim.at(5, { type: 'performance.delete', id: 1 })
    sim.at(6, 'performance.record')
    sim.at(9, 'performance.record')
    sim.at(10, 'undo')
    expect(sim.engine.set.performances).toEqual([deleted, expect.objectContaining({ id: 2, seconds: 3 })])
    expect(sim.engine.set.slots[0].name).toBe('Bass')
    sim.at(11, 'undo')
    expect(sim.engine.set.slots[0].name).toBe('')
    sim.at(12, 'redo')
    sim.at(12, 'redo')
    expect(names(sim)).toEqual(['Performance 2'])
  })

  it('undoes a deletion in the middle of a recording, which goes on', async () => {
    const sim = await withHeldPerformance()
    sim.at(4, 'performance.record')
    sim.at(5.5, { type: 'performance.delete', id: 1 })
    sim.at(7.5, 'undo')
    sim.at(8, 'performance.record')
    expect(sim.engine.set.performances.map(({ seconds }) => seconds)).toEqual([2, 4])
  })

  it('has every recording, whole and once, when all edits are undone', async () => {
    const actions = fc.array(
      fc.tuple(fc.constantFrom('record', 'delete', 'rename', 'undo', 'redo'), fc.nat(3)),
      { minLength: 10, maxLength: 30 },
    )
    const property = fc.asyncProperty(actions, async (run) => {
      const sim = await simulate()
      const lengths = new Map()
      const record = (time, on) => {
        const since = sim.engine.live.performance.recordingSince
        sim.at(time, { type: 'performance.record', on })
        if (!on && since !== null) lengths.set(since, time - since)
      }
      run.forEach(([action, which], time) => {
        const id = sim.engine.set.performances[which]?.id
        if (action === 'record') record(time, which > 0)
        else if (action === 'undo' || action === 'redo') sim.at(time, action)
        else if (id !== undefined) {
          if (action === 'delete' && id === Math.max(...sim.engine.set.performances.map((each) => each.id)))
            record(time, false)
          sim.at(time, { type: `performance.${action}`, id, name: `At ${time}` })
        }
      })
      record(40, false)
      while (sim.engine.live.history.undo) sim.at(41, 'undo')
      const kept = sim.engine.set.performances.toSorted((a, b) => a.id - b.id)
      expect(kept.map(({ seconds }) => seconds)).toEqual([...lengths.values()])
      expect(new Set(kept.map(({ id }) => id)).size).toBe(kept.length)
    })
    await fc.assert(property, { seed: 5, numRuns: 60 })
  })
})

describe('in a file', () => {
  it('comes back as it was', async () => {
    const [performance] = (await withHeldPerformance()).engine.set.performances
    expect(performanceSchema.parse(asJson(performance!))).toEqual(performance)
  })

  it.each([
    ['times', 0, 1.5, /out of order/],
    ['times', 0, 'soon', /list of numbers/],
    ['kindIndices', 1, 99, /kind that is not listed/],
    ['numbers', 1, 300, /impossible numbers/],
    ['numbers', 10, 1, /more numbers/],
    ['kindIndices', 4, 0, /differ in length/],
  ])('is refused when %s[%i] is %j', async (column, index, value, message) => {
    const json = asJson((await withHeldPerformance()).engine.set.performances[0]!)
    json[column][index] = value
    expect(performanceSchema.safeParse(json).error?.message).toMatch(message)
  })
})
