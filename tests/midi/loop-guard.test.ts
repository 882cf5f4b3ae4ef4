import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { countEvents } from '../../src/core/model/pattern/pattern'
import { seededRandom } from './random'
import { hex } from '../support/engine'
import { AMOUNT, ccs, count, mapping, recordLoop, simulateRig, stuckNotes, synthWith, type Rig } from './rig'

const TUNE = '90 3C 64, 80 3C 00, B0 4A 20, 90 40 64, 80 40 00'
const WARNING = expect.stringMatching(/feedback.*“Synth”.*“Return”/)

function cable(rig: Rig, latency: number, input = 'Return') {
  const random = seededRandom(latency * 1e4)
  rig.cables.push({ output: 'Synth', input, latency: () => latency + random() * 0.002 })
}

const toChannel = (channel) => (bytes) =>
  bytes[0] < 0xf0 ? [(bytes[0] & 0xf0) | channel, ...bytes.slice(1)] : bytes

/** What a machine or a fast hand repeats. Each cycle ends with nothing held. */
const cycle = fc.constantFrom(
  '99 26 7F, 89 26 00',
  '90 3C 64, 80 3C 00, 90 40 64, 80 40 00, 90 43 64, 80 43 00',
  '90 3C 64, 90 40 64, 80 3C 00, 80 40 00',
  'B0 10 41',
  'B0 10 01, B0 10 7F',
  'E0 00 50, E0 00 40',
  'F0 43 10 01 06 20 F7',
)
const latency = fc.constantFrom(0.0001, 0.001, 0.004, 0.015, 0.04, 0.1)
const gap = fc.integer({ min: 1, max: 130 }).map((ms) => ms / 1000)
const repeat = (messages, times) => Array(times).fill(messages).join(', ')
const SYSEX = { sysExInputs: ['Box', 'Return'] }

