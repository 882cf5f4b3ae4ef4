import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { MidiDecoder } from '../../src/core/model/midi/decode'
import { describeMessage } from '../../src/core/model/midi/describe'
import { ControlEncoder, encodeKey } from '../../src/core/model/midi/encode'
import { midiControlSchema, targetKey } from '../../src/core/model/pattern/target'
import { messagesOf } from '../support/engine'

function decoded(messages: string) {
  const decoder = new MidiDecoder()
  return messagesOf(messages)
    .flatMap((bytes) => decoder.decode(bytes))
    .map((gesture) =>
      gesture.type === 'control'
        ? `${targetKey(gesture.target)}=${gesture.value}`
        : `${gesture.type}:${gesture.midiChannel}:${gesture.pitch}`,
    )
}

describe('decoding', () => {
  test('every ordinary channel message encodes back to its own bytes', () => {
    const data = fc.integer({ min: 0, max: 127 })
    fc.assert(
      fc.property(fc.integer({ min: 0x80, max: 0xef }), data, data, (status, first, second) => {
        fc.pre(status >> 4 !== 0xb || first < 98 || (first > 101 && first < 120))
        const bytes = status >> 5 === 6 ? [status, first] : [status, first, second]
        const again = new MidiDecoder()
          .decode(bytes)
          .flatMap((each) =>
            each.type === 'control'
              ? new ControlEncoder().encode(each.target, each.value)
              : [encodeKey(each)],
          )
        expect(again).toEqual([bytes])
      }),
      { seed: 1, numRuns: 2000 },
    )
  })

  test('any bytes give only well-formed gestures, and a description', () => {
    const byte = fc.oneof(fc.integer({ min: -1, max: 256 }), fc.constantFrom(0xb0, 6, 98, 99, 123, NaN, 1.5))
    fc.assert(
      fc.property(fc.array(fc.array(byte, { maxLength: 4 }), { size: 'medium' }), (messages) => {
        const decoder = new MidiDecoder()
        for (const bytes of messages) {
          expect(describeMessage(bytes)).not.toMatch(/undefined|NaN/)
          for (const gesture of decoder.decode(bytes)) {
            if (gesture.type === 'control') midiControlSchema.parse(gesture.target)
            else expect(gesture.pitch & 0x7f).toBe(gesture.pitch)
          }
        }
      }),
      { seed: 2 },
    )
  })

  test.each([
    [
      'both bytes of a parameter',
      'B0 63 01, B0 62 20, B0 06 40, B0 26 05',
      ['nrpn:1:160=64', 'nrpnFine:1:160=5'],
    ],
    [
      'a selector that was left out',
      'B0 63 01, B0 62 20, B0 06 40, B0 62 21, B0 06 41',
      ['nrpn:1:160=64', 'nrpn:1:161=65'],
    ],
    ['selectors low half first', 'B1 64 00, B1 65 00, B1 06 30', ['rpn:2:0=48']],
    ['data with nothing selected', 'B0 06 40, B0 26 01, B0 60 00', ['cc:1:6=64', 'cc:1:38=1', 'cc:1:96=0']],
    [
      'the null parameter',
      'B0 65 00, B0 64 00, B0 06 02, B0 65 7F, B0 64 7F, B0 06 10',
      ['rpn:1:0=2', 'cc:1:6=16'],
    ],
    ['a selection on another channel', 'B0 63 01, B0 62 20, B1 06 40', ['cc:2:6=64']],
    [
      'steps',
      'B0 63 00, B0 62 01, B0 06 7E, B0 60 00, B0 60 00, B0 61 00',
      [126, 127, 127, 126].map((v) => `nrpn:1:1=${v}`),
    ],
    ['a plain knob on a selector', 'B0 64 10, B0 64 11, B0 64 12', ['cc:1:100=17', 'cc:1:100=18']],
    [
      'all notes off',
      '90 3C 64, 91 3E 64, B0 7B 00, B0 7B 00',
      ['noteOn:1:60', 'noteOn:2:62', 'noteOff:1:60'],
    ],
    [
      'reset all controllers',
      'B0 40 7F, E0 00 50, B0 79 00',
      ['cc:1:64=127', 'bend:1=10240', 'cc:1:64=0', 'bend:1=8192'],
    ],
    ['system and broken messages', 'F0 7E 01 F7, FE, F8, 90 3C, 3C 64, 90 3C 80, B0 7A 00', []],
  ])('%s', (_name, messages, gestures) => expect(decoded(messages)).toEqual(gestures))
})
