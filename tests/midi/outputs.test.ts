import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { MidiDecoder } from '../../src/core/model/midi/decode'
import { targetKey } from '../../src/core/model/pattern/target'
import { ccs, count, recordLoop, simulateRig, stuckNotes, synthWith, type Rig } from './rig'

/** Leaves a one-second loop at its start, with a note that lasts for half of it. */
function loopANote(rig: Rig) {
  recordLoop(rig, () => rig.play('90 3C 64, 80 3C 00', 0.5))
}

describe('outputs', () => {
  test('with thru off only the loop is sent, and a hand on its note does not make it stick', async () => {
    const rig = await simulateRig({ midi: { thru: false } })
    loopANote(rig)
    rig.wait(0.2)
    rig.play('90 3C 10, 80 3C 00', 0.35)
    expect(stuckNotes(rig.sent)).toEqual([])
    expect(rig.take().filter((message) => message.startsWith('90'))).toEqual(['90 3C 64'])
  })

  test.each([{ thru: false }, { mainOutput: 'Box' }, { mainOutput: null }])(
    '%j releases a held note',
    async (settings) => {
      const rig = await simulateRig()
      rig.play('90 3C 64, B0 40 7F', 0.1)
      rig.command({ type: 'midi.settings', settings })
      expect(stuckNotes(rig.sent)).toEqual([])
      expect(rig.take()).toContain('B0 40 00')
    },
  )

  test('a port that returns is sent the releases that it missed', async () => {
    const rig = await simulateRig()
    rig.play('90 3C 64', 0.1)
    rig.plug(['Box'], [])
    rig.play('80 3C 00, 90 40 64, 80 40 00', 0.1)
    rig.take()
    rig.plug(['Box'])
    expect(rig.take()).toEqual(['80 3C 40'])
  })

  test('an offset delays the loop and not the hand, and keeps the order when it shrinks', async () => {
    const rig = await simulateRig({ midi: synthWith({ offsetMs: 300 }) })
    recordLoop(rig, () => rig.play('90 3C 64, 80 3C 00, 90 3E 64, 80 3E 00', 0.2))
    rig.wait(0.1)
    rig.command({ type: 'midi.settings', settings: synthWith({ offsetMs: 0 }) })
    rig.wait(0.6)
    expect(rig.sent.map(({ time }) => Number(time.toFixed(6)))).toEqual([
      0, 0.2, 0.4, 0.6, 1.1, 1.1, 1.2, 1.4,
    ])
    expect(rig.take().slice(4)).toEqual(['90 3C 64', '80 3C 00', '90 3E 64', '80 3E 00'])
  })

  test.each(['panic', 'shutdown', 'open'])(
    '%s does not wait for an offset, and begins no waiting note',
    async (how) => {
      const rig = await simulateRig({ midi: synthWith({ offsetMs: 400 }) })
      recordLoop(rig, () => rig.play('90 3C 64, 90 40 64, 80 3C 00, 80 40 00', 0.3))
      rig.wait(0.5)
      if (how === 'panic') rig.command({ type: 'panic' })
      else if (how === 'open') rig.engine.open(rig.engine.set)
      else rig.engine.shutdown()
      expect(stuckNotes(rig.sent)).toEqual([])
      rig.wait(1)
      expect(rig.take().filter((message) => message === '90 40 64')).toHaveLength(1)
    },
  )
})

describe('the 5-pin limit', () => {
  const limited = () => simulateRig({ midi: synthWith({ rateLimit: true, sendClock: true }) })

  /** What a receiver makes of the messages: the gestures in order, each with its control's key. */
  function heard(messages: readonly (readonly number[])[]) {
    const decoder = new MidiDecoder()
    return messages
      .flatMap((bytes) => decoder.decode(bytes))
      .map((each) =>
        each.type === 'control'
          ? ([targetKey(each.target), each.value] as const)
          : ([each.type, each.pitch] as const),
      )
  }

  test('leaves light traffic as it is', async () => {
    const rig = await limited()
    const messages = 'B0 4A 01, B0 63 01, B0 62 20, B0 06 40, B0 26 01, E0 00 50, 90 3C 64'
    rig.play(messages, 0.01)
    expect(rig.take().join(', ')).toBe(messages)
  })

  test('thins a flood to the cable’s speed, with every note, pedal, tick and last value', async () => {
    const value = fc.integer({ min: 0, max: 127 })
    const move = fc.oneof(
      fc.tuple(fc.constantFrom(1, 33, 6, 71, 74), value).map(([number, to]) => [[0xb1, number, to]]),
      fc.tuple(fc.constantFrom(1, 2), value).map(([number, to]) => [
        [0xb0, 99, 0],
        [0xb0, 98, number],
        [0xb0, 6, to],
        [0xb0, 38, to],
      ]),
      fc.tuple(fc.constantFrom(0xe0, 0xe1), value).map(([status, to]) => [[status, 0, to]]),
    )
    await fc.assert(
      fc.asyncProperty(fc.array(move, { minLength: 2000, maxLength: 2000 }), async (moves) => {
        const [free, rig] = [await simulateRig({ midi: synthWith({ sendClock: true }) }), await limited()]
        for (const each of [free, rig]) {
          each.command({ type: 'transport.play' })
          moves.forEach((messages, index) => {
            const on = index % 100 === 0
            if (index % 50 === 0)
              each.play([
                [on ? 0x90 : 0x80, (index / 100) >> 0, 64],
                [0xb0, 64, on ? 127 : 0],
              ])
            each.play(messages)
            each.wait(0.0002)
          })
          each.wait(0.1)
        }
        const urgent = ({ sent }: Rig) => sent.filter(({ hex }) => /^(80|90|F.|B0 40)/.test(hex))
        expect(urgent(rig)).toEqual(urgent(free))
        const [all, thinned] = [free, rig].map(({ sent }) => heard(sent.map(({ bytes }) => bytes)))
        expect(new Map(thinned)).toEqual(new Map(all))
        thinned!.forEach(([key, to], index) => {
          if (key.startsWith('nrpn:'))
            expect(thinned![index + 1]).toEqual([key.replace('nrpn', 'nrpnFine'), to])
        })
        let cableFreeAt = 0
        for (const { time, bytes } of rig.sent) {
          cableFreeAt = Math.max(cableFreeAt, time) + bytes.length / 3125
          expect(cableFreeAt - time).toBeLessThan(0.012)
        }
      }),
      { seed: 5, numRuns: 3 },
    )
  })

  test.each([[[7, 39]], [[39, 7]]])(
    'keeps the bytes of a 14-bit control together: CC %j',
    async (numbers) => {
      const rig = await limited()
      for (const value of count(0, 127))
        rig.play(
          numbers.flatMap((number) => ccs(number, [value])),
          0.0002,
        )
      rig.wait(0.1)
      const bytes = rig.sent.map((message) => message.bytes)
      expect(bytes.length).toBeLessThan(100)
      for (const [index, [, number, value]] of bytes.entries()) {
        if (number === numbers[0]) expect(bytes[index + 1]).toEqual([0xb0, numbers[1], value])
      }
      expect(bytes.at(-1)?.[2]).toBe(127)
    },
  )

  test('an MPE note does not overtake its own bend', async () => {
    const rig = await limited()
    rig.play([...ccs(1, count(0, 20)), [0xe1, 0, 0x50], [0x91, 60, 100]])
    expect(rig.take().slice(-2)).toEqual(['E1 00 50', '91 3C 64'])
  })
})
