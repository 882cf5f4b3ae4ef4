import fc from 'fast-check'
import { expect, test } from 'vitest'
import { SentLog } from '../../src/core/midi/input/sent-log'

test('the log finds the earliest like message of the last quarter second, however often it is asked', () => {
  const step = fc.record({
    wait: fc.constantFrom(0, 1 / 64, 1 / 8, 1 / 2),
    value: fc.nat(3),
    asked: fc.option(fc.record({ value: fc.nat(3), back: fc.nat(20) }), { freq: 2 }),
  })
  const property = fc.property(fc.array(step, { maxLength: 80, size: 'max' }), (steps) => {
    const log = new SentLog()
    const all = []
    let time = 0
    for (const { wait, value, asked } of steps) {
      const message = { bytes: [0xb0, 74, value], playedAt: (time += wait), cause: null }
      log.add(message, time)
      all.push({ serial: all.length + 1, time, message })
      if (!asked) continue
      const bytes = [0xb0, 74, asked.value]
      const like = all.filter((sent) => sent.time >= time - 0.25 && sent.message.bytes[2] === asked.value)
      const after = all.length - asked.back
      expect(log.find(bytes, after)).toEqual(like.find(({ serial }) => serial > after))
      expect(log.has(bytes)).toBe(like.length > 0)
    }
  })
  fc.assert(property, { seed: 12, numRuns: 100 })
})
