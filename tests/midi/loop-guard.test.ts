import { describe, expect, test } from 'vitest'
import { countEvents } from '../../src/core/model/pattern/pattern'
import { seededRandom } from './random'
import { ccs, count, recordLoop, simulateRig, stuckNotes, synthWith, type Rig } from './rig'

const TUNE = '90 3C 64, 80 3C 00, B0 4A 20, 90 40 64, 80 40 00'
const WARNING = expect.stringMatching(/feedback.*“Synth”.*“Return”/)

function cable(rig: Rig, latency: number, input = 'Return') {
  const random = seededRandom(latency * 1e4)
  rig.cables.push({ output: 'Synth', input, latency: () => latency + random() * 0.002 })
}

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
})

describe('no false alarm', () => {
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
