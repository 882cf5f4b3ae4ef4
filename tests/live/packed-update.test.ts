import fc from 'fast-check'
import { expect, it } from 'vitest'
import { packUpdate, unpackUpdate } from '../../src/main/live/packed-update'

it('an update crosses to another thread unchanged, with or without traffic', () => {
  const entry = fc.record({
    time: fc.double({ noNaN: true }),
    direction: fc.constantFrom('in', 'out'),
    port: fc.constantFrom('Synth', 'Box #2', ''),
    bytes: fc.array(fc.nat(255), { maxLength: 16 }),
  })
  const update = fc.record(
    {
      time: fc.nat(),
      values: fc.constant({ 'channel:bass.cutoff': 440 }),
      monitor: fc.array(entry, { minLength: 1 }),
    },
    { requiredKeys: ['time'] },
  )
  const property = fc.property(update, (sent) => {
    expect(unpackUpdate(structuredClone(packUpdate(sent)))).toStrictEqual(structuredClone(sent))
  })
  fc.assert(property, { seed: 16 })
})