describe('an output cabled back to an input', () => {
  const cases = [true, false].flatMap((thru) => [0, 0.003, 0.02, 0.08].map((latency) => ({ thru, latency })))

  test.each(cases)('with overdub on, thru $thru and $latency s of cable', async ({ thru, latency }) => {
    const rig = await simulateRig({ midi: { thru } })
    recordLoop(rig, () => rig.play(TUNE, 0.2))
    cable(rig, latency)
    rig.command({ type: 'slot.overdub', on: true })
    rig.wait(10)
    expect(rig.notices()).toEqual([WARNING])
    const events = countEvents(rig.engine.slot(1).pattern)
    rig.wait(30)
    expect(countEvents(rig.engine.slot(1).pattern)).toBe(events)
    expect(rig.sent.length).toBeLessThan(40 * 40)
    rig.command({ type: 'transport.stop' })
    rig.wait(1)
    expect(stuckNotes(rig.sent)).toEqual([])
  })

  test.each(['90 3C 64', 'B0 4A 20', 'B0 63 01, B0 62 20, B0 06 40'])(
    '%s stops circling through thru',
    async (messages) => {
      for (const midi of [{}, synthWith({ offsetMs: 50, rateLimit: true })]) {
        const rig = await simulateRig({ midi })
        cable(rig, 0.001)
        rig.play(messages, 0.001)
        rig.wait(1)
        expect(rig.notices()).toEqual([WARNING])
        rig.play('80 3C 00', 5)
        expect(rig.sent.length).toBeLessThan(40)
        expect(stuckNotes(rig.sent)).toEqual([])
      }
    },
  )

  test('with thru off, the echo of a loop’s only note does not hold it for ever', async () => {
    const rig = await simulateRig({ midi: { thru: false } })
    recordLoop(rig, () => rig.play('90 3C 64, 80 3C 00', 0.5))
    cable(rig, 0.001)
    rig.wait(7.7)
    expect(rig.notices()).toEqual([WARNING])
    expect(stuckNotes(rig.sent)).toEqual([])
  })

  test('nor does it when the loop stops before the cable is found', async () => {
    const rig = await simulateRig({ midi: { thru: false } })
    cable(rig, 0.001)
    recordLoop(rig, () => rig.play('90 3C 64, 80 3C 00', 0.5))
    rig.wait(0.1)
    rig.command({ type: 'slot.stop' })
    rig.wait(2)
    expect(rig.take().slice(0, 2)).toEqual(['90 3C 64', '80 3C 00'])
  })

  test('two ways back do not multiply it', async () => {
    const rig = await simulateRig()
    cable(rig, 0.001)
    cable(rig, 0.001, 'Other')
    rig.play(TUNE, 0.5)
    expect(rig.notices()).toHaveLength(2)
    expect(rig.sent.length).toBeLessThan(300)
    expect(stuckNotes(rig.sent)).toEqual([])
    rig.take()
    rig.play(TUNE, 0.5)
    expect(rig.take().join(', ')).toBe(TUNE)
  })

  test('a slow way back that doubles every message is cut off', async () => {
    const rig = await simulateRig()
    cable(rig, 0.05)
    cable(rig, 0.05, 'Other')
    rig.play('B0 4A 20', 3)
    expect(rig.notices()).toContainEqual(WARNING)
    rig.take()
    rig.wait(1)
    expect(rig.take().length).toBeLessThan(100)
  })

  test('a keyboard with soft thru can still be played, and the warning goes with the cable', async () => {
    const rig = await simulateRig()
    const loops = () => rig.engine.takeUpdate()?.live?.midi?.loops
    cable(rig, 0.002, 'Box')
    rig.play(TUNE, 0.5)
    expect(loops()).toEqual([{ output: 'Synth', input: 'Box' }])
    rig.take()
    rig.play(TUNE, 0.1)
    expect(rig.take().join(', ')).toBe(TUNE)
    rig.cables.length = 0
    rig.play(TUNE, 0.5)
    expect(loops()).toEqual([])
  })

  test('whatever goes round soon stops, and once the cable is pulled all is played again', async () => {
    const route = fc.record({
      latency,
      channel: fc.option(fc.nat(15)),
      input: fc.constantFrom('Box', 'Return'),
    })
    const property = fc.asyncProperty(route, cycle, gap, async ({ latency, channel, input }, cycle, gap) => {
      const rig = await simulateRig({ midi: SYSEX })
      const change = channel === null ? undefined : toChannel(channel)
      rig.cables.push({ output: 'Synth', input, latency: () => latency, change })
      const played = repeat(cycle, 3).split(', ')
      recordLoop(rig, () => {
        rig.play(played.join(), gap)
        rig.wait(1.5)
      })
      rig.command({ type: 'transport.stop' })
      rig.wait(1)
      expect(rig.notices()).toEqual([expect.stringMatching(/MIDI feedback/)])
      expect(countEvents(rig.engine.slot(1).pattern)).toBeLessThan(played.length * 8)
      expect(stuckNotes(rig.sent.splice(0))).toEqual([])
      rig.wait(1)
      expect(rig.take()).toEqual([])

      rig.cables.length = 0
      rig.wait(1)
      expect(rig.engine.live.midi.loops).toEqual([])
      rig.play(repeat(cycle, 10), gap, input)
      expect(rig.take().join(', ')).toBe(repeat(cycle, 10))
    })
    await fc.assert(property, { seed: 3, numRuns: 100, endOnFailure: true })
  })

  test.each([0.0001, 0.1])(
    'a cable of %f s is found when it is plugged in during a roll',
    async (latency) => {
      const rig = await simulateRig()
      rig.play(repeat('99 26 7F, 89 26 00', 20), 0.03)
      rig.cables.push({ output: 'Synth', input: 'Return', latency: () => latency })
      rig.play(repeat('99 26 7F, 89 26 00', 5), 0.03)
      rig.wait(3)
      expect(rig.notices()).toEqual([WARNING])
      expect(rig.sent.length).toBeLessThan(200)
      expect(stuckNotes(rig.sent)).toEqual([])
    },
  )

  test.each([true, false])('a script that answers each message, with thru %s', async (thru) => {
    const script = 'midi.event = (m) => m.type === "cc" && midi.cc(m.cc, (m.val + 1) % 128)'
    const rig = await simulateRig({ script, midi: { thru } })
    rig.command({ type: 'script.run' })
    cable(rig, 0.001)
    rig.play('B0 4A 20', 2)
    expect(rig.notices()).toEqual([WARNING])
    expect(rig.sent.length).toBeLessThan(100)
  })

  test('a light that comes back does not work its own button', async () => {
    const button = mapping(
      AMOUNT,
      { port: null, kind: 'note', number: 1 },
      { toggle: true, feedbackPort: 'Synth' },
    )
    const rig = await simulateRig({ mappings: [button] })
    cable(rig, 0.05)
    rig.command({ type: 'transport.play' })
    rig.wait(1)
    for (let press = 0; press < 4; press++) rig.play('90 01 7F, 80 01 00', 0.5)
    expect(rig.values()).toEqual([1, 0, 1, 0])
  })

  test.each([0.0001, 0.01, 0.1])('our own clock, %f s later, does not lead us', async (latency) => {
    const rig = await simulateRig({ midi: { ...synthWith({ sendClock: true }), clockSource: 'midi' } })
    cable(rig, latency)
    rig.command({ type: 'transport.play' })
    rig.wait(20)
    expect(rig.notices()).toContainEqual(WARNING)
    expect(rig.engine.clock.running).toBe(true)
    expect(Math.abs(rig.engine.clock.tempo - 120)).toBeLessThan(1)
    expect(rig.take().filter((message) => message === 'FA').length).toBeLessThanOrEqual(2)
  })

  describe('by a route that filters the probe out', () => {
    const change = (bytes) => (bytes[0] >> 4 === 0xa ? null : bytes)

    test.each(['B0 4A 20', '90 3C 64', '90 3C 64, 80 3C 00', TUNE])(
      '%s stops going round, with a warning',
      async (played) => {
        const rig = await simulateRig()
        rig.cables.push({ output: 'Synth', input: 'Return', latency: () => 0.004, change })
        rig.play(played)
        rig.wait(10)
        expect(rig.notices()).toEqual([expect.stringMatching(/“Return” keeps repeating/)])
        rig.engine.command({ type: 'midi.settings', settings: { ignoredInputs: ['Box'] } })
        rig.wait(5)
        expect(stuckNotes(rig.sent)).toEqual([])
        rig.take()
        rig.wait(5)
        expect(rig.take()).toEqual([])
      },
    )

    test('gets only the warning if it is as slow as playing', async () => {
      const rig = await simulateRig()
      rig.cables.push({ output: 'Synth', input: 'Return', latency: () => 0.1, change })
      rig.play('B0 4A 20', 60)
      expect(rig.notices()).toEqual([expect.stringMatching(/“Return” keeps repeating/)])
      expect(rig.take().length).toBeGreaterThan(590)
    })

    test('is cut off if it floods', async () => {
      const rig = await simulateRig()
      for (const input of ['Return', 'Other'])
        rig.cables.push({ output: 'Synth', input, latency: () => 0.05, change })
      rig.play('B0 4A 20', 2)
      expect(rig.take().length).toBeLessThan(30_000)
      rig.wait(1)
      expect(rig.take().length).toBeLessThan(100)
    })
  })
})

describe('no false alarm', () => {
  test('whatever repeats, at any speed, goes thru whole and on time', async () => {
    const property = fc.asyncProperty(
      cycle,
      gap,
      fc.integer({ min: 1, max: 200 }),
      async (cycle, gap, times) => {
        const rig = await simulateRig({ midi: SYSEX })
        rig.play(repeat(cycle, times), gap)
        expect(rig.sent.map(({ time }, index) => Math.abs(time - index * gap) < 1e-9)).not.toContain(false)
        expect(rig.take().join(', ')).toBe(repeat(cycle, times))
        expect(rig.notices()).toEqual([])
      },
    )
    await fc.assert(property, { seed: 4, numRuns: 100 })
  })

  test('playing that does not repeat itself sends no probe', async () => {
    const rig = await simulateRig()
    rig.play(ccs(74, [...count(0, 127), ...count(127, 0)]), 0.005)
    rig.play(repeat(TUNE, 10), 0.1)
    expect(rig.probes).toEqual([])
  })

  test('a drum machine in unison with a loop is heard, and its clock and its Stop are followed', async () => {
    const rig = await simulateRig({ midi: { clockSource: 'midi' } })
    recordLoop(rig, () => rig.play(repeat('99 24 64, 89 24 00', 4), 0.25))
    rig.command({
      type: 'slot.update',
      slot: 2,
      settings: { destination: { kind: 'instrument', instrument: 'drums' } },
    })
    rig.command({ type: 'slot.select', slot: 2 })
    rig.wait(0.001)
    for (const tick of count(0, 32 * 24 - 1)) {
      if (tick % 12 === 0) rig.play(tick % 24 ? '89 24 00' : '99 24 64', 0, 'Drums')
      rig.play('F8', 0.5 / 24, 'Drums')
    }
    const heard = rig.events.filter(
      (event) => event.to?.instrument === 'drums' && hex(event.bytes) === '99 24 64',
    )
    expect(heard).toHaveLength(32)
    expect(rig.engine.live.midi).toMatchObject({ loops: [], clock: 'following' })
    rig.play('FC', 0.1, 'Drums')
    expect(rig.engine.clock.running).toBe(false)
    expect(rig.notices()).toEqual([])
  })

  test('with thru off, a key that a loop has just played is held for as long as the finger holds it', async () => {
    const rig = await simulateRig({ midi: { thru: false } })
    recordLoop(rig, () => rig.play('90 3C 64, 80 3C 00', 0.5))
    rig.command({ type: 'slot.select', slot: 2 })
    rig.wait(1.1)
    recordLoop(rig, () => rig.play('90 3C 64, 80 3C 00', 5))
    expect([...rig.engine.slot(2).pattern.lanes[0].durations]).toEqual([expect.closeTo(5, 6)])
  })

  test.each([true, false])('a player doubles the loop, note for note, with thru %s', async (thru) => {
    const random = seededRandom(1)
    const rig = await simulateRig({ midi: { thru } })
    const tune = '90 3C 7F, 80 3C 00, 90 40 7F, 80 40 00'.split(', ')
    recordLoop(rig, () => rig.play(tune.join(), 0.25))
    const start = rig.engine.clock.now
    for (const step of count(0, 399)) {
      rig.wait(start + step * 0.25 + random() * 0.03 - rig.engine.clock.now)
      rig.play(tune[step % 4]!)
    }
    expect(rig.notices()).toEqual([])
  })

  test('an unmapped encoder repeats itself through thru, in bursts of every length and speed', async () => {
    const random = seededRandom(2)
    const rig = await simulateRig()
    let clicks = 0
    for (let burst = 0; burst < 500; burst++) {
      const length = 1 + Math.floor(random() * 8)
      clicks += length
      rig.play(ccs(16, Array(length).fill(65)), 0.002 + random() * 0.04)
      rig.wait(random() ** 3 * 6)
    }
    rig.wait(1)
    expect(rig.notices()).toEqual([])
    expect(rig.sent).toHaveLength(clicks)
  })

  test('a drum roll goes thru on time', async () => {
    const rig = await simulateRig()
    rig.play(
      count(1, 50).flatMap(() => [
        [0x99, 38, 127],
        [0x89, 38, 0],
      ]),
      0.03,
    )
    rig.sent.forEach(({ time }, index) => expect(time).toBeCloseTo(index * 0.03, 9))
    expect(rig.sent).toHaveLength(100)
  })

  test('a device that sends the same on two ports', async () => {
    const rig = await simulateRig()
    for (const value of count(0, 127))
      for (const port of ['Box', 'Box DAW']) rig.play(ccs(74, [value]), 0.001, port)
    expect(rig.notices()).toEqual([])
  })
})
